//! Parquet, compressed with Snappy.

use std::mem::take;

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, DataType, SchemaRef, TimeUnit};
use deferent_core::{Error, Result};
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::properties::{EnabledStatistics, WriterProperties};

use super::output::Output;
use super::{Container, types, unwritable};

/// A row group is held in memory until it is complete.
const ROW_GROUP_BYTES: usize = 40 << 20;

/// Each column's dictionary starts at tens of kilobytes, so wider tables go without.
const MOST_DICTIONARIES: usize = 400;

/// Parquet counts neither in seconds nor dates in milliseconds: other readers would see bare integers.
pub fn prepare(batch: &RecordBatch) -> Result<RecordBatch> {
    types::retype_all(batch, |data_type| match data_type {
        DataType::Timestamp(TimeUnit::Second, zone) => {
            Some(DataType::Timestamp(TimeUnit::Millisecond, zone.clone()))
        }
        DataType::Time32(TimeUnit::Second) => Some(DataType::Time32(TimeUnit::Millisecond)),
        DataType::Date64 => Some(DataType::Date32),
        _ => None,
    })
}

pub fn start(schema: SchemaRef) -> Result<Box<dyn Container>> {
    let is_union = |data_type: &DataType| matches!(data_type, DataType::Union(..));
    if let Some(field) = schema.fields().iter().find(|field| types::holds(field.data_type(), is_union)) {
        return Err(unwritable(field.name(), &ArrowError::SchemaError("Parquet has no unions".to_owned())));
    }
    // Each member of a nested value is a column of its own.
    let columns = schema.flattened_fields().iter().filter(|field| !field.data_type().is_nested()).count();
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        // Indexes of pages would stay in memory to the end of the file.
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_offset_index_disabled(true)
        .set_dictionary_enabled(columns <= MOST_DICTIONARIES);
    Ok(Box::new(ArrowWriter::try_new(Vec::new(), schema, Some(properties.build())).map_err(refused)?))
}

impl Container for ArrowWriter<Vec<u8>> {
    fn write(&mut self, batch: &RecordBatch, output: &mut Output) -> Result<()> {
        ArrowWriter::write(self, batch).map_err(refused)?;
        if self.memory_size() > ROW_GROUP_BYTES {
            self.flush().map_err(refused)?;
        }
        output.put(take(self.inner_mut()))
    }

    fn finish(self: Box<Self>, output: &mut Output) -> Result<()> {
        output.put(self.into_inner().map_err(refused)?)
    }
}

fn refused(error: ParquetError) -> Error {
    Error::wrong_type(format!("the rows cannot be written as Parquet: {error}"))
}
