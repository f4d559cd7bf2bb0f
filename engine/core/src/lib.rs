//! What all of Deferent's languages share: values, the tree, the evaluator, built-ins, errors and limits.
//!
//! A [`Language`] parses text into a [`Tree`]. [`Code::resolve`] binds its names, [`Context::run`] evaluates
//! it, and [`lower`] turns it into a kernel where it is numeric. Nothing here knows any one language, and
//! nothing here does input or output: that is the [`Host`]'s.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

mod builtin;
mod bulk;
mod context;
mod error;
mod eval;
mod host;
mod language;
mod limits;
mod liveness;
mod lower;
mod memo;
mod memory;
mod resolve;
mod scope;
mod script;
mod stack;
mod suggest;
mod tree;
mod value;

pub use builtin::{Builtin, Callable, Effect, Example, FromValue, IntoResult, Item, Kind, Library, Overload};
pub use bulk::{Layout, map_column};
pub use context::Context;
pub use deferent_kernel as kernel;
pub use error::{Error, ErrorKind, Result, Span, counted, excerpt};
pub use eval::Frame;
pub use host::{Host, Sandbox};
pub use language::{Language, Statement, Step};
pub use limits::Limits;
pub use lower::lower;
pub use memo::{Memo, SmallCache};
pub use memory::{Extent, Footprint};
pub use resolve::{Code, Inputs};
pub use scope::{Scope, Variables};
pub use script::{Lexicon, Piece, Splitter};
pub use stack::with_stack;
pub use suggest::nearest;
pub use tree::{
    BinaryOp, Binding, Conditional, Expr, Form, Lambda, Link, Name, NodeId, Parameter, Place, Tree, UnaryOp,
};
pub use value::{
    Array, Closure, Complex, Element, Elements, Grid, Label, Matrix, Object, Record, Slice, Text, Value,
};
