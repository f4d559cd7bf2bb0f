//! A quick way past numbers in text. Most simulators print all of them in one form, as `%.15e` does,
//! so a number can be checked and passed in one comparison with an earlier one.

use super::number;
use super::word::is_separator;

/// The longest number that has a shape, with the separator after it.
const WIDTH: usize = 32;

/// Where a number has its digits, its point and its exponent. Its sign is no part of that.
pub(super) struct Shape {
    len: usize,
    // A byte fits its position if `(byte - lowest) & mask <= span`.
    lowest: [u8; WIDTH],
    mask: [u8; WIDTH],
    span: [u8; WIDTH],
}

impl Shape {
    /// The shape of a valid number, if it has an exponent.
    pub fn of(word: &[u8]) -> Option<Self> {
        let word = number::unsigned(word);
        if word.len() >= WIDTH || !word.iter().any(|byte| matches!(byte, b'e' | b'E')) {
            return None;
        }
        let mut shape = Self { len: word.len(), lowest: [0; WIDTH], mask: [0; WIDTH], span: [0; WIDTH] };
        for (i, &byte) in word.iter().enumerate() {
            (shape.lowest[i], shape.mask[i], shape.span[i]) = match byte {
                b'0'..=b'9' => (b'0', u8::MAX, 9),
                b'+' | b'-' => (b'+', !(b'-' - b'+'), 0),
                b'.' | b'e' | b'E' => (byte, u8::MAX, 0),
                _ => return None,
            };
        }
        Some(shape)
    }

    /// The length of such a number, without its sign.
    pub fn width(&self) -> usize {
        self.len
    }

    /// How many numbers of this shape start `text`, up to `most`, and the bytes that they take.
    #[inline]
    pub fn leading(&self, text: &[u8], most: u64) -> (u64, usize) {
        let (mut count, mut end) = (0, 0);
        while count < most {
            let mut start = end;
            while text.get(start).copied().is_some_and(is_separator) {
                start += 1;
            }
            start += usize::from(text.get(start) == Some(&b'-'));
            if !text[start..].first_chunk().is_some_and(|bytes| self.fits(bytes)) {
                break;
            }
            (count, end) = (count + 1, start + self.len);
        }
        (count, end)
    }

    /// The loop has no early exit, so that it becomes a few vector instructions.
    #[inline]
    fn fits(&self, bytes: &[u8; WIDTH]) -> bool {
        let excess =
            |i: usize| (bytes[i].wrapping_sub(self.lowest[i]) & self.mask[i]).saturating_sub(self.span[i]);
        let excess: [u8; WIDTH] = std::array::from_fn(excess);
        excess == [0; WIDTH] && is_separator(bytes[self.len])
    }
}
