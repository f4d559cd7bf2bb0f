//! Names and strings, read and written.

use std::borrow::Cow;

use super::token::Token;

pub(super) fn keyword(word: &str) -> Option<Token> {
    match word {
        "function" => Some(Token::Function),
        "true" | "True" | "TRUE" => Some(Token::Literal(true.into())),
        "false" | "False" | "FALSE" => Some(Token::Literal(false.into())),
        _ => None,
    }
}

pub(super) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(super) fn name_len(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '@'));
        match rest.strip_prefix("::") {
            Some(after) => rest = after,
            None => return text.len() - rest.len(),
        }
    }
}

/// Whether `text` would be read as one name.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && name_len(text) == text.len() && keyword(text).is_none()
}

/// The character that the text after a backslash stands for, and how long that text is.
pub(crate) fn unescape(text: &str) -> Option<(char, usize)> {
    const NAMED: [(u8, char); 8] = [
        (b'n', '\n'),
        (b't', '\t'),
        (b'b', '\u{8}'),
        (b'r', '\r'),
        (b'f', '\u{c}'),
        (b'\\', '\\'),
        (b'\'', '\''),
        (b'"', '"'),
    ];
    let first = *text.as_bytes().first()?;
    if let Some(&(_, character)) = NAMED.iter().find(|&&(letter, _)| letter == first) {
        return Some((character, 1));
    }
    let most_digits = if first <= b'3' { 3 } else { 2 };
    let len = text.bytes().take(most_digits).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
    Some((u8::from_str_radix(&text[..len], 8).ok()?.into(), len))
}

pub(crate) fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for character in text.chars() {
        match character {
            '\\' => out.push_str("\\\\"),
            '"' => out.push_str("\\\""),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\u{8}' => out.push_str("\\b"),
            '\r' => out.push_str("\\r"),
            _ => out.push(character),
        }
    }
    out + "\""
}

/// A label, in quotes unless it is a name.
pub(crate) fn label(text: &str) -> Cow<'_, str> {
    if is_name(text) { text.into() } else { quoted(text).into() }
}
