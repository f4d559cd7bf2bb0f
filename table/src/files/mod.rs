//! Files of rows, read and written in pieces.

mod convert;
mod csv;
mod format;
mod read;
mod source;
mod write;

pub use convert::{Transfer, convert};
pub use format::Format;
pub use source::{Origin, ReadOptions};
pub use write::{Destination, WriteOptions, write_whole};
