//! The batches of Parquet and Arrow, as pieces of bounded size.

use arrow_array::RecordBatch;
use arrow_schema::Schema;
use deferent_core::Result;

use super::damage::{Decoded, contain};
use crate::source::{Column, Piece, Rows, Source};

const PIECE_BYTES: usize = 2 << 20;
const PIECE_ROWS: usize = 16_384;

/// How many rows a piece should have, if `rows` of them take `bytes`.
pub fn rows_per_piece(rows: usize, bytes: usize) -> usize {
    (PIECE_BYTES / (bytes / rows.max(1)).max(1)).clamp(1, PIECE_ROWS)
}

/// A source over a function that gives the next batch.
pub struct Batches<F> {
    name: String,
    columns: Vec<Column>,
    decode: F,
    /// What is left of a large batch, and how many of its rows make a piece.
    rest: Option<(RecordBatch, usize)>,
}

impl<F: FnMut() -> Decoded<Option<RecordBatch>> + Send + 'static> Batches<F> {
    pub fn source(name: String, schema: &Schema, decode: F) -> Box<dyn Source> {
        let columns = schema.fields().iter().cloned().map(Column::of).collect();
        Box::new(Self { name, columns, decode, rest: None })
    }
}

impl<F: FnMut() -> Decoded<Option<RecordBatch>> + Send> Source for Batches<F> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn next(&mut self) -> Result<Option<Piece>> {
        if self.rest.is_none() {
            self.rest = contain(&self.name, &mut self.decode)?.map(|batch| {
                let most = rows_per_piece(batch.num_rows(), size(&batch));
                (batch, most)
            });
        }
        let Some((mut batch, most)) = self.rest.take() else { return Ok(None) };
        // A batch that is only somewhat large is not worth a second, small piece.
        if batch.num_rows() > most + most / 2 {
            self.rest = Some((batch.slice(most, batch.num_rows() - most), most));
            batch = batch.slice(0, most);
        }
        Ok(Some(Box::new(|| Ok(Rows::of(batch)))))
    }
}

/// Arrays may share one allocation, so what they use is counted, not what they keep alive.
fn size(batch: &RecordBatch) -> usize {
    let size = |array: &arrow_array::ArrayRef| match array.data_type() {
        arrow_schema::DataType::Dictionary(..) => array.len() * 16,
        _ => array.to_data().get_slice_memory_size().unwrap_or(0),
    };
    batch.columns().iter().map(size).sum()
}
