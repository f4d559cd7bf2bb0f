//! The arithmetic that functions and methods share, with its kernel forms.

pub(crate) mod formulas;
pub(crate) mod lower;
mod mappings;

pub(crate) use mappings::{MAPPINGS, Mapping};
