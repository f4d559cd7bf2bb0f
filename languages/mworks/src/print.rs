//! Values as MWorks prints them.

use deferent_core::{Value, printf, write_list};

use crate::Dictionary;
use crate::notation::ESCAPES;

/// Spells a number. `format` has ways of its own, which it passes down to every item.
pub(crate) type Spelling<'a> = &'a dyn Fn(&Value) -> String;

fn plainly(number: &Value) -> String {
    number
        .to_integer()
        .map_or_else(|| printf::general(number.to_real().unwrap_or(f64::NAN), 6, false), |n| n.to_string())
}

pub(crate) fn print(value: &Value, out: &mut String) {
    print_with(value, &plainly, out);
}

pub(crate) fn to_string(value: &Value) -> String {
    let mut out = String::new();
    print(value, &mut out);
    out
}

/// The value as it would print in a list.
pub(crate) fn quoted(value: &Value) -> String {
    let mut out = String::new();
    print_item(value, &plainly, &mut out);
    out
}

pub(crate) fn print_with(value: &Value, spell: Spelling, out: &mut String) {
    match (value, value.downcast::<Dictionary>()) {
        (Value::Bool(truth), _) => out.push_str(&truth.to_string()),
        (Value::Text(text), _) => out.push_str(text),
        (Value::Array(list), _) => {
            write_list(out, ["[", ", ", "]"], list.iter(), |item, out| print_item(&item, spell, out))
        }
        (_, Some(dictionary)) => write_list(out, ["{", ", ", "}"], dictionary.iter(), |(key, value), out| {
            write_list(out, ["", ": ", ""], [key, value], |side, out| print_item(side, spell, out));
        }),
        _ if value.to_real().is_some() => out.push_str(&spell(value)),
        _ => {}
    }
}

fn print_item(item: &Value, spell: Spelling, out: &mut String) {
    let Value::Text(text) = item else { return print_with(item, spell, out) };
    out.push('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|&&(_, meaning)| meaning == character && character != '?') {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None => out.push(character),
        }
    }
    out.push('"');
}
