//! Where free names are looked up.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Builtin, Label, Value};

/// The names that stand between an expression and its language's own constants and functions.
pub trait Scope {
    /// The value of a variable.
    fn variable(&self, name: &str) -> Option<Value>;

    /// A function that the host defined.
    fn function(&self, name: &str) -> Option<Arc<Builtin>>;

    /// The names of all variables and functions, for suggestions.
    fn names(&self) -> Vec<String>;

    /// The bytes that the variables take, which count against the memory limit.
    fn bytes(&self) -> usize {
        0
    }
}

/// A plain table of variables and host functions.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    values: FxHashMap<Label, Value>,
    functions: FxHashMap<Label, Arc<Builtin>>,
    bytes: usize,
}

impl Variables {
    /// Creates or replaces a variable.
    pub fn set(&mut self, name: Label, value: Value) {
        self.remove(&name);
        self.bytes = self.bytes.saturating_add(value.extent().bytes);
        self.values.insert(name, value);
    }

    /// Removes a variable, and gives its value.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        let value = self.values.remove(name)?;
        self.bytes = self.bytes.saturating_sub(value.extent().bytes);
        Some(value)
    }

    /// Creates or replaces a function.
    pub fn define(&mut self, function: Builtin) {
        self.functions.insert(function.name().into(), Arc::new(function));
    }

    /// Every variable, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (&Label, &Value)> {
        self.values.iter()
    }
}

impl Scope for Variables {
    fn variable(&self, name: &str) -> Option<Value> {
        self.values.get(name).cloned()
    }

    fn function(&self, name: &str) -> Option<Arc<Builtin>> {
        self.functions.get(name).cloned()
    }

    fn names(&self) -> Vec<String> {
        self.values.keys().chain(self.functions.keys()).map(ToString::to_string).collect()
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}

/// The arguments of the frame that called a built-in which evaluates text. That text sees them as variables.
#[derive(Debug, Default)]
pub(crate) struct Arguments {
    pub values: Vec<(Label, Value)>,
    /// A function value has let go of the variables that it was defined among.
    pub hides_variables: bool,
}
