//! Values as Ptolemy II prints them.

mod function;
mod number;

use std::fmt::Write;

use deferent_core::{Context, Matrix, Record, Result, Text, Value, with_stack, write_list};

pub(crate) use number::{all_digits, complex, rounded};

use crate::lexical::{label, quoted};
use crate::types::Type;
use crate::values::Special;

/// The value as it prints.
pub fn to_string(value: &Value) -> String {
    let mut out = String::new();
    print(value, &mut out);
    out
}

/// As [`to_string`], within the limits.
pub(crate) fn charged(cx: &mut Context, value: &Value) -> Result<String> {
    cx.charge_for_printing(value).map(|()| to_string(value))
}

/// A string as it is, and anything else as it prints.
pub(crate) fn as_text(cx: &mut Context, value: Value) -> Result<Text> {
    match value {
        Value::Text(text) => Ok(text),
        _ => charged(cx, &value).map(Text::from),
    }
}

pub(crate) fn print(value: &Value, out: &mut String) {
    // Writing to a string cannot fail.
    _ = match value {
        Value::Nil => write!(out, "nil"),
        Value::Bool(b) => write!(out, "{b}"),
        Value::Byte(n) => write!(out, "{n}ub"),
        Value::Short(n) => write!(out, "{n}s"),
        Value::Int(n) => write!(out, "{n}"),
        Value::Long(n) => write!(out, "{n}L"),
        Value::Float(x) => write!(out, "{}f", rounded((*x).into())),
        Value::Double(x) => out.write_str(&rounded(*x)),
        Value::Complex(z) => out.write_str(&complex(*z)),
        Value::Text(text) => out.write_str(&quoted(text)),
        Value::Array(array) => {
            return write_list(out, ["{", ", ", "}"], array.iter(), |element, out| print(&element, out));
        }
        Value::Matrix(matrix) => return print_matrix(matrix, out),
        Value::Record(record) => return print_record(record, out),
        Value::Function(closure) => return with_stack(|| function::print(closure, out)),
        Value::Object(object) => match (Special::of(value), object.to_plain()) {
            (Some(special), _) => return print_special(special, out),
            (None, Some(plain)) => return print(&plain, out),
            (None, None) => write!(out, "present"),
        },
    };
}

fn print_matrix(matrix: &Matrix, out: &mut String) {
    write_list(out, ["[", "; ", "]"], 0..matrix.rows(), |row, out| {
        write_list(
            out,
            ["", ", ", ""],
            (0..matrix.columns()).filter_map(|column| matrix.get(row, column)),
            |cell, out| print(&cell, out),
        );
    });
}

fn print_record(record: &Record, out: &mut String) {
    write_list(
        out,
        if record.is_ordered() { ["[", ", ", "]"] } else { ["{", ", ", "}"] },
        record.fields(),
        |(name, value), out| print_field(name, value, out),
    );
}

fn print_field(name: &str, value: &Value, out: &mut String) {
    out.push_str(&label(name));
    out.push_str(" = ");
    print(value, out);
}

fn print_special(special: Special, out: &mut String) {
    _ = match special {
        Special::Nil(_) => write!(out, "nil"),
        Special::Type(ty @ Type::Array(..)) => write!(out, "{ty}"),
        Special::Type(Type::AnyMatrix) => write!(out, "[]"),
        Special::Type(_) => write!(out, "present"),
        Special::Fixed(fixed) => write!(out, "{fixed}"),
        Special::Date(date) => write!(out, "{date}"),
        Special::Quantity(quantity) => write!(out, "{} * {}", to_string(&quantity.number), quantity.unit),
        Special::Smooth(smooth) => write!(
            out,
            "smoothToken({}, {})",
            rounded(smooth.value()),
            to_string(&smooth.derivatives().to_vec().into())
        ),
        Special::Union(union) => {
            return write_list(out, ["{|", "", "|}"], [union], |union, out| {
                print_field(&union.label, &union.value, out)
            });
        }
        Special::Actor(actor) => write!(out, "parseMoML({})", to_string(&actor.0.as_str().into())),
        Special::Reference(reference) => write!(out, "{reference}"),
    };
}
