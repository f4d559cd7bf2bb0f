//! Taking JSON apart without building a tree. Only [`object`] checks its text: the rest take parts of that.

use std::borrow::Cow;

use deferent_core::excerpt;
use serde_json::value::RawValue;

/// The object on a line, or `None` if the line is blank.
pub fn object(line: &[u8]) -> Result<Option<&str>, String> {
    let line =
        str::from_utf8(line).map_err(|_| "the line is not UTF-8 text, and no `--encoding` is given")?;
    // Files that were joined may each have brought a byte-order mark.
    let line = line.trim_start_matches('\u{feff}');
    if line.trim().is_empty() {
        return Ok(None);
    }
    match serde_json::from_str::<&RawValue>(line).map(RawValue::get) {
        Ok(object) if object.starts_with('{') => Ok(Some(object)),
        Ok(other) => Err(format!("the line holds `{}`, which is not a JSON object", excerpt(other))),
        Err(error) if error.is_eof() => Err("the line ends in the middle of a JSON value".to_owned()),
        Err(error) if is_bare_word(line, error.column()) => {
            Err("the line is not JSON: NaN and Infinity need quotes around them".to_owned())
        }
        Err(error) => {
            let text = error.to_string();
            let cause = text.split(" at line ").next().unwrap_or_default();
            Err(format!("the line is not JSON: {cause} at byte {}", error.column()))
        }
    }
}

/// Python writes the numbers that JSON lacks without quotes. `column` counts from 1.
fn is_bare_word(line: &str, column: usize) -> bool {
    line.get(column.saturating_sub(1)..)
        .is_some_and(|rest| rest.starts_with("NaN") || rest.starts_with("Infinity"))
}

/// The items of a list; or the keys and values of an object, in turn.
pub fn items(container: &str) -> impl Iterator<Item = &str> {
    let mut rest = &container[1..container.len() - 1];
    std::iter::from_fn(move || {
        let (item, after) = rest.split_at(item_length(rest.as_bytes()));
        rest = after.get(1..).unwrap_or_default();
        Some(item.trim_ascii()).filter(|item| !item.is_empty())
    })
}

/// The members of an object. A key that is not Unicode keeps its escapes.
pub fn members(object: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> {
    let mut items = items(object);
    std::iter::from_fn(move || {
        let (key, value) = (items.next()?, items.next()?);
        Some((string(key).unwrap_or(Cow::Borrowed(&key[1..key.len() - 1])), value))
    })
}

fn item_length(bytes: &[u8]) -> usize {
    let (mut position, mut depth) = (0, 0_usize);
    while let Some(byte) = bytes.get(position) {
        match byte {
            b',' | b':' if depth == 0 => break,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            b'"' => {
                position += 1;
                while bytes[position] != b'"' {
                    position += if bytes[position] == b'\\' { 2 } else { 1 };
                }
            }
            _ => {}
        }
        position += 1;
    }
    position
}

/// The text of a string. `None` for any other value, and for half of a surrogate pair.
pub fn string(value: &str) -> Option<Cow<'_, str>> {
    let inner = value.strip_prefix('"')?.strip_suffix('"')?;
    if inner.contains('\\') { serde_json::from_str(value).ok().map(Cow::Owned) } else { Some(inner.into()) }
}

/// The numbers that JSON lacks, which are written as strings.
pub fn non_finite(value: &str) -> Option<f64> {
    match value {
        "\"NaN\"" => Some(f64::NAN),
        "\"Infinity\"" => Some(f64::INFINITY),
        "\"-Infinity\"" => Some(f64::NEG_INFINITY),
        _ => None,
    }
}

pub fn is_number(value: &str) -> bool {
    matches!(value.as_bytes(), [b'-' | b'0'..=b'9', ..])
}
