//! The table of built-ins that a language declares.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Builtin;

/// A heading, and the function that declares the built-ins under it.
type Topic = (&'static str, fn(&mut Library));

/// A language's functions, or its methods.
#[derive(Debug, Default)]
pub struct Library {
    builtins: Vec<Arc<Builtin>>,
    positions: FxHashMap<&'static str, usize>,
    topic: &'static str,
}

impl Library {
    /// The library that each topic's function declares.
    pub fn of(topics: &[Topic]) -> Self {
        let mut library = Self::default();
        for &(topic, declare) in topics {
            library.topic = topic;
            declare(&mut library);
        }
        for (position, builtin) in library.builtins.iter().enumerate() {
            library.positions.extend(builtin.aliases.iter().map(|&alias| (alias, position)));
        }
        library
    }

    /// Declares a built-in.
    pub fn declare(&mut self, name: &'static str, help: &'static str) -> &mut Builtin {
        let earlier = self.positions.insert(name, self.builtins.len());
        debug_assert!(earlier.is_none(), "`{name}` is declared twice");
        self.builtins.push(Arc::new(Builtin { topic: self.topic, help, ..Builtin::new(name) }));
        self.builtins.last_mut().and_then(Arc::get_mut).expect("it was just added, and is not yet shared")
    }

    /// The built-in of this name.
    pub fn get(&self, name: &str) -> Option<&Arc<Builtin>> {
        Some(&self.builtins[*self.positions.get(name)?])
    }

    /// Every built-in, in the order of declaration.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Builtin>> {
        self.builtins.iter()
    }
}
