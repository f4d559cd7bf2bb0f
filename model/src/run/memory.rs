//! The memory that tokens take between firings, which counts against the limit of each.

use std::any::{Any, TypeId};
use std::collections::hash_map::Entry;
use std::sync::Arc;

use deferent_core::{Builtin, Scope, Value};
use rustc_hash::FxHashMap;

use crate::parameters::Environment;

/// The bytes of the tokens that are held. A large one counts once, however many hold it.
#[derive(Default)]
pub(super) struct Ledger {
    bytes: usize,
    /// How many hold each large token, by its address.
    holders: FxHashMap<usize, usize>,
}

impl Ledger {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub fn hold(&mut self, token: &Value) {
        let is_first = address(token).is_none_or(|address| {
            *self.holders.entry(address).and_modify(|holders| *holders += 1).or_insert(1) == 1
        });
        if is_first {
            self.bytes = self.bytes.saturating_add(token.extent().bytes);
        }
    }

    #[inline]
    pub fn release(&mut self, token: Value) {
        if let Some(Entry::Occupied(mut holders)) = address(&token).map(|address| self.holders.entry(address))
        {
            *holders.get_mut() -= 1;
            if *holders.get() > 0 {
                return;
            }
            holders.remove();
        }
        self.bytes = self.bytes.saturating_sub(token.extent().bytes);
    }

    /// Holds `token` in place of what `place` held.
    #[inline]
    pub fn replace(&mut self, place: &mut Value, token: Value) {
        self.hold(&token);
        self.release(std::mem::replace(place, token));
    }
}

/// What tells a token from any other that is alive. A small one is not worth looking up.
#[inline]
fn address(token: &Value) -> Option<usize> {
    const LARGE: usize = 1024;
    match token {
        _ if token.extent().bytes < LARGE => None,
        Value::Text(text) => Some(text.as_ptr().addr()),
        Value::Array(array) => Some(Arc::as_ptr(array).addr()),
        Value::Matrix(matrix) => Some(Arc::as_ptr(matrix).addr()),
        Value::Record(record) => Some(Arc::as_ptr(record).addr()),
        Value::Function(function) => Some(Arc::as_ptr(function).addr()),
        Value::Object(object) => Some(Arc::as_ptr(object).addr()),
        _ => None,
    }
}

/// The host's scope, with more bytes counted as taken.
pub(super) struct Crowded<'a> {
    env: &'a Environment<'a>,
    bytes: usize,
}

impl<'a> Crowded<'a> {
    pub fn new(env: &'a Environment<'a>, bytes: usize) -> Self {
        Self { env, bytes }
    }

    pub fn environment(&self) -> Environment<'_> {
        Environment { base: self, ..*self.env }
    }
}

impl Scope for Crowded<'_> {
    fn variable(&self, name: &str) -> Option<Value> {
        self.env.base.variable(name)
    }

    fn function(&self, name: &str) -> Option<Arc<Builtin>> {
        self.env.base.function(name)
    }

    fn last_resort(&self, name: &str) -> Option<Value> {
        self.env.base.last_resort(name)
    }

    fn names(&self) -> Vec<String> {
        self.env.base.names()
    }

    fn state(&self, wanted: TypeId) -> Option<&(dyn Any + Send + Sync)> {
        self.env.base.state(wanted)
    }

    fn bytes(&self) -> usize {
        self.env.base.bytes().saturating_add(self.bytes)
    }
}
