//! JSON Lines, and JSON in the cells of CSV.

use std::sync::{Arc, LazyLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{Float32Type, Float64Type};
use arrow_array::{Array, RecordBatch, StringArray};
use arrow_json::writer::{Encoder, EncoderFactory, EncoderOptions, NullableEncoder, make_encoder};
use arrow_schema::{ArrowError, DataType, FieldRef};
use deferent_core::Result;

use super::cells::write_real;
use super::{types, unwritable};
use crate::files::verbatim;

static OPTIONS: LazyLock<EncoderOptions> = LazyLock::new(|| {
    EncoderOptions::default().with_explicit_nulls(true).with_encoder_factory(Arc::new(Exact))
});

/// An object on a line for each row.
pub fn rows(batch: &RecordBatch) -> Result<Vec<u8>> {
    let fields = batch.schema_ref().fields();
    let arrays = types::retype_all(batch, types::for_text)?;
    let mut columns = Vec::with_capacity(fields.len());
    for (field, array) in fields.iter().zip(arrays.columns()) {
        let comma = if columns.is_empty() { "" } else { "," };
        let key = format!("{comma}{}:", serde_json::Value::from(field.name().as_str()));
        let encoder =
            make_encoder(field, array, &OPTIONS).map_err(|error| unwritable(field.name(), &error))?;
        columns.push((key, encoder));
    }
    let mut out = Vec::new();
    for row in 0..batch.num_rows() {
        out.push(b'{');
        for (key, encoder) in &mut columns {
            out.extend_from_slice(key.as_bytes());
            if encoder.is_null(row) { out.extend_from_slice(b"null") } else { encoder.encode(row, &mut out) }
        }
        out.extend_from_slice(b"}\n");
    }
    Ok(out)
}

/// Each value as JSON.
pub fn texts(field: &FieldRef, array: &dyn Array) -> std::result::Result<StringArray, ArrowError> {
    let mut encoder = make_encoder(field, array, &OPTIONS)?;
    let text = |row| {
        (!encoder.is_null(row)).then(|| {
            let mut out = Vec::new();
            encoder.encode(row, &mut out);
            String::from_utf8(out).expect("JSON is UTF-8")
        })
    };
    Ok((0..array.len()).map(text).collect())
}

/// Takes over where Arrow would lose something: it writes NaN as null, and an error in place of a date.
#[derive(Debug)]
struct Exact;

impl EncoderFactory for Exact {
    fn make_default_encoder<'a>(
        &self,
        _: &'a FieldRef,
        array: &'a dyn Array,
        _: &'a EncoderOptions,
    ) -> std::result::Result<Option<NullableEncoder<'a>>, ArrowError> {
        let encoder = match array.data_type() {
            DataType::Float64 => {
                let values = array.as_primitive::<Float64Type>().values();
                encoder(|row, out| write_real(values[row], "\"", out))
            }
            DataType::Float32 => {
                let values = array.as_primitive::<Float32Type>().values();
                encoder(|row, out| write_real(values[row], "\"", out))
            }
            temporal if temporal.is_temporal() => {
                let texts = types::displayed(array)?;
                encoder(move |row, out| {
                    out.extend(["\"", texts.value(row), "\""].into_iter().flat_map(str::bytes))
                })
            }
            _ => match verbatim::unwrap(array) {
                Some(texts) => encoder(|row, out| out.extend_from_slice(texts.value(row).as_bytes())),
                None => return Ok(None),
            },
        };
        Ok(Some(NullableEncoder::new(encoder, array.nulls().cloned())))
    }
}

fn encoder<'a>(write: impl FnMut(usize, &mut Vec<u8>) + 'a) -> Box<dyn Encoder + 'a> {
    struct With<F>(F);
    impl<F: FnMut(usize, &mut Vec<u8>)> Encoder for With<F> {
        fn encode(&mut self, row: usize, out: &mut Vec<u8>) {
            self.0(row, out);
        }
    }
    Box::new(With(write))
}
