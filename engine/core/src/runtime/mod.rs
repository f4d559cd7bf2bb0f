//! The types that are defined in terms of one another.
//!
//! A value may be a function, whose body is a tree, which holds values and built-ins. Those run in a context, which
//! has a language and a scope of values. A language carries out its statements in a session, which makes contexts.
//! The passes over a tree are not here: they use these types, and not the other way round.

pub mod builtin;
pub mod context;
pub mod language;
pub mod scope;
pub mod session;
pub mod tree;
pub mod value;
