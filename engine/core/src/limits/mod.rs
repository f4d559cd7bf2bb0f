//! The bounds on work, memory, stack and threads, and the measures that they rest on.

mod memory;
mod stack;
mod threads;

pub(crate) use memory::Totals;
pub use memory::{Extent, Footprint, note_work};
pub use stack::with_stack;
pub use threads::thread_count;

use crate::{Error, ErrorKind, Result};

/// The bounds on what one evaluation may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The length of one expression, in bytes; at most `u32::MAX`.
    pub source_size: usize,
    /// How deep expressions and values may nest; at most [`Limits::DEEPEST`].
    pub nesting: usize,
    /// How many function calls may be in progress.
    pub call_depth: usize,
    /// The work of one evaluation. A step is roughly one operation on one number.
    pub steps: u64,
    /// The bytes that the variables and one evaluation's values may take together.
    pub memory: usize,
    /// The bytes that one result could take as text.
    pub output_size: usize,
    /// How long one evaluation may take.
    pub time: Option<std::time::Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_size: 64 << 20,
            nesting: 500,
            call_depth: 20_000,
            steps: 1_000_000_000,
            memory: 1 << 30,
            output_size: 512 << 20,
            time: None,
        }
    }
}

impl Limits {
    /// The ceiling on nesting. Dropping a value recurses, and must fit on any thread's stack.
    pub const DEEPEST: usize = 2000;

    /// Refuses a text that is longer than allowed.
    pub fn check_source(&self, source: &str) -> Result<()> {
        let most = self.source_size.min(u32::MAX as usize);
        if source.len() > most {
            Err(exceeded("the expression is too long", "source size", most))
        } else {
            Ok(())
        }
    }

    /// Refuses an expression or a value that is `depth` deep, if that is deeper than allowed.
    #[inline]
    pub fn check_nesting(&self, depth: usize) -> Result<()> {
        let most = self.nesting.min(Self::DEEPEST);
        if depth > most { Err(exceeded("this is nested too deeply", "nesting", most)) } else { Ok(()) }
    }
}

#[cold]
pub(crate) fn exceeded(what: &str, limit: &str, value: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Limit, format!("{what}: the {limit} limit is {value}"))
}
