//! Numeric literals.

use deferent_core::{Complex, Value};

use super::token::{Integer, Suffix, TOO_LARGE, Token};

/// A message, and the length of the text that it is about.
type Fault = (&'static str, usize);

/// Reads the number that `text` starts with, and gives its length.
#[inline(always)]
pub(super) fn scan(text: &str) -> Result<(Token, usize), Fault> {
    let digits_end = |from: usize, radix| {
        from + text.as_bytes()[from..].iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count()
    };
    if matches!(text.as_bytes(), [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit()) {
        return integer(text, 2..digits_end(2, 16), 16);
    }
    let whole_end = digits_end(0, 10);
    // Each optional part counts only if a digit follows its marks: `1.foo()` is a method call.
    let extended = |end: usize, marks: usize| {
        Some(digits_end(end + marks, 10)).filter(|&new| new > end + marks).unwrap_or(end)
    };
    let mut end = if text[whole_end..].starts_with('.') { extended(whole_end, 1) } else { whole_end };
    if text[end..].starts_with(['e', 'E']) {
        end = extended(end, 1 + usize::from(text[end + 1..].starts_with(['+', '-'])));
    }
    let digits = &text[..end];
    let (value, suffix_len) = match text.as_bytes().get(end) {
        Some(b'f' | b'F') => (digits.parse().map(Value::Float), 1),
        Some(b'd' | b'D') => (digits.parse().map(Value::Double), 1),
        Some(b'i' | b'j') => (digits.parse().map(|im| Value::Complex(Complex::new(0.0, im))), 1),
        _ if end > whole_end => (digits.parse().map(Value::Double), 0),
        _ => return integer(text, 0..end, if text.starts_with('0') { 8 } else { 10 }),
    };
    Ok((Token::Literal(value.map_err(|_| ("this is not a number", end))?), end + suffix_len))
}

fn integer(text: &str, digits: std::ops::Range<usize>, radix: u32) -> Result<(Token, usize), Fault> {
    let (suffix, suffix_len) = match text.as_bytes()[digits.end..] {
        [b'l' | b'L', ..] => (Suffix::Long, 1),
        [b's' | b'S', ..] => (Suffix::Short, 1),
        [b'u' | b'U', b'b' | b'B', ..] => (Suffix::Byte, 2),
        _ => (Suffix::None, 0),
    };
    let len = digits.end + suffix_len;
    let magnitude = u64::from_str_radix(&text[digits], radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::InvalidDigit => {
            ("a number that starts with 0 is octal, and has no digit 8 or 9", len)
        }
        _ => (TOO_LARGE, len),
    })?;
    Ok((Token::Integer(Integer { magnitude, suffix }), len))
}
