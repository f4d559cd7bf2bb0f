//! Numbers, with their scale suffixes and units.

use super::Cursor;
use crate::unit::Unit;

/// Each suffix, its power of ten, and any further factor. Of two that start alike, the longer comes first.
pub(crate) const SUFFIXES: [(&str, i64, f64); 11] = [
    ("t", 12, 1.0),
    ("g", 9, 1.0),
    ("meg", 6, 1.0),
    ("k", 3, 1.0),
    ("mil", -6, 25.4),
    ("m", -3, 1.0),
    ("u", -6, 1.0),
    ("n", -9, 1.0),
    ("p", -12, 1.0),
    ("f", -15, 1.0),
    ("a", -18, 1.0),
];

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

impl Cursor<'_> {
    /// Takes a number with no sign, if one is next.
    pub fn number(&mut self) -> Option<(f64, Unit)> {
        let text = self.rest();
        let after_whole = text.trim_start_matches(is_digit);
        let rest = after_whole
            .strip_prefix('.')
            .map_or(after_whole, |fraction| fraction.trim_start_matches(is_digit));
        let digits = Some(&text[..text.len() - rest.len()]).filter(|digits| digits.contains(is_digit))?;
        let (exponent, rest) = exponent(rest);
        let suffix = SUFFIXES.iter().find(|(suffix, ..)| {
            rest.get(..suffix.len()).is_some_and(|start| start.eq_ignore_ascii_case(suffix))
        });
        let (suffix, power, factor) = suffix.copied().unwrap_or(("", 0, 1.0));
        let rest = &rest[suffix.len()..];
        let unit = &rest[..unit_len(rest)];
        // A suffix shifts the exponent, so that `0.4m` is rounded once, as `0.0004` is.
        let number: f64 = format!("{digits}e{}", exponent.saturating_add(power)).parse().ok()?;
        self.take(text.len() - rest.len() + unit.len());
        Some((number * factor, Unit::of_symbols(unit).unwrap_or_default()))
    }
}

/// The exponent that `text` starts with, and the text after it.
fn exponent(text: &str) -> (i64, &str) {
    let Some(signed) = text.strip_prefix(['e', 'E', 'd', 'D']) else { return (0, text) };
    let digits =
        signed.strip_prefix(['+', '-']).filter(|digits| digits.starts_with(is_digit)).unwrap_or(signed);
    let rest = digits.trim_start_matches(is_digit);
    let size = digits[..digits.len() - rest.len()]
        .bytes()
        .fold(0_i64, |size, digit| size.saturating_mul(10).saturating_add((digit - b'0').into()));
    (if signed.starts_with('-') { -size } else { size }, rest)
}

fn unit_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    let belongs = |at: usize| match bytes[at] {
        b'0'..=b'9' => at > 0 && bytes[at - 1].is_ascii_alphanumeric(),
        byte => byte.is_ascii_alphabetic() || b"_#".contains(&byte),
    };
    (0..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}
