//! Turns a column of text into numbers or booleans.

use std::sync::Arc;

use arrow_array::builder::StringBuilder;
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, Float64Array, Int32Array, Int64Array, StringArray};
use arrow_buffer::{BooleanBufferBuilder, NullBuffer};
use arrow_schema::DataType;
use deferent_core::{Error, excerpt};

use super::number::{Decimal, Misfit, is_lossless, short};
use crate::source::Conversion;
use crate::{ColumnType, Fault};

/// How to read the cells of one column.
#[derive(Clone)]
pub struct Parser {
    pub column: String,
    pub to: ColumnType,
    pub decimal: Decimal,
    /// Whether a number that a double would change is refused.
    pub must_be_lossless: bool,
}

impl Parser {
    pub fn conversion(self) -> Option<Conversion> {
        let to = self.to.data_type();
        (to != DataType::Utf8).then(|| Conversion { to, apply: Arc::new(move |cells| self.convert(cells)) })
    }

    fn convert(&self, array: &ArrayRef) -> (ArrayRef, Vec<Fault>) {
        let (cells, decimal) = (array.as_string(), self.decimal);
        let (plain, mut faults) = (&mut String::new(), Vec::new());
        let array: ArrayRef = match self.to {
            ColumnType::Double => {
                let (values, nulls) = self.doubles(cells, &mut faults);
                Arc::new(Float64Array::new(values.into(), nulls))
            }
            ColumnType::Long => {
                let (values, nulls) =
                    self.each(cells, &mut faults, |_| None, |cell| decimal.integer(cell, plain));
                Arc::new(Int64Array::new(values.into(), nulls))
            }
            ColumnType::Int => {
                let (values, nulls) =
                    self.each(cells, &mut faults, |_| None, |cell| decimal.integer(cell, plain));
                Arc::new(Int32Array::new(values.into(), nulls))
            }
            ColumnType::Boolean => {
                let (values, nulls) =
                    self.each(cells, &mut faults, |_| None, |cell| boolean(cell).ok_or(Misfit::Form));
                Arc::new(BooleanArray::new(values.into(), nulls))
            }
            ColumnType::String => array.clone(),
        };
        (array, faults)
    }

    fn doubles(&self, cells: &StringArray, faults: &mut Vec<Fault>) -> (Vec<f64>, Option<NullBuffer>) {
        let (text, mark, plain) = (cells.value_data(), self.decimal.sure_mark(), &mut String::new());
        let quick = |[start, end]: [usize; 2]| {
            // All that so short a number can lose is a leading zero.
            let is_padded =
                || matches!(text[start..end], [b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..]);
            short(&text[start..], end - start, mark).filter(|_| !(self.must_be_lossless && is_padded()))
        };
        self.each(cells, faults, quick, |cell| match self.decimal.double(cell, plain)? {
            value if self.must_be_lossless && !is_lossless(cell, value) => Err(Misfit::Lossy),
            value => Ok(value),
        })
    }

    /// Reads each cell by `quick`, which is given its bounds, or failing that by `parse`.
    fn each<T: Default + Clone>(
        &self,
        cells: &StringArray,
        faults: &mut Vec<Fault>,
        quick: impl Fn([usize; 2]) -> Option<T>,
        mut parse: impl FnMut(&str) -> Result<T, Misfit>,
    ) -> (Vec<T>, Option<NullBuffer>) {
        let (mut values, mut spoiled) = (vec![T::default(); cells.len()], Vec::new());
        for (row, (value, bounds)) in values.iter_mut().zip(cells.value_offsets().windows(2)).enumerate() {
            if let Some(found) = quick([bounds[0] as usize, bounds[1] as usize]) {
                *value = found;
            } else if cells.is_valid(row) {
                let cell = cells.value(row);
                match parse(cell) {
                    Ok(found) => *value = found,
                    Err(misfit) => {
                        // Quoted spaces are as empty as bare ones.
                        let error = (!cell.trim().is_empty()).then(|| self.error(cell, misfit));
                        faults.extend(error.map(|error| Fault { row, error }));
                        spoiled.push(row);
                    }
                }
            }
        }
        (values, with_nulls_at(cells, &spoiled))
    }

    #[cold]
    fn error(&self, cell: &str, misfit: Misfit) -> Error {
        let retype = |to: &str| match format!("{}={to}", self.column) {
            flag if flag.chars().all(|c| c.is_alphanumeric() || "_=".contains(c)) => {
                format!("`--type {flag}`")
            }
            flag => format!("`--type '{flag}'`"),
        };
        let as_text = format!("{} keeps the column as text", retype("string"));
        let marks = "`--decimal .` reads 1,234.5 and `--decimal ,` reads 1.234,5".to_owned();
        let (cause, help) = match misfit {
            Misfit::Form if self.to == ColumnType::Boolean => ("is neither true nor false", as_text),
            Misfit::Form => ("is not a number", as_text),
            Misfit::Ambiguous => ("is ambiguous: its mark may group thousands or start the decimals", marks),
            Misfit::OtherMark => {
                ("does not have the decimal mark of this file", format!("{marks}; {as_text}"))
            }
            Misfit::Fraction => {
                ("is not written as a whole number", format!("{} reads it", retype("double")))
            }
            Misfit::Range if self.to == ColumnType::Int => {
                ("is too large for an int", format!("{} reads up to 19 digits", retype("long")))
            }
            Misfit::Range => ("is too large for a long", as_text),
            Misfit::Lossy => ("would change if it were stored as a double, like the cells above it", as_text),
        };
        Error::bad_value(format!("`{}` in column `{}` {cause}", excerpt(cell), excerpt(&self.column)))
            .with_help(help)
    }
}

fn with_nulls_at(cells: &StringArray, rows: &[usize]) -> Option<NullBuffer> {
    if rows.is_empty() {
        return cells.nulls().cloned();
    }
    let mut valid = BooleanBufferBuilder::new(cells.len());
    valid.append_n(cells.len(), true);
    rows.iter().for_each(|&row| valid.set_bit(row, false));
    NullBuffer::union(cells.nulls(), Some(&NullBuffer::new(valid.finish())))
}

pub fn boolean(cell: &str) -> Option<bool> {
    let cell = cell.trim();
    let is_true = cell.eq_ignore_ascii_case("true");
    (is_true || cell.eq_ignore_ascii_case("false")).then_some(is_true)
}

/// Gives numbers a decimal point and no grouping. Any other cell, or one in doubt, keeps its text.
pub fn with_points(decimal: Decimal) -> Conversion {
    let apply = move |array: &ArrayRef| {
        let cells: &StringArray = array.as_string();
        if memchr::memchr2(b',', b'.', cells.value_data()).is_none() {
            return (array.clone(), Vec::new());
        }
        (Arc::new(swap_commas(cells, decimal).unwrap_or_else(|| rewrite(cells, decimal))) as _, Vec::new())
    };
    Conversion { to: DataType::Utf8, apply: Arc::new(apply) }
}

/// The usual case, in which no cell changes its length.
fn swap_commas(cells: &StringArray, decimal: Decimal) -> Option<StringArray> {
    let text = cells.value_data();
    let is_simple = |bounds: &[i32]| {
        let (start, end) = (bounds[0] as usize, bounds[1] as usize);
        let mut others = text[start..end].iter().enumerate().filter(|(_, byte)| !byte.is_ascii_digit());
        short(&text[start..], end - start, b',').is_some() || {
            let mark = others.find(|&(index, &byte)| (index, byte) != (0, b'-'));
            mark.is_none_or(|(index, &byte)| {
                byte == b',' && start + index + 1 < end && others.next().is_none()
            })
        }
    };
    if decimal != Decimal::Comma || !cells.value_offsets().windows(2).all(is_simple) {
        return None;
    }
    let swapped: Vec<u8> = text.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect();
    StringArray::try_new(cells.offsets().clone(), swapped.into(), cells.nulls().cloned()).ok()
}

fn rewrite(cells: &StringArray, decimal: Decimal) -> StringArray {
    let (mut out, mut plain) =
        (StringBuilder::with_capacity(cells.len(), cells.value_data().len()), String::new());
    for cell in cells {
        let changes =
            cell.is_some_and(|cell| cell.contains([',', '.']) && decimal.normalize(cell, &mut plain).is_ok());
        out.append_option(if changes { Some(plain.as_str()) } else { cell });
    }
    out.finish()
}
