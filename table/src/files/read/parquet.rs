//! Parquet.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use arrow_schema::ArrowError;
use deferent_core::Result;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};

use super::Progress;
use super::batches::{Batches, rows_per_piece};
use super::damage::contain;
use super::input::Input;
use crate::source::Source;

pub const MARK: &[u8] = b"PAR1";

pub fn open(input: Input) -> Result<(Box<dyn Source>, Arc<Progress>)> {
    if !input.start.starts_with(MARK) {
        return Err(input.is_not("a Parquet file"));
    }
    let (name, file) = (input.name.clone(), input.into_file()?);
    let (schema, total, mut reader) = contain(&name, || {
        let builder = ParquetRecordBatchReaderBuilder::try_new(file)?;
        let groups = builder.metadata().row_groups();
        let total = groups.iter().map(|group| group.num_rows() as u64).sum();
        let rows = groups.iter().filter(|group| group.num_rows() > 0).map(rows_per_batch).min();
        Ok((builder.schema().clone(), total, builder.with_batch_size(rows.unwrap_or(1)).build()?))
    })?;
    let progress = Progress::towards(Some(total));
    let counter = progress.clone();
    let decode = move || {
        let batch = reader.next().transpose()?;
        let rows = batch.as_ref().map_or(0, |batch| batch.num_rows() as u64);
        let done = counter.done.fetch_add(rows, Ordering::Relaxed);
        if batch.is_none() && done != total {
            return Err(ArrowError::ParquetError(format!(
                "it has {done} rows, and says that it has {total}"
            )));
        }
        Ok(batch)
    };
    Ok((Batches::source(name, &schema, decode), progress))
}

fn rows_per_batch(group: &RowGroupMetaData) -> usize {
    // Repeated strings take far more room in memory than in the file.
    let size = |column: &ColumnChunkMetaData| {
        let bytes = column.unencoded_byte_array_data_bytes().unwrap_or(0).max(column.uncompressed_size());
        bytes.max(column.num_values().saturating_mul(8)) as usize
    };
    rows_per_piece(group.num_rows() as usize, group.columns().iter().map(size).sum())
}
