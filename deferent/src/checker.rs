//! Finds faults without evaluating.

use std::collections::HashMap;

use deferent_core::{self as core, Code, Expr, Frame, Inputs, Label};

use crate::world::World;
use crate::{Error, Result};

/// Parses statements and infers their types, and evaluates nothing. [`Engine::checker`](crate::Engine::checker) makes one.
///
/// ```
/// let mut checker = deferent::Engine::new().checker();
/// checker.check("x = {1, 2}")?;
/// assert_eq!(checker.check("x(0) / 0.5")?.as_deref(), Some("double"));
/// assert!(checker.check("sin(\"x\")").is_err());
/// # Ok::<(), deferent::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    world: World,
    /// For each name assigned so far, a value of its type.
    assigned: HashMap<Label, core::Value>,
}

impl Checker {
    pub(crate) fn new(world: World) -> Self {
        Self { world, assigned: HashMap::new() }
    }

    /// Gives the name of the statement's type, if the language can infer one. Later statements see its assignment.
    pub fn check(&mut self, source: &str) -> Result<Option<String>> {
        let (target, sample) = self.infer(source).map_err(|error| Error::in_source(error, source))?;
        let type_name = sample.as_ref().map(|sample| self.world.language.rules().type_name(sample));
        self.assigned.extend(target.map(|name| (name, sample.unwrap_or_default())));
        Ok(type_name)
    }

    fn infer(&self, source: &str) -> core::Result<(Option<Label>, Option<core::Value>)> {
        let mut cx = self.world.context();
        let core::Statement { target, tree } = cx.language.parse(source, cx.limits)?;
        let assigned = |id| {
            if let Expr::Name(name) = &tree[id] { self.assigned.get_key_value(&name.text) } else { None }
        };
        let (names, mut samples): (Vec<Label>, Vec<core::Value>) =
            tree.ids().filter_map(assigned).map(|(name, sample)| (name.clone(), sample.clone())).unzip();
        let code = Code::resolve(&cx, tree, source, Inputs::Named(&names));
        let sample = cx.language.check(&mut cx, &Frame::outermost(&code, &mut samples))?;
        Ok((target, sample.map(|sample| cx.admit(sample)).transpose()?))
    }
}
