//! The class `tuple`: values in a row, which never change. It is the one class with no instance to carry it.

use deferent_core::{Array, Context, Result, Value};

use crate::atom::{self, decline, first, position, refusal};
use crate::object::{Class, Table};

pub(crate) static CLASS: Class = Class {
    name: "tuple",
    families: &["tuple"],
    create: |_, values| Ok(atom::tuple(values.iter().cloned())),
    get,
    put: |cx, _, _, _| decline(cx, "a tuple cannot be changed"),
    open,
    table: |cx, tuple| open(cx, tuple).map(Table::column),
};

pub(crate) fn elements(tuple: &Value) -> Result<&Array> {
    if let Value::Array(elements) = tuple { Ok(elements) } else { Err(refusal("a tuple", tuple)) }
}

pub(crate) fn nth(tuple: &Value, index: usize) -> Result<Value> {
    Ok(elements(tuple)?.get(index).unwrap_or_default())
}

pub(crate) fn get(_: &mut Context, tuple: &Value, index: &[Value]) -> Result<Value> {
    position(first(index, "an index")?, elements(tuple)?.len())?
        .map_or(Ok(Value::Nil), |index| nth(tuple, index))
}

fn open(cx: &mut Context, tuple: &Value) -> Result<Vec<Value>> {
    let elements = elements(tuple)?;
    cx.reserve::<Value>(elements.len()).and_then(|()| cx.charge(elements.len()))?;
    Ok(elements.iter().collect())
}
