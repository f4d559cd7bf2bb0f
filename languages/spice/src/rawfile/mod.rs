//! Rawfiles: reading those of any simulator, and writing results as one or as CSV.
//!
//! Reading is lazy. [`read`] parses the headers and finds where each plot's numbers lie;
//! [`RawTrace::decode`] fetches those of one trace. No line of a file is ever run as a command.

mod account;
mod binary;
mod column;
mod csv;
mod cursor;
mod dialect;
mod file;
mod header;
mod number;
mod plots;
mod shape;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod word;
mod write;

use std::path::Path;
use std::sync::Arc;

use deferent_core::{Context, Elements, Result};

use column::Column;
pub(crate) use csv::write_csv;
use file::RawFile;
pub(crate) use header::looks_like_one;
pub(crate) use sheet::{Sheet, SheetColumn};
pub(crate) use write::write_rawfile;

/// One plot of a file. Its numbers are still in the file.
#[derive(Clone, Debug)]
pub(crate) struct RawPlot {
    pub title: String,
    pub date: String,
    /// What `Plotname:` says.
    pub description: String,
    /// The first is the scale.
    pub traces: Vec<RawTrace>,
}

#[derive(Clone, Debug)]
pub(crate) struct RawTrace {
    /// As in the file, but `v(name)` if that starts with a digit.
    pub name: String,
    /// Its type as the file gives it: `voltage`, `V`, or nothing.
    pub kind: String,
    /// At least 1.
    pub len: usize,
    pub is_complex: bool,
    /// Empty unless there are several, whose product is `len`.
    pub dims: Vec<usize>,
    /// The trace that is its scale, if the file names one.
    pub scale: Option<String>,
    column: Column,
}

impl RawTrace {
    /// Reads its numbers: `Elements::Double` or `Elements::Complex`.
    pub fn decode(&self, cx: &mut Context) -> Result<Elements> {
        self.column.decode(cx, self.len)
    }
}

/// The plots of a file that have at least one whole point. It is an error if there are none.
/// Warnings go to `cx`.
pub(crate) fn read(cx: &mut Context, path: &Path) -> Result<Vec<RawPlot>> {
    let file = RawFile::new(path.display().to_string(), cx.host.open(path)?)?;
    plots::read(cx, &Arc::new(file))
}
