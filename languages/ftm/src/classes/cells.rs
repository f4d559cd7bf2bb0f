//! The storage of a `mat`.

use deferent_core::{Context, Result, Value};

use super::grid::{self, Axis, COLUMNS, ROWS};
use super::weight::{admit, weight};
use crate::instance::{Content, make_room};
use crate::object::Table;

pub(super) const ZERO: Value = Value::Long(0);

#[derive(Debug, Default)]
pub(super) struct Cells {
    shape: [usize; 2],
    values: Vec<Value>,
    weight: usize,
}

impl Content for Cells {
    fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<Value>() + self.weight
    }

    fn parts(&self) -> impl Iterator<Item = &Value> {
        self.values.iter()
    }
}

impl Cells {
    pub fn from_table(cx: &mut Context, Table { rows, columns, cells }: Table) -> Result<Self> {
        admit(cx, &cells)?;
        Ok(Self { shape: [rows, columns], weight: weight(&cells), values: cells })
    }

    pub fn to_table(&self, cx: &mut Context) -> Result<Table> {
        make_room::<Value>(cx, self.values.len())?;
        Ok(Table { rows: self.shape[ROWS], columns: self.shape[COLUMNS], cells: self.values.clone() })
    }

    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Where a row and column lie among the values, if they are inside.
    pub fn offset(&self, [row, column]: [usize; 2]) -> Option<usize> {
        (row < self.shape[ROWS] && column < self.shape[COLUMNS]).then(|| row * self.shape[COLUMNS] + column)
    }

    /// Writes on from an offset, dropping what does not fit.
    pub fn write<'v>(&mut self, offset: usize, values: impl IntoIterator<Item = &'v Value>) {
        for (slot, value) in self.values.iter_mut().skip(offset).zip(values) {
            self.weight = self.weight.saturating_sub(weight([&*slot])) + weight([value]);
            *slot = value.clone();
        }
    }

    /// Takes a new shape. `source` tells which old place each cell comes from; the others are zero.
    pub fn rearrange(
        &mut self,
        cx: &mut Context,
        shape: [usize; 2],
        source: impl Fn([usize; 2]) -> Option<[usize; 2]>,
    ) -> Result<()> {
        let [rows, columns] = shape;
        let len = room_for(cx, shape, 0)?;
        let old = |index| source([index / columns, index % columns]).and_then(|place| self.offset(place));
        let cells =
            (0..len).map(|index| old(index).map_or(ZERO, |offset| self.values[offset].clone())).collect();
        *self = Self::from_table(cx, Table { rows, columns, cells })?;
        Ok(())
    }

    /// Cells keep their row and column.
    pub fn resize(&mut self, cx: &mut Context, shape: [usize; 2]) -> Result<()> {
        if shape[COLUMNS] != self.shape[COLUMNS] || shape[ROWS] < self.shape[ROWS] {
            return self.rearrange(cx, shape, Some);
        }
        // Growing in place keeps a long run of appends linear.
        let len = room_for(cx, shape, self.values.len())?;
        self.values.resize(len, ZERO);
        self.shape = shape;
        Ok(())
    }

    pub fn shape_with(&self, axis: Axis, len: usize) -> [usize; 2] {
        let mut shape = self.shape;
        shape[axis] = len;
        shape
    }

    /// Replaces `removed` rows or columns with `added` ones of zeros.
    pub fn splice(
        &mut self,
        cx: &mut Context,
        axis: Axis,
        at: usize,
        removed: usize,
        added: usize,
    ) -> Result<()> {
        let (shape, source) = grid::splice(self.shape, axis, at, removed, added);
        self.rearrange(cx, shape, source)
    }
}

/// The number of cells in a shape, if there is room for those beyond the `present` ones.
fn room_for(cx: &mut Context, [rows, columns]: [usize; 2], present: usize) -> Result<usize> {
    // Even with no cells, a side must be one that could be filled.
    if rows.max(columns) > cx.limits.memory / size_of::<Value>() {
        return Err(cx.out_of_memory());
    }
    let len = rows.saturating_mul(columns);
    make_room::<Value>(cx, len.saturating_sub(present)).map(|()| len)
}
