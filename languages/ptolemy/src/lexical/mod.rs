//! How the language is spelt, and the cutting of text into tokens.

mod lexer;
mod number;
mod operators;
mod token;
mod words;

pub(crate) use lexer::{LEXICON, Lexer};
pub(crate) use operators::{can_chain, prefix_spelling, spelling};
pub(crate) use token::Token;
pub(crate) use words::{is_name, label, quoted, unescape};
