//! Formulas' values as Arrow arrays.

use std::sync::Arc;

use arrow_array::{
    ArrayRef, BooleanArray, Float64Array, Int32Array, Int64Array, ListArray, StringArray, StructArray,
};
use arrow_buffer::{BooleanBuffer, NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, Field};
use deferent_core::{Elements, Language, Record, Value, with_stack};

/// Arrow's readers recurse on types, and some refuse deep ones. What is deeper is written as text.
const DEEPEST: usize = 16;

pub fn of_numbers(numbers: Elements, is_nil: &[bool]) -> ArrayRef {
    let nulls = is_nil
        .contains(&true)
        .then(|| NullBuffer::new(BooleanBuffer::collect_bool(is_nil.len(), |row| !is_nil[row])));
    match numbers {
        Elements::Double(xs) => Arc::new(Float64Array::new(xs.into(), nulls)),
        Elements::Long(xs) => Arc::new(Int64Array::new(xs.into(), nulls)),
        Elements::Int(xs) => Arc::new(Int32Array::new(xs.into(), nulls)),
        Elements::Bool(xs) => {
            Arc::new(BooleanArray::new(BooleanBuffer::collect_bool(xs.len(), |row| xs[row]), nulls))
        }
        _ => unreachable!("the kernel has no other type"),
    }
}

/// The value with a matrix as its rows, and a complex number as a record.
fn data(value: &Value) -> Value {
    match value.plain() {
        Value::Complex(z) => Record::ordered([("re".into(), z.re.into()), ("im".into(), z.im.into())]).into(),
        Value::Matrix(matrix) => {
            deferent_core::Array::new((0..matrix.rows()).map(|row| matrix.row(row).into()).collect()).into()
        }
        plain => plain,
    }
}

/// The narrowest type that holds all the values. It is `Null` if all are nil, and text where nothing else fits.
pub fn common_type(values: impl Iterator<Item = Value>) -> DataType {
    values.fold(DataType::Null, |so_far, value| join(so_far, type_of(&value)))
}

fn type_of(value: &Value) -> DataType {
    match data(value) {
        _ if value.extent().depth > DEEPEST => DataType::Utf8,
        Value::Nil => DataType::Null,
        Value::Bool(_) => DataType::Boolean,
        Value::Byte(_) | Value::Short(_) | Value::Int(_) => DataType::Int32,
        Value::Long(_) => DataType::Int64,
        Value::Float(_) | Value::Double(_) => DataType::Float64,
        Value::Array(array) => DataType::new_list(common_type(array.iter()), true),
        Value::Record(record) if !record.labels().is_empty() => DataType::Struct(
            record.fields().map(|(label, field)| Field::new(&**label, type_of(field), true)).collect(),
        ),
        _ => DataType::Utf8,
    }
}

fn join(a: DataType, b: DataType) -> DataType {
    use DataType::*;
    match (a, b) {
        (a, b) if a == b => a,
        (Null, other) | (other, Null) => other,
        (Int32, Int64) | (Int64, Int32) => Int64,
        (Int32 | Int64, Float64) | (Float64, Int32 | Int64) => Float64,
        (List(a), List(b)) => DataType::new_list(join(a.data_type().clone(), b.data_type().clone()), true),
        (Struct(a), Struct(b))
            if a.iter().map(|field| field.name()).eq(b.iter().map(|field| field.name())) =>
        {
            let joined = |(a, b): (&Arc<Field>, &Arc<Field>)| {
                Field::new(a.name(), join(a.data_type().clone(), b.data_type().clone()), true)
            };
            Struct(a.iter().zip(&b).map(joined).collect())
        }
        _ => Utf8,
    }
}

/// Whether [`build`] loses nothing of the value. Anything fits text, as it prints.
pub fn fits(value: &Value, ty: &DataType) -> bool {
    match (data(value), ty) {
        (Value::Nil, _) | (_, DataType::Utf8) | (Value::Bool(_), DataType::Boolean) => true,
        (Value::Array(array), DataType::List(item)) => {
            array.iter().all(|element| fits(&element, item.data_type()))
        }
        (Value::Record(record), DataType::Struct(fields)) => {
            record.labels().len() == fields.len()
                && fields
                    .iter()
                    .all(|field| record.get(field.name()).is_some_and(|value| fits(value, field.data_type())))
        }
        (number, DataType::Float64) => {
            number.to_real().is_some_and(|x| number.to_integer().is_none_or(|n| x as i128 == n.into()))
        }
        (number, DataType::Int64) => whole(&number).is_some(),
        (number, DataType::Int32) => whole(&number).is_some_and(|n| i32::try_from(n).is_ok()),
        _ => false,
    }
}

fn whole(number: &Value) -> Option<i64> {
    let of_real = |x: f64| (x.fract() == 0.0).then(|| (x as i128).try_into().ok())?;
    number.to_integer().or_else(|| of_real(number.to_real()?))
}

/// The values, each of which [`fits`] the type.
pub fn build(language: &dyn Language, values: &[Value], ty: &DataType) -> ArrayRef {
    let (plain, nulls) =
        (values.iter().map(data), || Some(values.iter().map(|value| !value.is_nil()).collect()));
    match ty {
        DataType::Float64 => Arc::new(plain.map(|value| value.to_real()).collect::<Float64Array>()),
        DataType::Int64 => Arc::new(plain.map(|value| whole(&value)).collect::<Int64Array>()),
        DataType::Int32 => {
            Arc::new(plain.map(|value| whole(&value).map(|n| n as i32)).collect::<Int32Array>())
        }
        DataType::Boolean => Arc::new(
            plain
                .map(|value| (!value.is_nil()).then_some(matches!(value, Value::Bool(true))))
                .collect::<BooleanArray>(),
        ),
        DataType::List(item) => {
            let rows: Vec<Vec<Value>> = plain
                .map(
                    |value| if let Value::Array(array) = value { array.iter().collect() } else { Vec::new() },
                )
                .collect();
            let items = with_stack(|| build(language, &rows.concat(), item.data_type()));
            Arc::new(ListArray::new(
                item.clone(),
                OffsetBuffer::from_lengths(rows.iter().map(Vec::len)),
                items,
                nulls(),
            ))
        }
        DataType::Struct(fields) => {
            let member = |field: &Arc<Field>| {
                let of = |value| {
                    if let Value::Record(record) = value { record.get(field.name()).cloned() } else { None }
                };
                build(
                    language,
                    &plain.clone().map(|value| of(value).unwrap_or_default()).collect::<Vec<_>>(),
                    field.data_type(),
                )
            };
            Arc::new(StructArray::new(fields.clone(), fields.iter().map(member).collect(), nulls()))
        }
        _ => Arc::new(values.iter().map(|value| text(language, value)).collect::<StringArray>()),
    }
}

/// The type with text wherever the values did not tell.
pub fn without_nulls(ty: DataType) -> DataType {
    match ty {
        DataType::Null => DataType::Utf8,
        DataType::List(item) => DataType::new_list(without_nulls(item.data_type().clone()), true),
        DataType::Struct(fields) => DataType::Struct(
            fields
                .iter()
                .map(|field| Field::new(field.name(), without_nulls(field.data_type().clone()), true))
                .collect(),
        ),
        known => known,
    }
}

/// A string as it is, a double with all its digits, and anything else as the language prints it.
fn text(language: &dyn Language, value: &Value) -> Option<String> {
    let mut printed = String::new();
    match value {
        _ if value.is_nil() => return None,
        Value::Text(text) => printed.push_str(text),
        Value::Double(x) if x.is_finite() => printed = format!("{x:?}"),
        Value::Long(n) => printed = n.to_string(),
        _ => language.print(value, &mut printed),
    }
    Some(printed)
}
