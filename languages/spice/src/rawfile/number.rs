//! Numbers as simulators print them.

use super::word::LONGEST_WORD;

/// How Microsoft's C libraries start what others print as `inf` and `nan`.
const NOT_FINITE: [(&str, f64); 5] = [
    ("1.#INF", f64::INFINITY),
    ("1.#IND", f64::NAN),
    ("1.#QNAN", f64::NAN),
    ("1.#SNAN", f64::NAN),
    ("nan(", f64::NAN),
];

pub(super) fn parse(word: &[u8]) -> Option<f64> {
    let text = str::from_utf8(word).ok().filter(|text| text.len() < LONGEST_WORD)?;
    text.parse().ok().or_else(|| {
        let (_, value) = NOT_FINITE.iter().find(|(start, _)| unsigned(word).starts_with(start.as_bytes()))?;
        Some(if text.starts_with('-') { -value } else { *value })
    })
}

/// Whether [`parse`] takes `word`. For the usual forms this is several times as quick.
#[inline(always)]
pub(super) fn is_valid(word: &[u8]) -> bool {
    (word.len() < LONGEST_WORD && is_plain(word)) || parse(word).is_some()
}

/// Whether `word` is `[sign] digits [. [digits]] [e [sign] digits]`.
#[inline(always)]
fn is_plain(word: &[u8]) -> bool {
    let whole = unsigned(word);
    let rest = match after_digits(whole) {
        rest if rest.len() == whole.len() => return false,
        [b'.', fraction @ ..] => after_many_digits(fraction),
        rest => rest,
    };
    match rest {
        [b'e' | b'E', exponent @ ..] => {
            let digits = unsigned(exponent);
            !digits.is_empty() && after_digits(digits).is_empty()
        }
        rest => rest.is_empty(),
    }
}

#[inline(always)]
pub(super) fn unsigned(word: &[u8]) -> &[u8] {
    &word[usize::from(matches!(word.first(), Some(b'+' | b'-')))..]
}

#[inline(always)]
fn after_digits(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| byte.is_ascii_digit()).count()..]
}

/// [`after_digits`], eight bytes at a time.
#[inline(always)]
fn after_many_digits(mut text: &[u8]) -> &[u8] {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    while let Some((&eight, rest)) = text.split_first_chunk() {
        let values = u64::from_le_bytes(eight) ^ (ONES * u64::from(b'0'));
        let over_nine = (values.wrapping_add(ONES * (128 - 10)) | values) & (ONES << 7);
        if over_nine != 0 {
            return &text[over_nine.trailing_zeros() as usize / 8..];
        }
        text = rest;
    }
    after_digits(text)
}

/// The index of a point.
#[inline]
pub(super) fn parse_index(word: &[u8]) -> Option<u64> {
    const MOST_DIGITS: usize = 18;
    if !(1..=MOST_DIGITS).contains(&word.len()) {
        return None;
    }
    word.iter().try_fold(0, |index, byte| byte.is_ascii_digit().then(|| index * 10 + u64::from(byte - b'0')))
}
