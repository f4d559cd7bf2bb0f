//! Single values, and the errors for those of the wrong type. An int is a `Value::Long`, a float a `Value::Double`, a
//! symbol a `Value::Text`, and a tuple a `Value::Array`.

use deferent_core::{Array, Context, Error, Result, Value, excerpt};

use crate::object::{is_object, type_name};
use crate::print;

pub(crate) fn tuple(values: impl IntoIterator<Item = Value>) -> Value {
    Array::new(values.into_iter().collect()).into()
}

pub(crate) fn count(n: usize) -> Value {
    Value::Long(n as i64)
}

pub(crate) fn truth(holds: bool) -> Value {
    Value::Long(holds.into())
}

/// The error for a value where something else, such as "a number", is needed.
pub(crate) fn refusal(wanted: &str, found: &Value) -> Error {
    let shown =
        if is_object(found) { String::new() } else { format!(" `{}`", excerpt(&print::to_string(found))) };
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

/// A size or an offset. A negative one is 0.
pub(crate) fn amount(value: &Value) -> Result<usize> {
    Ok(usize::try_from(integer(value)?.max(0)).unwrap_or(usize::MAX))
}

pub(crate) fn symbol(value: &Value) -> Result<&str> {
    if let Value::Text(text) = value { Ok(text) } else { Err(refusal("a symbol", value)) }
}

/// Where an index points among `len` elements. `None` if there are none.
pub(crate) fn position(index: &Value, len: usize) -> Result<Option<usize>> {
    integer(index).map(|index| (len > 0).then(|| clamped(index, len)))
}

/// An index counts from the end if it is negative, and stops at either end.
pub(crate) fn clamped(index: i64, len: usize) -> usize {
    let distance = index.unsigned_abs() as usize;
    if index < 0 { len.saturating_sub(distance) } else { distance.min(len.saturating_sub(1)) }
}

/// The first argument, which `wanted` describes.
pub(crate) fn first<'v>(arguments: &'v [Value], wanted: &str) -> Result<&'v Value> {
    arguments.first().ok_or_else(|| missing(wanted))
}

pub(crate) fn missing(wanted: &str) -> Error {
    Error::bad_value(format!("{wanted} is needed here"))
}

/// An object's refusal is only a warning.
pub(crate) fn decline(cx: &mut Context, reason: &str) -> Result<()> {
    cx.warn(Error::bad_value(reason));
    Ok(())
}
