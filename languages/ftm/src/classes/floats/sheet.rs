//! The content of an `fmat`.

use std::sync::Arc;

use deferent_core::{Array, Context, Matrix, Result, Value};

use crate::atom::number;
use crate::instance::{Content, Instance, make_room};

pub(super) type Fmat = Instance<Sheet>;

pub(super) fn float(x: f32) -> Value {
    Value::Double(x.into())
}

pub(super) fn floats(values: &[Value]) -> Result<Vec<f32>> {
    values.iter().map(|value| Ok(number(value)? as f32)).collect()
}

/// Floats row by row.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sheet {
    pub rows: usize,
    pub columns: usize,
    pub cells: Vec<f32>,
}

impl Content for Sheet {
    fn bytes(&self) -> usize {
        self.cells.capacity() * size_of::<f32>()
    }

    fn to_plain(&self) -> Option<Value> {
        Some(Matrix::new(self.rows, self.columns, Arc::new(self.to_array())).into())
    }

    fn plain_len(&self) -> usize {
        self.rows.max(1) * self.columns.max(1)
    }
}

/// The number of cells, if they fit. An empty side counts as 1, which keeps the other small enough to loop over.
pub(super) fn room_for(cx: &mut Context, rows: usize, columns: usize) -> Result<usize> {
    make_room::<f32>(cx, rows.max(1).saturating_mul(columns.max(1))).map(|()| rows * columns)
}

impl Sheet {
    pub fn zeros(cx: &mut Context, rows: usize, columns: usize) -> Result<Self> {
        Ok(Self { rows, columns, cells: vec![0.0; room_for(cx, rows, columns)?] })
    }

    pub fn column(cells: Vec<f32>) -> Self {
        Self { rows: cells.len(), columns: 1, cells }
    }

    pub fn is_vector(&self) -> bool {
        self.rows <= 1 || self.columns <= 1
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &self.cells[row * self.columns..][..self.columns]
    }

    /// 0 outside the sheet.
    pub fn at(&self, row: usize, column: usize) -> f32 {
        if row < self.rows && column < self.columns { self.row(row)[column] } else { 0.0 }
    }

    pub fn doubles(&self) -> impl Iterator<Item = f64> + Clone {
        self.cells.iter().map(|&x| x.into())
    }

    pub fn to_array(&self) -> Array {
        Array::new(self.cells.iter().copied().map(float).collect())
    }

    /// Replaces each cell, given its offset and its value.
    pub fn map(&mut self, mut function: impl FnMut(usize, f64) -> f64) {
        for (offset, cell) in self.cells.iter_mut().enumerate() {
            *cell = function(offset, (*cell).into()) as f32;
        }
    }

    /// Writes on from `offset`, dropping what does not fit.
    pub fn write(&mut self, offset: usize, values: &[f32]) {
        self.cells.iter_mut().skip(offset).zip(values).for_each(|(cell, x)| *cell = *x);
    }

    /// Takes a new shape, in which `cell` gives each element from the old sheet, a row and a column.
    pub fn rebuild(
        &mut self,
        cx: &mut Context,
        rows: usize,
        columns: usize,
        cell: impl Fn(&Self, usize, usize) -> f32,
    ) -> Result<()> {
        let cells = (0..room_for(cx, rows, columns)?)
            .map(|offset| cell(self, offset / columns, offset % columns))
            .collect();
        *self = Self { rows, columns, cells };
        Ok(())
    }

    /// Elements keep their row and column.
    pub fn resize(&mut self, cx: &mut Context, rows: usize, columns: usize) -> Result<()> {
        if columns != self.columns || columns == 0 || rows < self.rows {
            return self.rebuild(cx, rows, columns, Self::at);
        }
        // Growing in place keeps a long run of new rows linear.
        make_room::<f32>(cx, (rows - self.rows).saturating_mul(columns))?;
        self.cells.resize(rows * columns, 0.0);
        self.rows = rows;
        Ok(())
    }

    pub fn select_rows(&mut self, cx: &mut Context, rows: &[usize]) -> Result<()> {
        self.rebuild(cx, rows.len(), self.columns, |old, row, column| old.at(rows[row], column))
    }
}

/// The value at a fractional index among `len`, on straight lines and flat outside; 0 if there are none.
pub(super) fn interpolate(len: usize, index: f64, at: impl Fn(usize) -> f64) -> f64 {
    let Some(last) = len.checked_sub(1) else { return 0.0 };
    let index = index.clamp(0.0, last as f64);
    let (below, fraction) = (at(index as usize), index.fract());
    if fraction > 0.0 { below + fraction * (at(index as usize + 1) - below) } else { below }
}
