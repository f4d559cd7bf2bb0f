//! What all of Deferent's languages share: values, the tree, the evaluator, built-ins, errors and limits.
//!
//! A [`Language`] parses text into a [`Tree`]. [`Code::resolve`] binds its names, [`Context::run`] evaluates
//! it, and [`lower`] turns it into a kernel where it is numeric. Nothing here knows any one language, and
//! nothing here does input or output: that is the [`Host`]'s.
//!
//! Imports point down this table.
//!
//! | modules | what they do |
//! | --- | --- |
//! | `advice`, `explain` | tell the user about an expression |
//! | `eval` | walks a tree |
//! | `fusion` | gives work on large arrays to the kernel |
//! | `resolve`, `lower` | bind a tree's names, and turn it into kernel operations |
//! | `runtime` | defines values, trees, built-ins, scopes, and what a language is |
//! | `formats`, `host`, `syntax` | deal in text and files, and know no value |
//! | `error`, `limits`, `memo` | serve all the others |
//!
//! This crate is internal to Deferent, and its interface may change in any release.

pub mod advice;
mod error;
mod eval;
mod explain;
mod formats;
mod fusion;
mod host;
mod limits;
mod lower;
mod memo;
mod resolve;
mod runtime;
mod syntax;

pub use deferent_kernel as kernel;
pub use error::{Error, ErrorKind, Result, Source, Span, counted, excerpt, nearest};
pub use explain::explain;
pub use formats::list::write_list;
pub use formats::{csv, printf, text, xml};
pub use fusion::map_column;
pub use host::{Host, LocalTime, OpenFile, Sandbox};
pub use limits::{Extent, Footprint, Limits, note_work, thread_count, with_stack};
pub use lower::{Nullable, adopt_register, lower, lower_nullable};
pub use memo::{Memo, SmallCache};
pub use resolve::Inputs;
pub use runtime::builtin::{Builtin, Callable, Effect, Example, FromValue, IntoResult, Library, Overload};
pub use runtime::context::{Budget, Context, MOST_WARNINGS};
pub use runtime::language::{Language, Layout, Statement, Step};
pub use runtime::scope::{Scope, Variables};
pub use runtime::session::Session;
pub use runtime::tree::{
    Binding, Branch, Code, Conditional, Expr, Form, Frame, Lambda, Link, Live, Name, NodeId, Parameter,
    Place, Tree,
};
pub use runtime::value::{
    Array, Closure, Complex, Element, Elements, Grid, Item, Kind, Label, Matrix, Object, Record, Slice, Text,
    Value,
};
pub use syntax::lexicon::Lexicon;
pub use syntax::operator::{BinaryOp, UnaryOp};
pub use syntax::script::{Piece, Splitter};
