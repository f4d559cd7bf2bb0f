//! Users' text in the cells of a CSV file.

use std::borrow::Cow;

/// Whether a spreadsheet would take a cell for a formula. A number with a sign is none.
pub fn is_formula(text: &[u8]) -> bool {
    let is_digit = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b',' | b'e' | b'E' | b'+' | b'-' | b'%');
    let is_number = |rest: &[u8]| {
        let has_inner_sign =
            rest.windows(2).any(|pair| matches!(pair[1], b'+' | b'-') && !matches!(pair[0], b'e' | b'E'));
        [&b"infinity"[..], b"inf", b"nan"].iter().any(|word| rest.eq_ignore_ascii_case(word))
            || (rest.iter().all(is_digit)
                && !rest.starts_with(b"e")
                && !rest.starts_with(b"E")
                && !has_inner_sign)
    };
    match text.trim_ascii() {
        [b'=' | b'@', _, ..] => true,
        [b'+' | b'-', rest @ ..] => !is_number(rest),
        _ => false,
    }
}

/// The text as a cell: with `'` in front if it is a formula, and in quotes if it needs them.
pub fn cell(text: &str) -> Cow<'_, str> {
    let text = if is_formula(text.as_bytes()) { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) };
    // Some spreadsheets also split at tabs and semicolons, which could start a cell with a formula.
    if text.is_empty() || text.contains([',', '"', '\n', '\r', '\t', ';']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
