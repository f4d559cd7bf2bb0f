//! Hints about the language's traps, and advice for those who come from another.

mod habits;
mod traps;

pub(crate) use habits::advice;
pub(crate) use traps::hints;
