//! Gathers the cells of a piece into columns of text.

use std::sync::Arc;

use arrow_array::{ArrayRef, RecordBatch, StringArray};
use arrow_buffer::{BooleanBuffer, NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, SchemaRef};
use deferent_core::{Error, ErrorKind, Result, counted};

use super::cutter::Lines;
use super::error_at;
use super::scanner::{Cell, Flaw, Record, Scanner, reach};
use crate::Fault;
use crate::source::Rows;

/// Cells are moved into their columns this many at a time, while they and their text are in the cache.
const CELLS_AT_ONCE: usize = 2048;
/// Each column gets at least this many at a time, however wide the table.
const ROWS_AT_ONCE: usize = 16;
/// Short rows are filled with nulls. This keeps a wide header over many of them from taking all memory.
const MOST_MISSING_CELLS: usize = 1 << 25;
/// A copy of a fixed size is one instruction, so short cells are copied with whatever follows them.
const SHORT: usize = 16;

/// What all the pieces of a file share.
pub struct Table {
    pub name: String,
    pub schema: SchemaRef,
    pub delimiter: u8,
    pub has_header: bool,
}

impl Table {
    pub fn rows(&self, piece: Lines, is_first: bool) -> Result<Rows> {
        let width = self.schema.fields().len();
        let mut columns = Columns::new(width, piece.count as usize + 1, piece.text.len());
        let mut scanner = Scanner::new(piece.text, self.delimiter);
        let mut cells = Vec::with_capacity(CELLS_AT_ONCE + width);
        if is_first && self.has_header {
            scanner.next_filled(&mut cells);
            cells.clear();
        }
        // The lines above the header count as the first piece's.
        let above = if is_first { piece.before } else { 0 };
        let (mut lines, mut faults) = (Vec::with_capacity(columns.most_rows), Vec::new());
        let (mut start, mut missing) = (0, 0);
        while let Some(record) = scanner.next(&mut cells) {
            let row = &cells[start..];
            if row.iter().all(Cell::is_empty) && !(width == 1 && record.has_quotes) {
                cells.truncate(start);
                continue;
            }
            if row.len() != width || record.flaw.is_some() {
                missing += width.saturating_sub(row.len());
                if let Some(error) = self.check(record, row) {
                    if missing > MOST_MISSING_CELLS {
                        return Err(error_at(&self.name, piece.before + u64::from(record.line) + 1, &error));
                    }
                    faults.push(Fault { row: lines.len(), error });
                }
                cells.resize(start + width, Cell::default());
            }
            lines.push(record.line.saturating_add(above as u32));
            if cells.len() >= CELLS_AT_ONCE.max(ROWS_AT_ONCE * width) {
                columns.add(&scanner, &cells);
                cells.clear();
            }
            start = cells.len();
        }
        columns.add(&scanner, &cells);
        let batch = columns.finish().and_then(|arrays| RecordBatch::try_new(self.schema.clone(), arrays));
        let failed = |error| Error::new(ErrorKind::Io, format!("cannot read {}: {error}", self.name));
        Ok(Rows { batch: batch.map_err(failed)?, lines, line_count: above + piece.count, faults })
    }

    fn check(&self, record: Record, row: &[Cell]) -> Option<Error> {
        let width = self.schema.fields().len();
        let (count, help) = match row.len() {
            count if count < width => (count, "an empty cell still needs its delimiter"),
            _ if reach(row) > width => (reach(row), "a cell with the delimiter in it needs quotes"),
            _ => return record.flaw.map(Flaw::error),
        };
        let model = if self.has_header { "the header" } else { "the first row" };
        Some(record.flaw.map(Flaw::error).unwrap_or_else(|| {
            Error::bad_value(format!("the row has {}, but {model} has {width}", counted(count, "cell")))
                .with_help(format!("{help}; `--delimiter` and `--header-line` say how the file is laid out"))
        }))
    }
}

struct Columns {
    /// For each column, its cells end to end, and where each starts.
    parts: Vec<(Vec<u8>, Vec<i32>)>,
    most_rows: usize,
    scratch: Vec<u8>,
    /// How much of the text has been added.
    position: usize,
}

impl Columns {
    fn new(width: usize, lines: usize, bytes: usize) -> Self {
        let most_rows = lines.min(bytes / width + 1);
        let part = |_| {
            let mut offsets = Vec::with_capacity(most_rows + 1);
            offsets.push(0);
            (Vec::new(), offsets)
        };
        Self { parts: (0..width).map(part).collect(), most_rows, scratch: Vec::new(), position: 0 }
    }

    /// Adds whole rows.
    fn add(&mut self, scanner: &Scanner, cells: &[Cell]) {
        let (text, width) = (scanner.text.as_slice(), self.parts.len());
        let bytes = scanner.position() - std::mem::replace(&mut self.position, scanner.position());
        self.scratch.resize(self.scratch.len().max(bytes + SHORT), 0);
        let scratch = self.scratch.as_mut_slice();
        for (column, (values, offsets)) in self.parts.iter_mut().enumerate() {
            let (before, first, mut end) = (values.len(), offsets.len(), 0);
            offsets.resize(first + cells.len() / width, 0);
            for (row, offset) in cells.chunks_exact(width).zip(&mut offsets[first..]) {
                let (start, length) = (row[column].start as usize, row[column].length as usize);
                if length <= SHORT {
                    scratch[end..end + SHORT].copy_from_slice(&text[start..start + SHORT]);
                } else {
                    copy_long(&mut scratch[end..end + length], &text[start..start + length]);
                }
                end += length;
                *offset = (before + end) as i32;
            }
            if before == 0 {
                // The first rows tell what share of the text is this column's.
                values.reserve((end + end / 8).saturating_mul(text.len() / bytes.max(1) + 1).min(text.len()));
            }
            values.extend_from_slice(&scratch[..end]);
        }
    }

    fn finish(self) -> std::result::Result<Vec<ArrayRef>, ArrowError> {
        let array = |(values, offsets): (Vec<u8>, Vec<i32>)| {
            let (starts, ends) = (&offsets[..offsets.len() - 1], &offsets[1..]);
            let has_nulls = starts.iter().zip(ends).fold(false, |found, (start, end)| found | (start == end));
            let filled = || BooleanBuffer::collect_bool(ends.len(), |row| starts[row] != ends[row]);
            let nulls = has_nulls.then(filled).map(NullBuffer::new);
            Ok(Arc::new(StringArray::try_new(OffsetBuffer::new(offsets.into()), values.into(), nulls)?) as _)
        };
        self.parts.into_iter().map(array).collect()
    }
}

/// Out of line, or the compiler would merge it with the short copy into one call of `memcpy`.
#[inline(never)]
fn copy_long(to: &mut [u8], from: &[u8]) {
    to.copy_from_slice(from);
}
