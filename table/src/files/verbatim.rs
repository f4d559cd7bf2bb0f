//! Columns of JSON values that are kept as they were written, so that passing them on loses nothing.
//!
//! They have a type of their own, a struct around the text, so no conversion can leave the mark behind.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, StringArray, StructArray};
use arrow_schema::{DataType, Field};

const MARK: &str = "deferent:json";

pub fn wrap(texts: StringArray) -> ArrayRef {
    let nulls = texts.nulls().cloned();
    let fields = vec![Field::new(MARK, DataType::Utf8, true)];
    Arc::new(StructArray::new(fields.into(), vec![Arc::new(texts)], nulls))
}

pub fn unwrap(array: &dyn Array) -> Option<&StringArray> {
    array.as_struct_opt().filter(|array| array.num_columns() == 1)?.column_by_name(MARK)?.as_string_opt()
}
