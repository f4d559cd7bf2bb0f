//! Values as text.

use std::fmt::Write;

use deferent_core::{Array, Value, printf, with_stack};

use crate::list::{List, Messages};
use crate::object::type_name;

/// The characters that are tokens of their own.
pub(crate) fn is_punctuation(c: char) -> bool {
    matches!(c, '$' | ';' | ',' | '(' | ')' | '{' | '}' | '[' | ']')
}

pub(crate) fn to_string(value: &Value) -> String {
    let mut text = String::new();
    print(value, &mut text);
    text
}

pub(crate) fn print(value: &Value, out: &mut String) {
    match value {
        Value::Nil => {}
        Value::Long(n) => _ = write!(out, "{n}"),
        Value::Double(x) => {
            let digits = general(*x, 7);
            out.extend([digits.as_str(), if digits.contains(['.', 'e', 'n']) { "" } else { "." }]);
        }
        Value::Text(text)
            if text.is_empty() || text.contains(|c: char| c.is_whitespace() || is_punctuation(c)) =>
        {
            out.extend(["'", text, "'"])
        }
        Value::Text(text) => out.push_str(text),
        Value::Array(elements) => {
            out.push('{');
            join(elements, " ", out);
            out.push('}');
        }
        _ if let Some(list) = value.downcast::<List>() => join(&list.0, " ", out),
        _ if let Some(messages) = value.downcast::<Messages>() => join(&messages.0, ", ", out),
        _ => out.extend(["<", type_name(value), ">"]),
    }
}

fn join(values: &Array, separator: &str, out: &mut String) {
    for (position, value) in values.iter().enumerate() {
        out.push_str(if position > 0 { separator } else { "" });
        with_stack(|| print(&value, out));
    }
}

/// C's `%g`, but with no minus zero.
fn general(x: f64, digits: usize) -> String {
    let magnitude = if x.is_finite() {
        printf::general(x.abs(), digits, false)
    } else {
        x.abs().to_string().to_lowercase()
    };
    if x < 0.0 { format!("-{magnitude}") } else { magnitude }
}

/// A number or a symbol as `+` and `cat` join it.
pub(crate) fn spelling(value: &Value) -> Option<String> {
    match value {
        Value::Long(n) => Some(n.to_string()),
        Value::Double(x) => Some(general(*x, 6)),
        Value::Text(text) => Some(text.to_string()),
        _ => None,
    }
}
