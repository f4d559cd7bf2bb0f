//! JSON values become Arrow arrays. A value that does not fit is never bent to fit.

use std::borrow::Cow;
use std::sync::Arc;

use arrow_array::{
    ArrayRef, BooleanArray, Decimal128Array, Float64Array, Int32Array, Int64Array, ListArray, StringArray,
    StructArray,
};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, Field};

use super::kind::{Keys, Kind, Number, WIDE_DIGITS, not_null};
use super::syntax::{is_number, items, non_finite, string};
use crate::ColumnType;

/// JSON values, as they are written. A null is `None`.
pub type Cells<'a> = [Option<&'a str>];

/// An array, and the rows whose values did not fit it.
pub type Built = (ArrayRef, Vec<usize>);

#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    /// Each is the nearest double, as formulas want.
    Doubles,
    /// Whole numbers keep every digit.
    Exact,
}

pub fn of_kind(kind: &Kind, cells: &Cells, numbers: Numbers) -> Built {
    match kind {
        Kind::Boolean => scalars::<BooleanArray, _>(cells, |value| value.parse().ok()),
        Kind::Number(_) if numbers == Numbers::Doubles => scalars::<Float64Array, _>(cells, double),
        Kind::Number(Number::Real) => scalars::<Float64Array, _>(cells, exact_double),
        Kind::Number(Number::Long) => scalars::<Int64Array, _>(cells, whole::<i64>),
        Kind::Number(Number::Wide) => wide(cells),
        Kind::Unknown | Kind::NonFinite | Kind::Text => scalars::<StringArray, _>(cells, string),
        Kind::List(item) => lists(kind, item, cells, numbers),
        Kind::Object(keys) if !keys.list.is_empty() => objects(kind, keys, cells, numbers),
        // Parquet has no struct without fields.
        Kind::Object(_) | Kind::Json => scalars::<StringArray, _>(cells, Some),
    }
}

/// As the user asks. A string is then read for what it holds, and any value can be text.
pub fn of_type(to: ColumnType, cells: &Cells) -> Built {
    fn bare(value: &str) -> &str {
        if non_finite(value).is_some() { value } else { value.trim_matches('"').trim() }
    }
    match to {
        ColumnType::Double => scalars::<Float64Array, _>(cells, |value| double(bare(value))),
        ColumnType::Long => scalars::<Int64Array, _>(cells, |value| whole::<i64>(bare(value))),
        ColumnType::Int => scalars::<Int32Array, _>(cells, |value| whole::<i32>(bare(value))),
        ColumnType::Boolean => scalars::<BooleanArray, _>(cells, |value| bare(value).parse().ok()),
        ColumnType::String => scalars::<StringArray, _>(cells, |value| {
            if value.starts_with('"') { string(value) } else { Some(Cow::Borrowed(value)) }
        }),
    }
}

fn scalars<'a, A, T>(cells: &Cells<'a>, read: impl Fn(&'a str) -> Option<T>) -> Built
where
    A: arrow_array::Array + FromIterator<Option<T>> + 'static,
{
    let mut misfits = Vec::new();
    let values = cells.iter().enumerate().map(|(row, cell)| {
        let value = read((*cell)?);
        misfits.extend(value.is_none().then_some(row));
        value
    });
    (Arc::new(values.collect::<A>()), misfits)
}

fn double(value: &str) -> Option<f64> {
    if !is_number(value) {
        return non_finite(value);
    }
    fast_float2::parse(value).ok().filter(|number: &f64| number.is_finite())
}

/// A whole number must come back from the double with the digits that it had.
fn exact_double(value: &str) -> Option<f64> {
    let is_long_and_whole = value.len() > 15 && !value.contains(['.', 'e', 'E']);
    double(value)
        .filter(|number| !is_long_and_whole || number.to_string() == value || format!("{number:.0}") == value)
}

/// `2.0` and `1e3` are whole too, as far as a double can tell.
fn whole<T: TryFrom<i128>>(value: &str) -> Option<T> {
    let from_double = || double(value).filter(|number| number.fract() == 0.0 && number.abs() < 1e15);
    value.parse().ok().or_else(|| Some(from_double()? as i128))?.try_into().ok()
}

fn wide(cells: &Cells) -> Built {
    use arrow_array::cast::AsArray;
    let fits = |number: &i128| number.unsigned_abs() < 10_u128.pow(WIDE_DIGITS.into());
    let (array, misfits) = scalars::<Decimal128Array, _>(cells, |value| whole::<i128>(value).filter(fits));
    let array: Decimal128Array = array.as_primitive().clone();
    (Arc::new(array.with_data_type(DataType::Decimal128(WIDE_DIGITS, 0))), misfits)
}

/// The cells that are of the kind, which of them those are, and the rows of the others.
fn containers<'a>(kind: &Kind, cells: &Cells<'a>) -> (Vec<Option<&'a str>>, NullBuffer, Vec<usize>) {
    let fitting: Vec<_> = cells.iter().map(|cell| cell.filter(|value| kind.admits(value))).collect();
    let misfits = (0..cells.len()).filter(|&row| cells[row].is_some() && fitting[row].is_none()).collect();
    let nulls = fitting.iter().map(Option::is_some).collect();
    (fitting, nulls, misfits)
}

fn lists(kind: &Kind, item: &Kind, cells: &Cells, numbers: Numbers) -> Built {
    let (lists, nulls, mut misfits) = containers(kind, cells);
    let mut values = Vec::new();
    let offsets = OffsetBuffer::<i32>::from_lengths(lists.iter().map(|list| {
        let before = values.len();
        values.extend(list.iter().flat_map(|list| items(list)).map(not_null));
        values.len() - before
    }));
    let (values, inner) = of_kind(item, &values, numbers);
    misfits
        .extend(inner.into_iter().map(|item| offsets.partition_point(|&start| start as usize <= item) - 1));
    let field = Field::new_list_field(values.data_type().clone(), true);
    (Arc::new(ListArray::new(Arc::new(field), offsets, values, Some(nulls))), misfits)
}

fn objects(kind: &Kind, keys: &Keys, cells: &Cells, numbers: Numbers) -> Built {
    let (objects, nulls, mut misfits) = containers(kind, cells);
    let columns = keys.split(&objects, |row, _| misfits.push(row));
    let (mut fields, mut arrays) = (Vec::new(), Vec::new());
    for ((name, kind), cells) in keys.list.iter().zip(columns) {
        let (array, inner) = of_kind(kind, &cells, numbers);
        fields.push(Field::new(name, array.data_type().clone(), true));
        arrays.push(array);
        misfits.extend(inner);
    }
    (Arc::new(StructArray::new(fields.into(), arrays, Some(nulls))), misfits)
}
