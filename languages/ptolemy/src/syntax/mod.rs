//! From text to the shared tree.

mod brackets;
mod forms;
mod lexer;
mod number;
mod operators;
mod parser;

pub(crate) use forms::Syntax;
pub(crate) use lexer::{LEXICON, is_name, unescape};
pub(crate) use operators::{prefix_spelling, spelling};
pub(crate) use parser::parse;
