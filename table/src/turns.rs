//! Threads that take turns at something, in the order of their pieces.

use std::sync::{Condvar, Mutex, PoisonError};

pub struct Turns<T> {
    /// Whose turn it is, and the thing. It is nobody's once the work has been abandoned.
    state: Mutex<(Option<u64>, T)>,
    changed: Condvar,
}

impl<T> Turns<T> {
    pub fn new(thing: T) -> Self {
        Self { state: Mutex::new((Some(0), thing)), changed: Condvar::new() }
    }

    /// Waits until all earlier turns are over. Gives `None` if the work is abandoned first.
    pub fn take<R>(&self, turn: u64, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        let state = self.state.lock().ok()?;
        let mut state =
            self.changed.wait_while(state, |(next, _)| next.is_some_and(|next| next != turn)).ok()?;
        state.0 = Some(state.0? + 1);
        self.changed.notify_all();
        Some(work(&mut state.1))
    }

    pub fn abandon(&self) {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).0 = None;
        self.changed.notify_all();
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).1
    }
}
