//! Where rows come from: columns, and pieces that any thread can decode.

use std::sync::Arc;

use arrow_array::{ArrayRef, RecordBatch};
use arrow_schema::{DataType, FieldRef};
use deferent_core::Result;

use crate::Fault;

/// Rows that are being read.
pub trait Source: Send {
    fn columns(&self) -> &[Column];

    /// The next rows, still encoded. This is the part of reading that only one thread can do, so it is brief.
    fn next(&mut self) -> Result<Option<Piece>>;
}

/// Decodes some rows.
pub type Piece = Box<dyn FnOnce() -> Result<Rows> + Send>;

pub struct Rows {
    /// An array for each column, in the type of its `field`.
    pub batch: RecordBatch,
    /// For each row, how many of the piece's lines come before it. Empty if the format has no lines.
    pub lines: Vec<u32>,
    /// How many lines the piece takes. The first piece starts at the top of the file.
    pub line_count: u64,
    /// The rows that are malformed, in order. Each is in the batch, as far as it could be read.
    pub faults: Vec<Fault>,
}

impl Rows {
    pub fn of(batch: RecordBatch) -> Self {
        Self { batch, lines: Vec::new(), line_count: 0, faults: Vec::new() }
    }
}

/// A column, and how to get each form of it. `None` is the column as it is.
#[derive(Clone)]
pub struct Column {
    pub field: FieldRef,
    /// As formulas see it.
    pub value: Option<Conversion>,
    /// As it passes into a format that has types.
    pub typed: Option<Conversion>,
    /// As it passes into CSV.
    pub text: Option<Conversion>,
}

impl Column {
    pub fn of(field: FieldRef) -> Self {
        Self { field, value: None, typed: None, text: None }
    }
}

/// A cell that does not convert becomes a null, with a fault that names the column, the cell and the way out.
#[derive(Clone)]
pub struct Conversion {
    pub to: DataType,
    pub apply: Arc<Convert>,
}

type Convert = dyn Fn(&ArrayRef) -> (ArrayRef, Vec<Fault>) + Send + Sync;
