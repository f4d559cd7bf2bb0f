//! Keys or times, each followed by its value.

use deferent_core::{Context, Error, Result, Value};

use crate::atom::{missing, number, tuple};
use crate::dispatch::table_of;
use crate::object::Table;

/// The keys or times of any object, each followed by its value: the rows of a matrix, or a vector's elements in turn.
pub(super) fn entries_of(cx: &mut Context, object: &Value) -> Result<Vec<Value>> {
    let Table { columns, cells, .. } = table_of(cx, object)?;
    if columns <= 2 {
        return Ok(cells);
    }
    Ok(cells
        .chunks_exact(columns)
        .flat_map(|row| [row[0].clone(), tuple(row[1..].iter().cloned())])
        .collect())
}

/// Arguments that must come two by two.
pub(super) fn pairs<'v>(arguments: &'v [Value], wanted: &str) -> Result<&'v [[Value; 2]]> {
    match arguments.as_chunks() {
        (pairs, []) => Ok(pairs),
        _ => Err(missing(wanted)),
    }
}

/// A number by which points or events can be ordered.
pub(super) fn time(value: &Value) -> Result<f64> {
    number(value).and_then(finite)
}

pub(super) fn finite(time: f64) -> Result<f64> {
    if time.is_finite() { Ok(time) } else { Err(Error::bad_value("a time must be a finite number")) }
}
