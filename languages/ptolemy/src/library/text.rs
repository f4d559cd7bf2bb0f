//! Numbers to strings and back, and the joining of strings.

use std::sync::Arc;

use deferent_core::{
    Array, Context, Error, Item, Kind, Library, Matrix, Result, Text, Value, excerpt, printf, write_list,
};
use num_bigint::BigInt;

use super::{NUMBERS, for_types};
use crate::print;
use crate::utf16::substring;

pub(super) fn declare(library: &mut Library) {
    declare_writers(library);
    declare_readers(library);
    library
        .declare("join", "The strings, with a separator between them.")
        .example("join(\"-\", {\"a\", \"b\"})", "\"a-b\"")
        .with(|cx: &mut Context, separator: Text, parts: Vec<Text>| {
            cx.reserve::<u8>(separator.len().saturating_mul(parts.len()))
                .map(|()| parts.iter().map(|part| &**part).collect::<Vec<_>>().join(&separator))
        });
    library
        .declare(
            "format",
            "The text with each `%s` replaced by the next element as it prints. `%8s` and `%-8s` pad.",
        )
        .example("format(\"%s and %3s\", {1, 2})", "\"1 and   2\"")
        .with(format);
}

fn radix(radix: i32) -> Result<u32> {
    u32::try_from(radix)
        .ok()
        .filter(|radix| (2..=36).contains(radix))
        .ok_or_else(|| Error::bad_value(format!("the radix must be from 2 to 36, but is {radix}")))
}

/// Like Java, this falls back on decimal for a radix that has no digits.
fn in_radix(n: impl Into<BigInt>, base: i32) -> String {
    n.into().to_str_radix(radix(base).unwrap_or(10))
}

/// A number as Java spells it: with all its digits, and no suffix.
fn java_text(number: Value) -> String {
    match number {
        Value::Long(n) => n.to_string(),
        Value::Double(x) => print::all_digits(x),
        _ => print::to_string(&number),
    }
}

fn declare_writers(library: &mut Library) {
    let to_string = library.declare("toString", "A number with all its digits, or in a radix; or an array or a matrix, with the separators and brackets that may follow.");
    for_types!(
        to_string.example("toString({1, 2}, \"; \", \"<\", \">\")", "\"<1; 2>\""),
        [i32, i64],
        in_radix as fn(T, i32) -> String
    )
    .with(java_text)
    .over(NUMBERS)
    .with(|cx: &mut Context, array: Arc<Array>| array_text(cx, &array, ["{", ", ", "}"]))
    .over(NUMBERS)
    .with(|cx: &mut Context, array: Arc<Array>, separator: Text, open: Text, close: Text| {
        array_text(cx, &array, [&open, &separator, &close])
    })
    .over(NUMBERS)
    .with(|cx: &mut Context, matrix: Arc<Matrix>| {
        matrix_text(cx, &matrix, ["{", ", ", "}"], ["{", ", ", "}"])
    })
    .over(NUMBERS)
    .with(
        |cx: &mut Context,
         matrix: Arc<Matrix>,
         separator: Text,
         open: Text,
         close: Text,
         row_open: Text,
         row_separator: Text,
         row_close: Text| {
            matrix_text(cx, &matrix, [&open, &row_separator, &close], [&row_open, &separator, &row_close])
        },
    )
    .over(NUMBERS);
    let builtin =
        library.declare("toBinaryString", "The bits of an integer.").example("toBinaryString(5)", "\"101\"");
    for_types!(builtin, [i32, i64], |n: T| format!("{n:b}"));
    let builtin = library
        .declare("toOctalString", "The bits of an integer, in octal.")
        .example("toOctalString(8)", "\"10\"");
    for_types!(builtin, [i32, i64], |n: T| format!("{n:o}"));
    let builtin = library
        .declare("toHexString", "The bits of an integer, or the exact value of a double, in hexadecimal.")
        .example("toHexString(255)", "\"ff\"");
    for_types!(builtin, [i32, i64], |n: T| format!("{n:x}")).with(hexadecimal);
    let builtin = library
        .declare("toUnsignedString", "An integer taken as unsigned, in decimal or in a radix.")
        .example("toUnsignedString(-1)", "\"4294967295\"");
    for_types!(builtin, [i32, i64], |n: T| n.cast_unsigned().to_string());
    for_types!(builtin, [i32, i64], |n: T, base: i32| in_radix(n.cast_unsigned(), base));
}

fn array_text(cx: &mut Context, array: &Array, marks: [&str; 3]) -> Result<String> {
    cx.reserve::<u8>(array.len().saturating_mul(marks[1].len()))?;
    let mut out = String::new();
    write_list(&mut out, marks, array.iter(), |number, out| out.push_str(&java_text(number)));
    Ok(out)
}

fn matrix_text(cx: &mut Context, matrix: &Matrix, marks: [&str; 3], row_marks: [&str; 3]) -> Result<String> {
    cx.reserve::<u8>(matrix.cells().len().saturating_mul(marks[1].len() + row_marks.concat().len()))?;
    let mut out = String::new();
    write_list(&mut out, marks, 0..matrix.rows(), |row, out| {
        write_list(
            out,
            row_marks,
            (0..matrix.columns()).filter_map(|column| matrix.get(row, column)),
            |number, out| out.push_str(&java_text(number)),
        );
    });
    Ok(out)
}

fn hexadecimal(x: f64) -> String {
    if !x.is_finite() {
        return print::all_digits(x);
    }
    let text = printf::hexadecimal(x).replace("p+", "p");
    if text.contains('.') { text } else { text.replace('p', ".0p") }
}

fn unreadable(text: &str, what: &str) -> Error {
    Error::bad_value(format!("cannot read \"{}\" as {what}", excerpt(text)))
}

/// Reads an integer that must fit `T`.
fn read_integer<T: TryFrom<i128>>(text: &str, base: i32, what: &str) -> Result<T> {
    i128::from_str_radix(text, radix(base)?)
        .ok()
        .and_then(|n| n.try_into().ok())
        .ok_or_else(|| unreadable(text, what))
}

/// Declares a reader of a string; of a string and a radix; and of a part of a string, by its start and end, and a radix.
fn declare_reader<T: deferent_core::Element>(
    library: &mut Library,
    [name, help, example, result]: [&'static str; 4],
    read: fn(&str, i32) -> Result<T>,
) {
    library
        .declare(name, help)
        .example(example, result)
        .with(move |text: Text| read(&text, 10))
        .with(move |text: Text, base: i32| read(&text, base))
        .with(move |text: Text, start: i32, end: i32, base: i32| read(&substring(text, start, end)?, base));
}

fn declare_readers(library: &mut Library) {
    declare_reader::<i32>(
        library,
        [
            "parseInt",
            "The int in a string, in decimal or in a radix; or in the part from a start to an end.",
            "parseInt(\"ff\", 16)",
            "255",
        ],
        |text, base| read_integer(text, base, "an int"),
    );
    declare_reader::<i64>(
        library,
        ["parseLong", "As `parseInt`, for a long.", "parseLong(\"-12\")", "-12L"],
        |text, base| read_integer(text, base, "a long"),
    );
    declare_reader(
        library,
        [
            "parseUnsignedInt",
            "As `parseInt`, for a number up to 2^32 - 1, which gives its bits.",
            "parseUnsignedInt(\"4294967295\")",
            "-1",
        ],
        |text, base| read_integer(text, base, "an unsigned int").map(u32::cast_signed),
    );
    declare_reader(
        library,
        [
            "parseUnsignedLong",
            "As `parseLong`, for a number up to 2^64 - 1, which gives its bits.",
            "parseUnsignedLong(\"ffffffffffffffff\", 16)",
            "-1L",
        ],
        |text, base| read_integer(text, base, "an unsigned long").map(u64::cast_signed),
    );
    library
        .declare("parseDouble", "The double in a string.")
        .example("parseDouble(\" 7.8e2 \")", "780.0")
        .with(|text: Text| read_double(&text).ok_or_else(|| unreadable(&text, "a double")));
    library
        .declare(
            "decode",
            "The long in a string: hexadecimal after `0x` or `#`, octal after `0`, and otherwise decimal.",
        )
        .example("decode(\"#ff\")", "255L")
        .with(decode);
    library
        .declare("valueOf", "A value as it prints; or, given a string and a radix, the long in it.")
        .example("valueOf({1, 2})", "\"{1, 2}\"")
        .with(|cx: &mut Context, value: Value| print::charged(cx, &value))
        .with(|text: Text, base: i32| read_integer::<i64>(&text, base, "a long"))
        .giving(Kind::One(Item::Long));
}

fn read_double(text: &str) -> Option<f64> {
    let text = text.trim_matches(|c| c <= ' ');
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_word = matches!(unsigned, "NaN" | "Infinity");
    let is_digits = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text).parse().ok().filter(|_| is_word || is_digits)
}

fn decode(text: Text) -> Result<i64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let prefixed = [("0x", 16), ("0X", 16), ("#", 16), ("0", 8)].into_iter().find_map(|(prefix, base)| {
        Some((unsigned.strip_prefix(prefix).filter(|digits| !digits.is_empty())?, base))
    });
    let (digits, base) = prefixed.unwrap_or((unsigned, 10));
    let sign = if text.starts_with('-') { "-" } else { "+" };
    read_integer(&format!("{sign}{digits}"), base, "a long").map_err(|_| unreadable(&text, "a long"))
}

fn format(cx: &mut Context, template: Text, values: Arc<Array>) -> Result<String> {
    let (mut out, mut rest, mut values) = (String::new(), &*template, values.iter());
    while let Some((plain, after)) = rest.split_once('%') {
        out.push_str(plain);
        let (options, after) =
            after.split_at(after.find(|c: char| c != '-' && !c.is_ascii_digit()).unwrap_or(after.len()));
        let width = if options.is_empty() { Some(0) } else { options.parse::<i32>().ok() };
        match (after.chars().next(), width) {
            (Some('%'), _) => out.push('%'),
            (Some('n'), _) => out.push('\n'),
            (Some('s'), Some(width)) => {
                let too_few = || Error::bad_value("the format has more `%s` than there are values");
                let text = print::charged(cx, &values.next().ok_or_else(too_few)?)?;
                let blanks = (width.unsigned_abs() as usize).saturating_sub(text.chars().count());
                // The padding is made and then copied, and the result's room may double as it grows.
                cx.reserve::<[u8; 2]>(out.len() + text.len() + blanks)?;
                let padding = " ".repeat(blanks);
                out.extend(if width < 0 { [text, padding] } else { [padding, text] });
            }
            _ => {
                return Err(Error::bad_value(format!(
                    "cannot follow the format at `%{options}{}`",
                    excerpt(after)
                ))
                .with_help("only `%s`, `%n` and `%%` are known"));
            }
        }
        rest = &after[1..];
    }
    Ok(out + rest)
}
