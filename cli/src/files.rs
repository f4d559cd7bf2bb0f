//! The files that the command writes.

use std::io::{self, Write};
use std::path::Path;

pub fn has_extension(path: &Path, known: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known))
}

/// The file appears whole, or not at all. An error names it.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    deferent_table::files::write_whole(path, write).map_err(|error| fault_in(path, error))
}

pub fn fault_in(path: &Path, reason: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{}: {reason}", path.display()))
}
