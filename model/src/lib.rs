//! Ptolemy II models: MoML files, scoped parameters, actors and state machines.
//!
//! [`moml::read`] builds a [`Tree`] of named objects, a [`Model`] keeps the values of its parameters up to date,
//! and a [`Run`] fires its actors.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod actors;
mod ancestry;
mod facts;
pub mod moml;
mod parameters;
mod run;
mod text;
mod tree;

pub use parameters::{Addition, Environment, Model};
pub use run::{Run, Sink, Token};
pub use tree::{Id, Role, Tree};

/// A tree with only its top level, which knows the ports of the actors that can run.
pub fn empty_tree(name: &str) -> Tree {
    Tree::new(name, actors::shape)
}
