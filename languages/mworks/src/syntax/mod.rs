//! From text to the shared tree.

mod atoms;
mod cursor;
mod forms;
mod macros;
mod parser;
mod strings;

pub(crate) use forms::{Cast, Syntax, spread};
pub(crate) use parser::{Parser, spelling};
pub(crate) use strings::ESCAPES;
