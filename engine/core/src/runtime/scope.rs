//! Where free names are looked up.

use std::any::{Any, TypeId};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Builtin, Label, Value};

/// The names that stand between an expression and its language's own constants and functions.
pub trait Scope {
    /// The value of a variable.
    fn variable(&self, name: &str) -> Option<Value>;

    /// A function that the host defined.
    fn function(&self, name: &str) -> Option<Arc<Builtin>>;

    /// The value of a name that is neither a variable nor a constant, and is not called.
    fn last_resort(&self, _name: &str) -> Option<Value> {
        None
    }

    /// The names of all variables and functions, for suggestions.
    fn names(&self) -> Vec<String>;

    /// What the language keeps besides variables, by its type.
    fn state(&self, _type: TypeId) -> Option<&(dyn Any + Send + Sync)> {
        None
    }

    /// The bytes that the variables take, which count against the memory limit.
    fn bytes(&self) -> usize {
        0
    }
}

/// A plain table of variables and host functions.
#[derive(Clone, Default)]
pub struct Variables {
    /// Where to look for what is not here.
    outer: Option<Arc<dyn Scope + Send + Sync>>,
    values: FxHashMap<Label, Value>,
    functions: FxHashMap<Label, Arc<Builtin>>,
    states: Vec<Arc<dyn Any + Send + Sync>>,
    bytes: usize,
}

impl Variables {
    /// Has names that are not here looked up in `outer`.
    pub fn enclose(&mut self, outer: Arc<dyn Scope + Send + Sync>) {
        self.account(self.outer.as_ref().map_or(0, |old| old.bytes()), outer.bytes());
        self.outer = Some(outer);
    }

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

    /// What the language keeps besides variables, such as macros. Copies of this table share it until it is changed.
    pub fn state_mut<T: Any + Send + Sync + Clone + Default>(&mut self) -> &mut T {
        let position = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Arc::new(T::default()));
            self.states.len() - 1
        });
        let state = &mut self.states[position];
        if Arc::get_mut(state).is_none() {
            *state = Arc::new(state.downcast_ref::<T>().cloned().unwrap_or_default());
        }
        Arc::get_mut(state)
            .and_then(|state| state.downcast_mut())
            .expect("it is a `T`, and was just made unique")
    }

    /// Counts memory that the language's state gave back and took against the limit.
    pub fn account(&mut self, freed: usize, taken: usize) {
        self.bytes = self.bytes.saturating_sub(freed).saturating_add(taken);
    }

    /// Every variable, in no order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Label, &Value)> {
        self.values.iter()
    }
}

impl Scope for Variables {
    fn variable(&self, name: &str) -> Option<Value> {
        match self.values.get(name) {
            // The commonest case is built in place, which a clone is not.
            Some(&Value::Double(x)) => Some(Value::Double(x)),
            Some(value) => Some(value.clone()),
            None => self.outer.as_ref()?.variable(name),
        }
    }

    fn last_resort(&self, name: &str) -> Option<Value> {
        self.outer.as_ref()?.last_resort(name)
    }

    fn function(&self, name: &str) -> Option<Arc<Builtin>> {
        self.functions.get(name).cloned()
    }

    fn names(&self) -> Vec<String> {
        let own = self.values.keys().chain(self.functions.keys()).map(ToString::to_string);
        own.chain(self.outer.iter().flat_map(|outer| outer.names())).collect()
    }

    fn state(&self, wanted: TypeId) -> Option<&(dyn Any + Send + Sync)> {
        let own = self.states.iter().map(|state| &**state).find(|state| (**state).type_id() == wanted);
        own.or_else(|| self.outer.as_ref()?.state(wanted))
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
