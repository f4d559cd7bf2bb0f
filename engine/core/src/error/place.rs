//! Where a fault lies.

use std::ops::Range;

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`. [`Limits`](crate::Limits) keeps sources below 4 GiB.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span as a range, to slice the source with.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A file's text, or a piece of it that had to be decoded, such as an XML attribute.
#[derive(Debug)]
pub struct Source {
    /// The file, as it is shown to the user.
    pub file: String,
    /// The text.
    pub text: String,
    /// The line of the file that the text starts on, counted from 1.
    pub first_line: usize,
}
