#![doc = include_str!("../guide.md")]

mod checker;
mod column;
mod convert;
mod engine;
mod error;
pub mod ftm;
mod function;
mod grants;
mod hints;
mod language;
mod limits;
mod map;
pub mod model;
pub mod mworks;
mod plain;
mod program;
mod report;
mod script;
mod seekable;
pub mod spice;
#[cfg(feature = "table")]
pub mod table;
mod units;
mod value;
mod world;

pub use checker::Checker;
pub use column::{Column, ColumnMut, NumberType};
pub use convert::FromValue;
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
pub use function::HostFunction;
pub use grants::Backend;
pub use language::{BuiltIn, Language};
pub use limits::Limits;
pub use map::Threaded;
pub use program::Program;
pub use script::{Statement, Statements};
pub use value::{Value, ValueKind};

/// Evaluates one Ptolemy expression in a fresh [`Engine`].
///
/// ```
/// assert_eq!(deferent::eval("{1, 2, 3} * 2.5")?.to_string(), "{2.5, 5.0, 7.5}");
/// # Ok::<(), deferent::Error>(())
/// ```
pub fn eval(source: &str) -> Result<Value> {
    Engine::new().eval(source)
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
