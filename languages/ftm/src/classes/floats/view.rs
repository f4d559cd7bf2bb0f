//! The content of an `fvec`: which cells of which matrix it stands for.

use deferent_core::{Result, Value};

use super::sheet::{Fmat, Sheet};
use crate::atom::clamped;
use crate::instance::{Content, Instance};

pub(super) type Fvec = Instance<View>;

/// Whether this is an `fmat` or an `fvec`.
pub(crate) fn is_floats(value: &Value) -> bool {
    Fmat::is(value) || Fvec::is(value)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Line {
    #[default]
    Column,
    Row,
    Diagonal,
    /// All the cells, row by row.
    Unwrapped,
}

#[derive(Clone, Debug, Default)]
pub(super) struct View {
    pub matrix: Value,
    /// Whether the matrix was made for this vector, so that the vector may resize it.
    pub owns_matrix: bool,
    pub line: Line,
    pub index: i64,
    pub onset: usize,
    /// `None` reaches to the end of the line.
    pub size: Option<usize>,
}

impl Content for View {
    fn bytes(&self) -> usize {
        0
    }

    // No code takes a view's lock while it holds a matrix's, so this cannot deadlock.
    fn to_plain(&self) -> Option<Value> {
        Some(self.look(|sheet, span| span.gather(sheet)).ok()?.to_array().into())
    }

    fn plain_len(&self) -> usize {
        self.look(|_, span| span.len).unwrap_or(0)
    }
}

/// Evenly spaced cells of a sheet.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: usize,
    stride: usize,
    pub len: usize,
}

impl Span {
    pub fn offset(self, position: usize) -> usize {
        self.start + position * self.stride
    }

    pub fn gather(self, sheet: &Sheet) -> Sheet {
        Sheet::column((0..self.len).map(|position| sheet.cells[self.offset(position)]).collect())
    }
}

impl View {
    /// The view through which an `fvec` is read; for an `fmat`, one of all its cells.
    pub fn of(value: &Value) -> Result<Self> {
        if Fmat::is(value) {
            Ok(Self { matrix: value.clone(), line: Line::Unwrapped, ..Self::default() })
        } else {
            Ok(Fvec::of(value)?.read(Self::clone))
        }
    }

    pub fn len(&self) -> Result<usize> {
        self.look(|_, span| span.len)
    }

    pub fn look<R>(&self, look: impl FnOnce(&Sheet, Span) -> R) -> Result<R> {
        Ok(Fmat::of(&self.matrix)?.read(|sheet| look(sheet, self.span(sheet))))
    }

    /// Writes on from `start`, dropping what does not fit.
    pub fn write(&self, start: usize, values: &[f32]) -> Result<()> {
        Fmat::of(&self.matrix)?.change(|sheet| {
            let span = self.span(sheet);
            (start..span.len).zip(values).for_each(|(position, x)| sheet.cells[span.offset(position)] = *x);
        });
        Ok(())
    }

    /// Worked out at each use, since the matrix may have changed its size.
    fn span(&self, sheet: &Sheet) -> Span {
        if sheet.cells.is_empty() {
            return Span::default();
        }
        let Sheet { rows, columns, .. } = *sheet;
        let (start, stride, len) = match self.line {
            Line::Column => (clamped(self.index, columns), columns, rows),
            Line::Row => (clamped(self.index, rows) * columns, 1, columns),
            Line::Diagonal => {
                let distance = self.index.unsigned_abs() as usize;
                let (row, column) =
                    if self.index < 0 { (distance.min(rows), 0) } else { (0, distance.min(columns)) };
                (row * columns + column, columns + 1, (rows - row).min(columns - column))
            }
            Line::Unwrapped => (0, 1, rows * columns),
        };
        let onset = self.onset.min(len);
        Span { start: start + onset * stride, stride, len: (len - onset).min(self.size.unwrap_or(len)) }
    }
}
