//! What can be said of source text without a tree: its operators, its statements, and the slips in it.

pub mod lexicon;
pub mod operator;
pub mod script;
pub mod slip;
