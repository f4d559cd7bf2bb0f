//! An open rawfile, and the encoding of its text.

use std::fmt::Display;
use std::sync::Arc;

use deferent_core::{Error, ErrorKind, OpenFile, Result};

/// The most bytes that are read at once. It fits a processor's second cache.
pub(super) const CHUNK: usize = 256 << 10;

#[derive(Debug)]
pub(super) struct RawFile {
    pub name: String,
    pub bytes: Arc<dyn OpenFile>,
    /// Whether its text is UTF-16LE.
    pub is_wide: bool,
    /// The length of its byte-order mark.
    pub text_start: u64,
}

impl RawFile {
    pub fn new(name: String, bytes: Arc<dyn OpenFile>) -> Result<Self> {
        let mut start = vec![0; bytes.size().min(4) as usize];
        bytes.read_at(0, &mut start)?;
        let (is_wide, mark) = encoding(&start);
        Ok(Self { name, bytes, is_wide, text_start: mark as u64 })
    }

    pub fn size(&self) -> u64 {
        self.bytes.size()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Io, format!("cannot load {}: {cause}", self.name))
    }

    pub fn warning(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Io, format!("{}: {cause}", self.name))
    }

    /// The bytes in one unit of its text.
    pub fn unit(&self) -> usize {
        if self.is_wide { 2 } else { 1 }
    }
}

/// Whether text that starts so is UTF-16LE, and the length of its byte-order mark.
pub(super) fn encoding(start: &[u8]) -> (bool, usize) {
    match start {
        [0xff, 0xfe, ..] => (true, 2),
        [0xef, 0xbb, 0xbf, ..] => (false, 3),
        _ => (start.get(1) == Some(&0), 0),
    }
}

/// Turns UTF-16LE into one byte a unit. Whatever is not ASCII stays so.
pub(super) fn narrow(bytes: &mut Vec<u8>) {
    let units = bytes.len() / 2;
    for i in 0..units {
        bytes[i] = if bytes[2 * i + 1] == 0 { bytes[2 * i] } else { u8::MAX };
    }
    bytes.truncate(units);
}
