//! Frees objects that contain themselves, which counting references never would, when their engine goes.

use std::collections::{HashMap, HashSet};
use std::fmt::Debug;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use deferent_core::{Value, with_stack};

/// An object that may hold others.
pub(crate) trait Holder: Debug + Send + Sync {
    /// The objects and tuples directly in it.
    fn held(&self) -> Vec<Value>;

    /// Lets go of all that it holds.
    fn empty(&self);
}

/// The objects that an engine has made. Only its variables hold this, so it goes with the last user of those.
#[derive(Clone, Debug, Default)]
pub(crate) struct Census(Arc<Members>);

#[derive(Debug, Default)]
struct Members(Mutex<Vec<Weak<dyn Holder>>>);

impl Census {
    pub fn enter(&self, object: Weak<dyn Holder>) {
        let mut members = self.0.0.lock().unwrap_or_else(PoisonError::into_inner);
        if members.len() == members.capacity() {
            members.retain(|member| member.strong_count() > 0);
            // Room for as many again pays for the next sweep.
            let alive = members.len();
            members.reserve(alive);
        }
        members.push(object);
    }
}

impl Drop for Members {
    fn drop(&mut self) {
        let members = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        let alive = members.iter().filter_map(|member| Some((member.as_ptr().addr(), member.upgrade()?)));
        let mut search = Search { unvisited: alive.collect(), path: HashSet::new() };
        members.iter().for_each(|member| search.visit(member.as_ptr().addr()));
    }
}

/// A depth-first search, by address. It empties only objects that close a ring, since the host may still hold the others.
struct Search {
    unvisited: HashMap<usize, Arc<dyn Holder>>,
    path: HashSet<usize>,
}

impl Search {
    fn visit(&mut self, address: usize) {
        let Some(object) = self.unvisited.remove(&address) else { return };
        self.path.insert(address);
        if object.held().iter().any(|value| self.leads_back(value)) {
            object.empty();
        }
        self.path.remove(&address);
    }

    fn leads_back(&mut self, value: &Value) -> bool {
        match value {
            Value::Array(tuple) => with_stack(|| tuple.iter().any(|element| self.leads_back(&element))),
            Value::Object(object) => {
                let address = Arc::as_ptr(object).addr();
                with_stack(|| self.visit(address));
                self.path.contains(&address)
            }
            _ => false,
        }
    }
}
