//! What every reader is given.

use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use super::Format;
use crate::ColumnType;

/// Where rows come from.
pub enum Origin {
    /// A file, or a named pipe.
    File(PathBuf),
    /// A stream, and what messages call it.
    Stream(String, Box<dyn Read + Send>),
}

/// What the user says of the input. Whatever is not said is worked out from the input.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `--from`
    pub format: Option<Format>,
    /// `--delimiter`
    pub delimiter: Option<u8>,
    /// `--decimal`: `.` or `,`. The other may then group thousands.
    pub decimal: Option<u8>,
    /// `--encoding`
    pub encoding: Option<String>,
    /// `--header-line`: the line of the header, counted from 1. With 0 there is none.
    pub header_line: Option<usize>,
    /// `--type`. Names that are no column's are passed over.
    pub types: Vec<(String, ColumnType)>,
}

/// Tells the user of an assumption, in one line that names the flag that replaces it.
pub type Notify = Arc<dyn Fn(String) + Send + Sync>;
