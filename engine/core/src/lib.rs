//! What all of Deferent's languages share: values, the tree, the evaluator, built-ins, errors and limits.
//!
//! A [`Language`] parses text into a [`Tree`]. [`Code::resolve`] binds its names, [`Context::run`] evaluates
//! it, and [`lower`] turns it into a kernel where it is numeric. Nothing here knows any one language, and
//! nothing here does input or output: that is the [`Host`]'s.
//!
//! This crate is internal to Deferent, and its interface may change in any release.

pub mod advice;
mod builtin;
mod bulk;
mod context;
pub mod csv;
mod error;
mod eval;
mod explain;
mod host;
mod language;
mod limits;
mod liveness;
mod lower;
mod memo;
mod memory;
mod operator;
pub mod printf;
mod resolve;
mod scope;
mod script;
mod session;
mod stack;
mod suggest;
pub mod text;
mod threads;
mod tree;
mod value;
pub mod xml;

pub use builtin::{Builtin, Callable, Effect, Example, FromValue, IntoResult, Item, Kind, Library, Overload};
pub use bulk::{Layout, map_column};
pub use context::Context;
pub use deferent_kernel as kernel;
pub use error::{Error, ErrorKind, Result, Source, Span, counted, excerpt};
pub use eval::{Branch, Frame};
pub use explain::explain;
pub use host::{Host, LocalTime, OpenFile, Sandbox};
pub use language::{Language, Statement, Step};
pub use limits::Limits;
pub use lower::{Nullable, adopt_register, lower, lower_nullable};
pub use memo::{Memo, SmallCache};
pub use memory::{Extent, Footprint};
pub use operator::{BinaryOp, UnaryOp};
pub use resolve::{Code, Inputs};
pub use scope::{Scope, Variables};
pub use script::{Lexicon, Piece, Splitter};
pub use session::Session;
pub use stack::with_stack;
pub use suggest::nearest;
pub use text::write_list;
pub use threads::thread_count;
pub use tree::{Binding, Conditional, Expr, Form, Lambda, Link, Live, Name, NodeId, Parameter, Place, Tree};
pub use value::{
    Array, Closure, Complex, Element, Elements, Grid, Label, Matrix, Object, Record, Slice, Text, Value,
};
