//! From text to the shared tree.

mod atoms;
mod cursor;
mod forms;
mod macros;
mod parser;
mod statements;
mod strings;

pub(crate) use forms::{Cast, Syntax};
pub(crate) use parser::Parser;
pub(crate) use statements::{Action, Line, parse, parse_as_written};
