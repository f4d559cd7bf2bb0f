//! Reading and assigning to an element of a list or a dictionary.

use deferent_core::{Array, Context, Elements, Error, Result, Value, excerpt, with_stack};

use crate::convert::{ZERO, describe, integer, stand_in};
use crate::dictionary::charge_for_key;
use crate::{Dictionary, print};

/// `container[key]`
pub(crate) fn subscript(cx: &mut Context, container: &Value, key: &Value) -> Value {
    let found = match (container, container.downcast::<Dictionary>()) {
        (Value::Array(list), _) => position(key).and_then(|index| {
            list.get(index).ok_or_else(|| {
                Error::bad_value(format!("index {index} is outside a list of size {}", list.len()))
            })
        }),
        (_, Some(dictionary)) => dictionary.get(key).cloned().ok_or_else(|| {
            Error::bad_value(format!("the dictionary has no key {}", excerpt(&print::quoted(key))))
        }),
        _ => Err(no_elements(container)),
    };
    match found {
        Ok(Value::Nil) => stand_in(cx, Error::bad_value("this element is undefined"), ZERO),
        Ok(value) => value,
        Err(warning) => stand_in(cx, warning, ZERO),
    }
}

fn no_elements(value: &Value) -> Error {
    Error::wrong_type(format!("{} has no elements", describe(value)))
}

fn position(key: &Value) -> Result<usize> {
    let index = integer(key).ok_or_else(|| {
        Error::wrong_type(format!("an index must be an integer, but this is {}", describe(key)))
            .with_help("`(int)x` makes one")
    })?;
    index
        .try_into()
        .map_err(|_| Error::bad_value(format!("an index cannot be negative, but this is {index}")))
}

/// `container` with `value` stored at the end of a path of subscripts. A list grows, with undefined gaps, to reach it.
pub(crate) fn stored(cx: &mut Context, container: Value, path: &[Value], value: Value) -> Result<Value> {
    const STEPS_PER_COPY: usize = 4;
    let Some((key, rest)) = path.split_first() else { return Ok(value) };
    let inner = |cx: &mut Context, old: Option<Value>| {
        with_stack(|| stored(cx, old.unwrap_or_default(), rest, value))
    };
    match (&container, container.downcast::<Dictionary>(), position(key)) {
        (Value::Array(list), _, Ok(index)) => {
            cx.reserve::<Value>(index.max(list.len()))?;
            cx.charge(index.max(list.len()) * STEPS_PER_COPY)?;
            let new = inner(cx, list.get(index))?;
            let item = |position| {
                if position == index { new.clone() } else { list.get(position).unwrap_or_default() }
            };
            Ok(Array::new((0..list.len().max(index + 1)).map(item).collect::<Elements>()).into())
        }
        (Value::Array(_), _, Err(warning)) => Ok(stand_in(cx, warning, container.clone())),
        (_, Some(dictionary), _) => {
            // Once to find it, and once to set it.
            (0..2).try_for_each(|_| charge_for_key(cx, key))?;
            cx.reserve::<[Value; 3]>(dictionary.iter().len())?;
            cx.charge(dictionary.iter().len() * STEPS_PER_COPY)?;
            let new = inner(cx, dictionary.get(key).cloned())?;
            Ok(Value::object(dictionary.with(key.clone(), new)))
        }
        _ => Ok(stand_in(cx, no_elements(&container), container.clone())),
    }
}
