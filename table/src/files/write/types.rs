//! Changes to arrays at any depth of nesting, for formats that lack some of Arrow's types.

use std::sync::Arc;

use arrow_array::builder::StringBuilder;
use arrow_array::{Array, ArrayRef, RecordBatch, RecordBatchOptions, StringArray, make_array};
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::{ArrowError, DataType, FieldRef, Schema};
use deferent_core::Error;

use super::unwritable;

type Result<T> = std::result::Result<T, ArrowError>;

/// The type that takes another's place, if any does.
type Rule = fn(&DataType) -> Option<DataType>;

/// Text has no use for dictionaries or runs, and the keys of JSON are strings.
pub fn for_text(data_type: &DataType) -> Option<DataType> {
    match data_type {
        DataType::Dictionary(_, values) => Some((**values).clone()),
        DataType::RunEndEncoded(_, values) => Some(values.data_type().clone()),
        DataType::Float16 => Some(DataType::Float32),
        DataType::Map(entries, is_sorted) => {
            let DataType::Struct(pair) = entries.data_type() else { return None };
            let [key, value] = &pair[..] else { return None };
            (*key.data_type() != DataType::Utf8).then(|| {
                let pair = [with_type(key, DataType::Utf8), value.clone()];
                DataType::Map(with_type(entries, DataType::Struct(pair.into())), *is_sorted)
            })
        }
        _ => None,
    }
}

pub fn retype(array: &ArrayRef, rule: Rule) -> Result<ArrayRef> {
    let to = retyped(array.data_type(), rule);
    if to == *array.data_type() {
        return Ok(array.clone());
    }
    cast_with_options(array, &to, &CastOptions { safe: false, ..CastOptions::default() })
}

pub fn retype_all(batch: &RecordBatch, rule: Rule) -> deferent_core::Result<RecordBatch> {
    map_columns(batch, |array| retype(array, rule))
}

fn retyped(data_type: &DataType, rule: Rule) -> DataType {
    use DataType::*;
    let inner = |field: &FieldRef| with_type(field, retyped(field.data_type(), rule));
    match (rule(data_type), data_type) {
        (Some(other), _) => retyped(&other, rule),
        (_, List(item)) => List(inner(item)),
        (_, LargeList(item)) => LargeList(inner(item)),
        (_, FixedSizeList(item, length)) => FixedSizeList(inner(item), *length),
        (_, Map(entries, is_sorted)) => Map(inner(entries), *is_sorted),
        (_, Struct(fields)) => Struct(fields.iter().map(inner).collect()),
        _ => data_type.clone(),
    }
}

fn with_type(field: &FieldRef, data_type: DataType) -> FieldRef {
    if *field.data_type() == data_type {
        return field.clone();
    }
    Arc::new((**field).clone().with_data_type(data_type))
}

/// Whether the type is or holds one that is wanted.
pub fn holds(data_type: &DataType, is_wanted: fn(&DataType) -> bool) -> bool {
    use DataType::*;
    let inner = |field: &FieldRef| holds(field.data_type(), is_wanted);
    match data_type {
        _ if is_wanted(data_type) => true,
        List(item) | LargeList(item) | ListView(item) | LargeListView(item) => inner(item),
        FixedSizeList(item, _) | Map(item, _) | RunEndEncoded(_, item) => inner(item),
        Struct(fields) => fields.iter().any(inner),
        Union(fields, _) => fields.iter().any(|(_, field)| inner(field)),
        _ => false,
    }
}

/// Replaces each array of a wanted type, within `array`, by another of the same type and length.
pub fn replace(
    array: &ArrayRef,
    is_wanted: fn(&DataType) -> bool,
    with: &mut dyn FnMut(&ArrayRef) -> Result<ArrayRef>,
) -> Result<ArrayRef> {
    if is_wanted(array.data_type()) {
        return with(array);
    } else if !holds(array.data_type(), is_wanted) {
        return Ok(array.clone());
    }
    let data = array.to_data();
    let children = data.child_data().iter().map(|child| replace(&make_array(child.clone()), is_wanted, with));
    let children = children.map(|child| Ok(child?.to_data())).collect::<Result<_>>()?;
    data.into_builder().child_data(children).build().map(make_array)
}

pub fn map_columns(
    batch: &RecordBatch,
    mut change: impl FnMut(&ArrayRef) -> Result<ArrayRef>,
) -> deferent_core::Result<RecordBatch> {
    let (schema, mut fields, mut arrays) = (batch.schema_ref(), Vec::new(), Vec::new());
    for (field, array) in schema.fields().iter().zip(batch.columns()) {
        let array = change(array).map_err(|error| unwritable(field.name(), &error))?;
        fields.push(with_type(field, array.data_type().clone()));
        arrays.push(array);
    }
    let schema = Schema::new_with_metadata(fields, schema.metadata().clone());
    let options = RecordBatchOptions::new().with_row_count(Some(batch.num_rows()));
    RecordBatch::try_new_with_options(Arc::new(schema), arrays, &options)
        .map_err(|error| Error::wrong_type(format!("the rows cannot be written in this format: {error}")))
}

/// Each value as Arrow shows it: dates and times in ISO 8601, bytes in hexadecimal.
pub fn displayed(array: &dyn Array) -> Result<StringArray> {
    let formatter = ArrayFormatter::try_new(array, &FormatOptions::new())?;
    let (mut texts, nulls) = (StringBuilder::new(), array.logical_nulls());
    for row in 0..array.len() {
        if nulls.as_ref().is_some_and(|nulls| nulls.is_null(row)) {
            texts.append_null();
        } else {
            formatter.value(row).write(&mut texts)?;
            texts.append_value("");
        }
    }
    Ok(texts.finish())
}
