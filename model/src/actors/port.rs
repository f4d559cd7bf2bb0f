//! How an actor refers to its ports.

use std::ops::Range;

use crate::tree::Id;

/// One side of a port. Each channel has a slot in the run's table of tokens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub id: Id,
    pub first_slot: usize,
    pub width: usize,
}

impl Port {
    /// An unconnected port has one slot all the same, since a state machine may read what it sent.
    pub fn slots(self) -> Range<usize> {
        self.first_slot..self.first_slot + self.width.max(1)
    }

    pub fn slot(self, channel: usize) -> Option<usize> {
        self.slots().nth(channel)
    }
}

/// What a name in an expression stands for, if the actor gives it a meaning.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signal {
    Time,
    Iteration,
    /// The latest token on a channel.
    Token(Port, usize),
    /// Whether a channel has a token in this firing.
    Presence(Port, usize),
}
