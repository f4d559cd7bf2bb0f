//! An expression that is ready to run.

use crate::{Label, Tree};

/// A tree whose names are bound.
#[derive(Debug)]
pub struct Code {
    /// The expression.
    pub tree: Tree,
    /// The text that the tree's spans refer to.
    pub source: Box<str>,
    /// The names of the values that a run must be given.
    pub inputs: Vec<Label>,
}
