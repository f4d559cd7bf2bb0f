//! The cells of CSV and TSV: numbers, quoting, and the guard against spreadsheet formulas.

use arrow_array::cast::AsArray;
use arrow_array::{Array, StringArray};
use arrow_buffer::BooleanBuffer;
use arrow_schema::DataType;
use deferent_core::csv::is_formula;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub delimiter: u8,
    /// Whether text that a spreadsheet would run gets a `'` in front.
    pub guards: bool,
}

impl Dialect {
    /// Some spreadsheets also split CSV at tabs and semicolons, which could start a cell with a formula.
    fn has_special(self, bytes: &[u8]) -> bool {
        let other = if self.delimiter == b',' { b';' } else { self.delimiter };
        has_any(bytes, [self.delimiter, other, b'"', b'\n', b'\r', b'\t'])
    }

    /// Writes any text. Returns whether it had to be guarded.
    pub fn write_text(self, text: &[u8], out: &mut Vec<u8>) -> bool {
        let is_guarded = self.guards && is_formula(text);
        // Bare, empty text would be a null, and many readers would trim the spaces.
        let is_quoted = matches!(text, [] | [b' ', ..] | [.., b' ']) || self.has_special(text);
        out.extend(is_quoted.then_some(b'"'));
        out.extend(is_guarded.then_some(b'\''));
        let mut start = 0;
        for quote in memchr::memchr_iter(b'"', if is_quoted { text } else { &[] }) {
            // The next part starts with the same quote, which doubles it.
            out.extend_from_slice(&text[start..=quote]);
            start = quote;
        }
        out.extend_from_slice(&text[start..]);
        out.extend(is_quoted.then_some(b'"'));
        is_guarded
    }
}

/// Has no branch within a block, so that it compiles to vector instructions.
fn has_any<const N: usize>(bytes: &[u8], wanted: [u8; N]) -> bool {
    let is_wanted = |byte: u8| wanted.iter().fold(false, |found, &wanted| found | (byte == wanted));
    bytes.chunks(1024).any(|block| block.iter().fold(false, |found, &byte| found | is_wanted(byte)))
}

/// A column, in one of the few types that are written directly.
pub enum Cells<'a> {
    Text(Texts<'a>),
    Double(&'a [f64]),
    Float(&'a [f32]),
    Long(&'a [i64]),
    Boolean(&'a BooleanBuffer),
}

impl<'a> Cells<'a> {
    pub fn new(array: &'a dyn Array, dialect: Dialect) -> Self {
        use arrow_array::types::{Float32Type, Float64Type, Int64Type};
        match array.data_type() {
            DataType::Float64 => Self::Double(array.as_primitive::<Float64Type>().values()),
            DataType::Float32 => Self::Float(array.as_primitive::<Float32Type>().values()),
            DataType::Int64 => Self::Long(array.as_primitive::<Int64Type>().values()),
            DataType::Boolean => Self::Boolean(array.as_boolean().values()),
            _ => Self::Text(Texts::new(array.as_string(), dialect)),
        }
    }

    /// About how many bytes the cells take, with their delimiters.
    pub fn size(&self, rows: usize) -> usize {
        match self {
            Self::Text(texts) => (texts.offsets[rows] - texts.offsets[0]) as usize + rows * 2,
            Self::Boolean(_) => rows * 6,
            _ => rows * 20,
        }
    }

    /// Returns whether the cell had to be guarded.
    #[inline]
    pub fn write(&self, row: usize, out: &mut Vec<u8>) -> bool {
        match self {
            Self::Text(texts) => return texts.write(row, out),
            Self::Double(values) => write_real(values[row], "", out),
            Self::Float(values) => write_real(values[row], "", out),
            Self::Long(values) => out.extend_from_slice(itoa::Buffer::new().format(values[row]).as_bytes()),
            Self::Boolean(values) if values.value(row) => out.extend_from_slice(b"true"),
            Self::Boolean(_) => out.extend_from_slice(b"false"),
        }
        false
    }
}

/// The shortest form that reads back as the same number, or a word between `quote`s.
#[inline]
pub fn write_real<F: zmij::Float + Into<f64>>(value: F, quote: &str, out: &mut Vec<u8>) {
    let word = match value.into() {
        wide if wide.is_finite() => {
            return out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
        }
        f64::INFINITY => "Infinity",
        f64::NEG_INFINITY => "-Infinity",
        _ => "NaN",
    };
    out.extend([quote, word, quote].into_iter().flat_map(str::bytes));
}

pub struct Texts<'a> {
    offsets: &'a [i32],
    bytes: &'a [u8],
    dialect: Dialect,
    /// Whether any cell has a byte that needs quotes. If none has, the ends of a cell tell all.
    has_special: bool,
}

impl<'a> Texts<'a> {
    fn new(array: &'a StringArray, dialect: Dialect) -> Self {
        let (offsets, bytes) = (array.value_offsets(), array.value_data());
        let used = &bytes[offsets[0] as usize..offsets[array.len()] as usize];
        Self { offsets, bytes, dialect, has_special: dialect.has_special(used) }
    }

    #[inline]
    fn write(&self, row: usize, out: &mut Vec<u8>) -> bool {
        let rest = &self.bytes[self.offsets[row] as usize..];
        let text = &rest[..(self.offsets[row + 1] - self.offsets[row]) as usize];
        if !has_plain_ends(text) || (self.has_special && self.dialect.has_special(text)) {
            return self.dialect.write_text(text, out);
        }
        match rest.first_chunk::<32>() {
            // A copy of a fixed size is two instructions, where one of any size is a call.
            Some(block) if text.len() <= block.len() => {
                let end = out.len() + text.len();
                out.extend_from_slice(block);
                out.truncate(end);
            }
            _ => out.extend_from_slice(text),
        }
        false
    }
}

#[inline]
fn has_plain_ends(text: &[u8]) -> bool {
    match text {
        [] | [..=b' ' | b'=' | b'@' | b'+', ..] | [.., b' '] => false,
        [b'-', rest @ ..] => rest.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')),
        _ => true,
    }
}
