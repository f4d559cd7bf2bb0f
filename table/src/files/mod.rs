//! Files of rows, read and written in pieces.

mod code_page;
mod convert;
mod csv;
mod format;
mod options;
mod read;
mod verbatim;
mod write;

pub use convert::{Transfer, convert};
pub use format::Format;
pub use options::{Origin, ReadOptions};
pub use write::{Destination, WriteOptions, write_whole};
