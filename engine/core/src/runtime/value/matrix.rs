//! Tables of rows and columns.

use std::sync::Arc;

use crate::{Array, Element, Slice, Value};

/// A table, stored row by row. It can share its cells with an array.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    cells: Arc<Array>,
}

impl Matrix {
    /// A matrix of `cells`, of which there must be `rows` times `columns`.
    pub fn new(rows: usize, columns: usize, cells: Arc<Array>) -> Self {
        debug_assert_eq!(rows * columns, cells.len());
        Self { rows, columns, cells }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// The cells, row by row.
    pub fn cells(&self) -> &Arc<Array> {
        &self.cells
    }

    /// One cell.
    pub fn get(&self, row: usize, column: usize) -> Option<Value> {
        (row < self.rows && column < self.columns).then(|| self.cells.get(row * self.columns + column))?
    }

    /// One row, which must be in range.
    pub fn row(&self, row: usize) -> Array {
        self.cells.pick(row * self.columns..(row + 1) * self.columns)
    }

    /// A matrix of the same type, whose cell at each row and column is the one that `source` names here.
    pub fn rearranged(
        &self,
        rows: usize,
        columns: usize,
        source: impl Fn(usize, usize) -> (usize, usize),
    ) -> Self {
        let places = (0..rows * columns).map(|index| source(index / columns, index % columns));
        Self::new(
            rows,
            columns,
            Arc::new(self.cells.pick(places.map(|(row, column)| row * self.columns + column))),
        )
    }
}

/// A matrix that is known to hold `T`, as a built-in's argument or result.
#[derive(Clone, Debug)]
pub struct Grid<T> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The cells, row by row.
    pub cells: Slice<T>,
}

impl<T: Element> Grid<T> {
    /// A matrix of `cells`, of which there must be `rows` times `columns`.
    pub fn new(rows: usize, columns: usize, cells: Vec<T>) -> Self {
        Self { rows, columns, cells: cells.into() }
    }

    /// A matrix whose cells are a function of their row and column.
    pub fn from_fn(rows: usize, columns: usize, mut cell: impl FnMut(usize, usize) -> T) -> Self {
        Self::new(
            rows,
            columns,
            (0..rows * columns).map(|index| cell(index / columns, index % columns)).collect(),
        )
    }

    /// A view of `matrix`, if its cells are of type `T`.
    pub fn of(matrix: &Matrix) -> Option<Self> {
        Some(Self { rows: matrix.rows, columns: matrix.columns, cells: Slice::new(matrix.cells.clone())? })
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// A function of each cell.
    pub fn map<U: Element>(&self, function: impl FnMut(T) -> U) -> Grid<U> {
        Grid::new(self.rows, self.columns, self.cells.map(function))
    }
}

impl<T: Element> From<Grid<T>> for Value {
    fn from(grid: Grid<T>) -> Self {
        Matrix::new(grid.rows, grid.columns, grid.cells.into_array()).into()
    }
}
