//! FTM's values. An int is a `Value::Long`, a float a `Value::Double`, a symbol a `Value::Text`, a tuple a
//! `Value::Array`, and any other object an [`Instance`](crate::object::Instance).
//!
//! A term may give no value, which is `Value::Nil`, or several, which are a [`List`]. Neither is ever stored or passed on.

use deferent_core::{Array, Context, Error, Extent, Object, Result, Value, excerpt};

use crate::{object, print};

/// Two values or more.
#[derive(Debug)]
pub(crate) struct List(pub Array);

impl Object for List {
    fn extent(&self) -> Extent {
        self.0.extent()
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.0.clone().into())
    }
}

/// The result of a term that gives these values.
pub(crate) fn list(mut values: Vec<Value>) -> Value {
    if values.len() > 1 {
        Value::object(List(Array::new(values.into_iter().collect())))
    } else {
        values.pop().unwrap_or_default()
    }
}

pub(crate) fn tuple(values: impl IntoIterator<Item = Value>) -> Value {
    Array::new(values.into_iter().collect()).into()
}

/// The values that some terms gave, one after another.
pub(crate) fn splice(cx: &mut Context, results: &[Value]) -> Result<Vec<Value>> {
    let mut values = Vec::with_capacity(results.len());
    for result in results {
        match result.downcast::<List>() {
            Some(List(several)) => {
                cx.reserve::<Value>(values.len() + several.len()).and_then(|()| cx.charge(several.len()))?;
                values.extend(several.iter());
            }
            None if matches!(result, Value::Nil) => {}
            None => values.push(result.clone()),
        }
    }
    Ok(values)
}

/// Refuses no value, and several.
pub(crate) fn single(result: Value) -> Result<Value> {
    match result.downcast::<List>() {
        Some(List(several)) => {
            Err(Error::bad_value(format!("one value is needed here, but there are {}", several.len())))
        }
        None if matches!(result, Value::Nil) => {
            Err(Error::bad_value("one value is needed here, but there is none"))
        }
        None => Ok(result),
    }
}

/// `int`, `float`, `symbol`, a class, or `list`.
pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Long(_) => "int",
        Value::Double(_) => "float",
        Value::Text(_) => "symbol",
        _ => object::class_of(value).map_or("list", |class| class.name),
    }
}

/// The error for a value where something else, such as "a number", is needed.
pub(crate) fn refusal(wanted: &str, found: &Value) -> Error {
    let shown = if object::class_of(found).is_some() {
        String::new()
    } else {
        format!(" `{}`", excerpt(&print::to_string(found)))
    };
    Error::wrong_type(format!("{wanted} is needed, not the {}{shown}", type_name(found)))
}

pub(crate) fn number(value: &Value) -> Result<f64> {
    match *value {
        Value::Long(n) => Ok(n as f64),
        Value::Double(x) => Ok(x),
        _ => Err(refusal("a number", value)),
    }
}

/// A number, truncated.
pub(crate) fn integer(value: &Value) -> Result<i64> {
    if let Value::Long(n) = *value { Ok(n) } else { number(value).map(|x| x as i64) }
}

pub(crate) fn symbol(value: &Value) -> Result<&str> {
    if let Value::Text(text) = value { Ok(text) } else { Err(refusal("a symbol", value)) }
}

/// Where an index points among `len` elements: from the end if it is negative, and clamped. `None` if there are none.
pub(crate) fn position(index: &Value, len: usize) -> Result<Option<usize>> {
    let index = integer(index)?;
    let from_start =
        if index < 0 { len.saturating_sub(index.unsigned_abs() as usize) } else { index as usize };
    Ok(len.checked_sub(1).map(|last| from_start.min(last)))
}
