//! What the containers of arbitrary values share: comparing, weighing and taking arguments.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use deferent_core::{Context, Error, Result, Value, with_stack};

use crate::object::{Table, make_room, required_class};
use crate::{console, print};

/// A value that compares by type and content, or by identity if it is a mutable object.
#[derive(Clone, Debug)]
pub(super) struct Key(pub Value);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        same(&self.0, &other.0)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Value::Long(n) => n.hash(state),
            Value::Double(x) => bits(*x).hash(state),
            Value::Text(text) => str::hash(text, state),
            Value::Array(elements) => {
                elements.len().hash(state);
                with_stack(|| elements.iter().for_each(|element| Self(element).hash(state)));
            }
            Value::Object(object) => Arc::as_ptr(object).addr().hash(state),
            _ => {}
        }
    }
}

/// The same for both zeros, and for every NaN, so that any key can be found again.
fn bits(x: f64) -> u64 {
    if x.is_nan() { u64::MAX } else { (x + 0.0).to_bits() }
}

pub(super) fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Long(a), Value::Long(b)) => a == b,
        (Value::Double(a), Value::Double(b)) => bits(*a) == bits(*b),
        (Value::Text(a), Value::Text(b)) => **a == **b,
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && with_stack(|| a.iter().zip(b.iter()).all(|(a, b)| same(&a, &b)))
        }
        (Value::Object(a), Value::Object(b)) => Arc::ptr_eq(a, b),
        _ => false,
    }
}

/// The bytes that values hold beyond their own slots.
pub(super) fn weight<'v>(values: impl IntoIterator<Item = &'v Value>) -> usize {
    values.into_iter().fold(0, |sum, value| sum.saturating_add(value.extent().bytes))
}

/// Checks that these values can be stored.
pub(super) fn admit(cx: &mut Context, values: &[Value]) -> Result<()> {
    make_room::<Value>(cx, values.len().saturating_add(weight(values) / size_of::<Value>()))
}

/// Charges for comparing or hashing values that take this many bytes.
pub(super) fn charge_for_bytes(cx: &mut Context, bytes: usize) -> Result<()> {
    cx.charge(bytes / size_of::<Value>())
}

pub(super) fn count(n: usize) -> Value {
    Value::Long(n as i64)
}

pub(super) fn truth(holds: bool) -> Value {
    Value::Long(holds.into())
}

/// A size or an offset, which is zero if the number is negative.
pub(super) fn amount(value: &Value) -> Result<usize> {
    Ok(usize::try_from(crate::atom::integer(value)?.max(0)).unwrap_or(usize::MAX))
}

/// The first argument, which `wanted` describes.
pub(super) fn first<'v>(arguments: &'v [Value], wanted: &str) -> Result<&'v Value> {
    arguments.first().ok_or_else(|| missing(wanted))
}

pub(super) fn missing(wanted: &str) -> Error {
    Error::bad_value(format!("{wanted} is needed here"))
}

/// Arguments that must come two by two.
pub(super) fn pairs<'v>(arguments: &'v [Value], wanted: &str) -> Result<&'v [[Value; 2]]> {
    match arguments.as_chunks() {
        (pairs, []) => Ok(pairs),
        _ => Err(missing(wanted)),
    }
}

pub(super) fn refuse(cx: &mut Context, reason: String) {
    cx.warn(Error::bad_value(reason));
}

pub(super) fn column(cells: Vec<Value>) -> Table {
    Table { rows: cells.len(), columns: 1, cells }
}

pub(super) fn two_columns(cells: Vec<Value>) -> Table {
    Table { rows: cells.len() / 2, columns: 2, cells }
}

pub(super) fn table_of(cx: &mut Context, object: &Value) -> Result<Table> {
    (required_class(object)?.table)(cx, object)
}

/// The keys or times of any object, each followed by its value: the rows of a matrix, or a vector's elements in turn.
pub(super) fn entries_of(cx: &mut Context, object: &Value) -> Result<Vec<Value>> {
    let Table { columns, cells, .. } = table_of(cx, object)?;
    if columns <= 2 {
        return Ok(cells);
    }
    Ok(cells
        .chunks_exact(columns)
        .flat_map(|row| [row[0].clone(), crate::atom::tuple(row[1..].iter().cloned())])
        .collect())
}

/// The method `print`.
pub(super) fn print_rows(cx: &mut Context, object: &Value, _: &[Value]) -> Result<Value> {
    let table = table_of(cx, object)?;
    charge_for_bytes(cx, weight(&table.cells))?;
    for row in table.cells.chunks(table.columns.max(1)) {
        console::write(cx, &row.iter().map(print::to_string).collect::<Vec<_>>().join(" "));
    }
    Ok(object.clone())
}
