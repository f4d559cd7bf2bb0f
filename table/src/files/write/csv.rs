//! CSV and TSV: UTF-8, a header, LF after every line.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, RecordBatch};
use arrow_schema::{ArrowError, DataType, FieldRef, Schema};
use deferent_core::Result;

use super::cells::{Cells, Dialect};
use super::{json, types, unwritable};

impl Dialect {
    /// The line of names, and how many of them were guarded.
    pub fn header(self, schema: &Schema) -> (Vec<u8>, u64) {
        let (mut out, mut guarded) = (Vec::new(), 0);
        for field in schema.fields() {
            guarded += u64::from(self.write_text(field.name().as_bytes(), &mut out));
            out.push(self.delimiter);
        }
        end_line(&mut out);
        (out, guarded)
    }

    /// A line for each row, and how many cells were guarded.
    pub fn rows(self, batch: &RecordBatch) -> Result<(Vec<u8>, u64)> {
        let fields = batch.schema_ref().fields().iter();
        let arrays = fields.zip(batch.columns()).map(|(field, array)| {
            self.simplify(field, array).map_err(|error| unwritable(field.name(), &error))
        });
        let arrays: Vec<_> = arrays.collect::<Result<_>>()?;
        let columns: Vec<_> =
            arrays.iter().map(|(array, dialect)| (Cells::new(array, *dialect), array.nulls())).collect();
        let size: usize = columns.iter().map(|(cells, _)| cells.size(batch.num_rows())).sum();
        // Readers pass over a blank line.
        let null: &[u8] = if columns.len() == 1 { b"\"\"" } else { b"" };
        let (mut out, mut guarded) = (Vec::with_capacity(size + 64), 0);
        for row in 0..batch.num_rows() {
            for (cells, nulls) in &columns {
                if nulls.is_some_and(|nulls| nulls.is_null(row)) {
                    out.extend_from_slice(null);
                } else {
                    guarded += u64::from(cells.write(row, &mut out));
                }
                out.push(self.delimiter);
            }
            end_line(&mut out);
        }
        Ok((out, guarded))
    }

    /// The array in a type that [`Cells`] takes, and how to write it: only strings are guarded.
    fn simplify(
        self,
        field: &FieldRef,
        array: &ArrayRef,
    ) -> std::result::Result<(ArrayRef, Self), ArrowError> {
        use DataType::*;
        let array = types::retype(array, types::for_text)?;
        let text = match array.data_type() {
            Utf8 | Float64 | Float32 | Int64 | Boolean => return Ok((array, self)),
            LargeUtf8 | Utf8View => return Ok((arrow_cast::cast(&array, &Utf8)?, self)),
            Int8 | Int16 | Int32 | UInt8 | UInt16 | UInt32 => {
                return Ok((arrow_cast::cast(&array, &Int64)?, self));
            }
            nested if nested.is_nested() => json::texts(field, &array)?,
            _ => types::displayed(&array)?,
        };
        Ok((Arc::new(text), Self { guards: false, ..self }))
    }
}

/// Replaces the delimiter after the last cell.
fn end_line(out: &mut [u8]) {
    if let Some(last) = out.last_mut() {
        *last = b'\n';
    }
}
