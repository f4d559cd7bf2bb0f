//! The types, and the conversions between them.
//!
//! A boolean is `Value::Bool`, an integer `Long`, a float `Double`, a string `Text`, a list `Array`,
//! a dictionary a [`Dictionary`], and `undefined` is `Nil`.

use deferent_core::{Array, Context, Error, Item, Result, Value, with_stack};

use crate::Dictionary;

/// What most faults give, after their warning.
pub(crate) const ZERO: Value = Value::Long(0);

pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "boolean",
        Value::Text(_) => "string",
        Value::Array(_) | Value::Matrix(_) => "list",
        _ if value.to_integer().is_some() => "integer",
        _ if value.to_real().is_some() => "float",
        _ if value.downcast::<Dictionary>().is_some() => "dictionary",
        _ => "undefined",
    }
}

/// The type with its article, for a message.
pub(crate) fn describe(value: &Value) -> String {
    match type_name(value) {
        "undefined" => "an undefined value".to_owned(),
        name => format!("{} {name}", if name == "integer" { "an" } else { "a" }),
    }
}

/// An integer, or a boolean as 0 or 1.
#[inline]
pub(crate) fn integer(value: &Value) -> Option<i64> {
    if let Value::Bool(b) = value { Some((*b).into()) } else { value.to_integer() }
}

/// Any number, as the nearest double.
#[inline]
pub(crate) fn number(value: &Value) -> Option<f64> {
    if let Value::Bool(b) = value { Some((*b).into()) } else { value.to_real() }
}

/// Warns, and gives the value that evaluation goes on with.
#[cold]
pub(crate) fn stand_in<T>(cx: &mut Context, warning: Error, value: T) -> T {
    cx.warn(warning);
    value
}

fn not_a_number<T>(cx: &mut Context, value: &Value, stand: &str, instead: T) -> T {
    stand_in(
        cx,
        Error::wrong_type(format!("{} is not a number, and counts as {stand}", describe(value))),
        instead,
    )
}

/// `(int)`, which truncates and saturates.
pub(crate) fn to_integer(cx: &mut Context, value: &Value) -> i64 {
    integer(value)
        .or_else(|| number(value).map(|x| x as i64))
        .unwrap_or_else(|| not_a_number(cx, value, "0", 0))
}

/// `(float)`
#[inline]
pub(crate) fn to_float(cx: &mut Context, value: &Value) -> f64 {
    number(value).unwrap_or_else(|| not_a_number(cx, value, "0", 0.0))
}

/// `(bool)`
pub(crate) fn to_boolean(cx: &mut Context, value: &Value) -> bool {
    number(value).map_or_else(|| not_a_number(cx, value, "false", false), |x| x != 0.0)
}

/// A host's value in the language's own types. A record gives a dictionary, and a matrix a list of rows.
pub(crate) fn adopt(cx: &mut Context, value: Value) -> Result<Value> {
    let list = |cx: &mut Context, items: &mut dyn Iterator<Item = Value>| {
        Ok(Array::new(items.map(|item| adopt(cx, item)).collect::<Result<_>>()?).into())
    };
    let dictionary = |cx: &mut Context, entries: &mut dyn Iterator<Item = (Value, Value)>| {
        entries
            .map(|(key, value)| Ok((adopt(cx, key)?, adopt(cx, value)?)))
            .collect::<Result<Dictionary>>()
            .map(Value::object)
    };
    with_stack(|| match (&value, value.downcast::<Dictionary>()) {
        (Value::Nil | Value::Bool(_) | Value::Text(_), _) => Ok(value.clone()),
        (Value::Array(array), _)
            if matches!(array.item(), Item::Bool | Item::Long | Item::Double) && array.sample().is_none() =>
        {
            Ok(value.clone())
        }
        (Value::Array(array), _) => list(cx, &mut array.iter()),
        (Value::Matrix(matrix), _) => list(cx, &mut (0..matrix.rows()).map(|row| matrix.row(row).into())),
        (Value::Record(record), _) => {
            dictionary(cx, &mut record.fields().map(|(label, field)| ((**label).into(), field.clone())))
        }
        (_, Some(entries)) => {
            dictionary(cx, &mut entries.iter().map(|(key, value)| (key.clone(), value.clone())))
        }
        (Value::Object(object), _) if let Some(plain) = object.to_plain() => adopt(cx, plain),
        _ => (value.to_integer().map(Value::Long))
            .or_else(|| value.to_real().map(Value::Double))
            .ok_or_else(|| Error::wrong_type("MWorks has no complex numbers and no function values")),
    })
}
