//! Functions that take a function.

use std::sync::Arc;

use deferent_core::{Array, Closure, Context, Error, Library, Result, Value, counted, map_column};

use crate::checks::at_least;
use crate::containers::array_of;
use crate::convert::convert_array;
use crate::infer::function_type;
use crate::overloads::OBJECT;
use crate::types::Type;
use crate::values::{empty_array, member, try_collect};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("map", "A function applied to each element. A function of several arguments takes them from each inner array.")
        .example("map(function(x) x*x, {1, 2, 3})", "{1, 4, 9}")
        .with(map)
        .cheap();
    library
        .declare("filter", "The elements for which a function gives true; at most n of them, if n is given and not negative.")
        .example("filter(function(x) x % 2 == 0, {1, 2, 3, 4})", "{2, 4}")
        .with(|cx: &mut Context, test: Arc<Closure>, array: Arc<Array>| filter(cx, test, array, -1))
        .with(filter)
        .cheap();
    library
        .declare("fold", "A start value combined with each element in turn, by a function of the two.")
        .example("fold(function(total, x) total + x, 0, {1, 2, 3})", "6")
        .with(fold)
        .cheap()
        .with(fold_list)
        .taking(2, OBJECT)
        .cheap();
    library
        .declare("iterate", "An array of a length: a start value, then the function of each element before.")
        .example("iterate(function(x) 2*x, 4, 1)", "{1, 2, 4, 8}")
        .with(iterate)
        .cheap();
}

fn check_arity(function: &Closure, wanted: usize, caller: &str) -> Result<()> {
    match function.lambda().parameters.len() {
        found if found == wanted => Ok(()),
        found => Err(Error::wrong_type(format!(
            "`{caller}` needs a function of {}, but this one takes {found}",
            counted(wanted, "argument")
        ))),
    }
}

fn fold(cx: &mut Context, function: Arc<Closure>, start: Value, array: Arc<Array>) -> Result<Value> {
    check_arity(&function, 2, "fold")?;
    cx.fold(&function, start, &array)
}

fn fold_list(cx: &mut Context, function: Arc<Closure>, start: Value, list: Value) -> Result<Value> {
    match member(cx, &list, "toArray", &[]).transpose()? {
        Some(Value::Array(array)) => {
            // A list does not say what class its elements have.
            let elements = convert_array(cx, &array, &Type::Object(None))?;
            fold(cx, function, start, elements.into())
        }
        _ => Err(Error::wrong_type("`fold` needs an array or a list, and this object is neither")),
    }
}

fn map(cx: &mut Context, function: Arc<Closure>, array: Arc<Array>) -> Result<Array> {
    if array.is_empty()
        && let Type::Function(signature) = function_type(&function)
    {
        return Ok(empty_array(&signature.result));
    }
    if let Some(elements) = map_column(cx, &function, &array)? {
        return Ok(Array::new(elements));
    }
    let arity = function.lambda().parameters.len();
    let elements = try_collect(cx, array.iter(), |cx, element| match element {
        Value::Array(arguments) if arity != 1 => apply(cx, &function, &arguments),
        _ => cx.call_function(&function, &mut [element]),
    })?;
    array_of(cx, elements)
}

/// Calls a function with an array's elements as its arguments.
pub(crate) fn apply(cx: &mut Context, function: &Closure, arguments: &Array) -> Result<Value> {
    cx.reserve::<Value>(arguments.len())?;
    cx.call_function(function, &mut arguments.iter().collect::<Vec<_>>())
}

fn filter(cx: &mut Context, test: Arc<Closure>, array: Arc<Array>, most: i32) -> Result<Array> {
    check_arity(&test, 1, "filter")?;
    let (most, mut kept) = (usize::try_from(most).unwrap_or(usize::MAX), Vec::new());
    for (position, element) in array.iter().enumerate() {
        if kept.len() == most {
            break;
        }
        let verdict = cx.call_function(&test, &mut [element])?;
        if cx.language.truth(&verdict)? {
            kept.push(position);
        }
    }
    Ok(array.pick(kept.into_iter()))
}

fn iterate(cx: &mut Context, function: Arc<Closure>, len: i32, mut value: Value) -> Result<Array> {
    check_arity(&function, 1, "iterate")?;
    let len = at_least(2, len, "length")?;
    cx.reserve::<i32>(len)?;
    let elements = try_collect(cx, 0..len, |cx, position| {
        if position > 0 {
            value = cx.call_function(&function, &mut [value.take()])?;
        }
        Ok(value.clone())
    })?;
    array_of(cx, elements)
}
