//! `tuple`: values in a row, which never change.

use deferent_core::{Array, Context, Library, Result, Value};

use super::stored::{column, count, first, print_rows, refuse};
use crate::atom::{self, position, refusal};
use crate::object::{Class, method};

pub(crate) static CLASS: Class = Class {
    name: "tuple",
    families: &["tuple"],
    has_instance: |value| matches!(value, Value::Array(_)),
    create: |_, values| Ok(atom::tuple(values.iter().cloned())),
    get,
    put: |cx, _, _, _| {
        refuse(cx, "a tuple cannot be changed".into());
        Ok(())
    },
    open,
    table: |cx, tuple| open(cx, tuple).map(column),
};

fn elements(tuple: &Value) -> Result<&Array> {
    if let Value::Array(elements) = tuple { Ok(elements) } else { Err(refusal("a tuple", tuple)) }
}

fn nth(tuple: &Value, index: usize) -> Result<Value> {
    Ok(elements(tuple)?.get(index).unwrap_or_default())
}

fn get(_: &mut Context, tuple: &Value, index: &[Value]) -> Result<Value> {
    position(first(index, "an index")?, elements(tuple)?.len())?
        .map_or(Ok(Value::Nil), |index| nth(tuple, index))
}

fn open(cx: &mut Context, tuple: &Value) -> Result<Vec<Value>> {
    let elements = elements(tuple)?;
    cx.reserve::<Value>(elements.len()).and_then(|()| cx.charge(elements.len()))?;
    Ok(elements.iter().collect())
}

pub(super) fn declare(library: &mut Library) {
    method(library, "tuple.size", "The number of elements.", |_, tuple, _| Ok(count(elements(tuple)?.len())))
        .example("({a b c} size)", "3");
    method(library, "tuple.get", "The element at `index`, counted from 0.", get)
        .example("({a b c} get 1)", "b");
    method(library, "tuple.first", "The first element, if there is one.", |_, tuple, _| nth(tuple, 0))
        .example("({a b c} first)", "a");
    method(library, "tuple.second", "The second element, if there is one.", |_, tuple, _| nth(tuple, 1))
        .example("({a b c} second)", "b");
    method(library, "tuple.third", "The third element, if there is one.", |_, tuple, _| nth(tuple, 2))
        .example("({a b c} third)", "c");
    method(library, "tuple.print", "Writes the elements to the console.", print_rows)
        .example("({} print)", "{}");
}
