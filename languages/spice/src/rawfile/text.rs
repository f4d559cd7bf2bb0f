//! The numbers after `Values:`. A point is its index and then a word for each real number.

use deferent_core::{Complex, Error, Result, excerpt};

use super::account::Allowance;
use super::cursor::Cursor;
use super::dialect::Format;
use super::file::RawFile;
use super::header::{self, Header};
use super::number;
use super::shape::Shape;

/// Where the values of one variable lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// The offset of the first point.
    start: u64,
    /// How many real numbers of a point come before this variable.
    numbers_before: u64,
    numbers_per_point: u64,
}

/// Checks the data at the cursor, and moves past them. Gives the number of whole points, and the place of each variable.
pub(super) fn survey(
    cursor: &mut Cursor,
    allowance: &mut Allowance,
    header: &Header,
    formats: &[Format],
) -> Result<(u64, Vec<Place>)> {
    let start = cursor.offset();
    let numbers: u64 = formats.iter().map(|format| format.words()).sum();
    let mut scan =
        Scan { cursor, promised: header.points, points: 0, next_index: None, last_width: 0, shape: None };
    while Some(scan.points) != header.points && scan.index()? && scan.numbers(numbers, allowance)? {
        allowance.account.charge(numbers as usize)?;
        scan.points += 1;
    }
    let places = formats.iter().scan(0, |next, format| {
        let numbers_before = std::mem::replace(next, *next + format.words());
        Some(Place { start, numbers_before, numbers_per_point: numbers })
    });
    Ok((scan.points, places.collect()))
}

struct Scan<'c, 'f> {
    cursor: &'c mut Cursor<'f>,
    promised: Option<u64>,
    /// How many have been whole so far.
    points: u64,
    next_index: Option<u64>,
    /// The length of the last number, without its sign.
    last_width: usize,
    shape: Option<Shape>,
}

impl Scan<'_, '_> {
    /// Reads the index of a point, if one follows. The indices show up a value too many or too few.
    fn index(&mut self) -> Result<bool> {
        if self.promised.is_none() {
            let ahead = self.cursor.skip_separators()?;
            if header::opens_header(ahead) || header::is_cut_opening(ahead) {
                return Ok(false);
            }
        }
        let word = self.cursor.word()?;
        let (index, len) = (number::parse_index(word), word.len());
        // The runs of a stepped simulation may each count from 0.
        match index.filter(|&index| index == 0 || self.next_index.is_none_or(|next| next == index)) {
            Some(index) => self.next_index = Some(index + 1),
            None if self.cursor.is_at_end() => return Ok(false),
            None => {
                let expected = format!("the index of point {}", self.next_index.unwrap_or(0));
                return Err(unexpected(self.cursor, len, &expected));
            }
        }
        Ok(true)
    }

    /// Checks the numbers of a point, and tells whether they are all there.
    fn numbers(&mut self, count: u64, allowance: &mut Allowance) -> Result<bool> {
        let mut left = count - self.pass_alike(count);
        while left > 0 {
            let word = self.cursor.word()?;
            let (is_valid, len, width) = (number::is_valid(word), word.len(), number::unsigned(word).len());
            if is_valid && self.shape.is_none() && self.points == 0 {
                self.shape = Shape::of(word);
            }
            if self.cursor.is_at_end() {
                return Ok(is_valid && left == 1 && self.trusts_last_number(width, allowance));
            } else if !is_valid {
                return Err(unexpected(self.cursor, len, "a number"));
            }
            self.last_width = width;
            left -= 1 + self.pass_alike(left - 1);
        }
        Ok(true)
    }

    /// Moves past as many as `most` numbers of the usual shape, and tells how many.
    #[inline]
    fn pass_alike(&mut self, most: u64) -> u64 {
        let Some(shape) = &self.shape else { return 0 };
        let count = self.cursor.pass_numbers(shape, most);
        if count > 0 {
            self.last_width = shape.width();
        }
        count
    }

    /// A number with nothing after it may have lost digits. It is kept only if it completes the plot,
    /// and is not shorter than numbers that seem to be printed to a fixed width.
    fn trusts_last_number(&self, width: usize, allowance: &mut Allowance) -> bool {
        const FIXED_WIDTH: usize = "1.000000e+00".len();
        let is_short = self.last_width >= FIXED_WIDTH && width < self.last_width;
        let is_trusted = self.promised == Some(self.points + 1) && !is_short;
        if is_trusted {
            let cause = "no line break follows the last number, so it may be cut short";
            allowance.account.warn(self.cursor.file.warning(cause));
        }
        is_trusted
    }
}

/// The error for the word just read, whose length is `len`.
#[cold]
fn unexpected(cursor: &mut Cursor, len: usize, expected: &str) -> Error {
    let offset = cursor.offset_of_word(len);
    cursor.seek(offset);
    let found = match cursor.word() {
        Ok(word) if header::opens_header(word) => "the start of another plot".into(),
        Ok([]) => "the end of the file".into(),
        Ok([byte, ..]) if byte.is_ascii_control() => format!("the byte {byte:#04x}"),
        Ok(word) => format!("`{}`", excerpt(&String::from_utf8_lossy(word))),
        Err(error) => return error,
    };
    cursor.damage(offset, format_args!("expected {expected} but found {found}"))
}

impl Place {
    pub fn visit(
        self,
        file: &RawFile,
        format: Format,
        len: usize,
        mut take: impl FnMut(Complex),
    ) -> Result<()> {
        let mut cursor = Cursor::new(file);
        cursor.seek(self.start);
        cursor.word()?;
        let shape = Shape::of(cursor.word()?);
        cursor.seek(self.start);
        let after = self.numbers_per_point - self.numbers_before - format.words();
        for _ in 0..len {
            cursor.word()?;
            skip(&mut cursor, shape.as_ref(), self.numbers_before)?;
            let re = next_number(&mut cursor)?;
            let im = if format == Format::Complex { next_number(&mut cursor)? } else { 0.0 };
            take(Complex::new(re, im));
            skip(&mut cursor, shape.as_ref(), after)?;
        }
        Ok(())
    }
}

#[inline]
fn skip(cursor: &mut Cursor, shape: Option<&Shape>, mut numbers: u64) -> Result<()> {
    loop {
        numbers -= shape.map_or(0, |shape| cursor.pass_numbers(shape, numbers));
        if numbers == 0 {
            return Ok(());
        }
        cursor.word()?;
        numbers -= 1;
    }
}

#[inline]
fn next_number(cursor: &mut Cursor) -> Result<f64> {
    let word = cursor.word()?;
    let len = word.len();
    number::parse(word).ok_or_else(|| {
        unexpected(cursor, len, "a number").with_help("the file has changed since it was loaded")
    })
}
