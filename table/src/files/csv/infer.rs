//! Works out what each column holds, and its decimal mark, from the first piece.

use arrow_array::cast::AsArray;
use arrow_array::{RecordBatch, StringArray};
use arrow_schema::FieldRef;
use rustc_hash::FxHashMap;

use super::convert::{Parser, boolean, with_points};
use super::number::{Decimal, Misfit, is_lossless, is_number, normalize};
use super::rows::Table;
use crate::ColumnType;
use crate::files::options::{Notify, ReadOptions};
use crate::source::Column;

/// What stands for a missing number. It is not read as one, but neither does it make a column text.
const PLACEHOLDERS: [&str; 9] = ["NA", "N/A", "#N/A", "null", "none", "-", "?", ".", "\\N"];
/// What numbers are dressed in.
const SIGNS: &str = "$€£¥₹₩₽¢%‰()'+-−– \u{a0}\u{202f}";
const CURRENCIES: [&str; 12] =
    ["USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "INR", "US$", "R$", "kr", "zł"];

pub fn columns(sample: &RecordBatch, table: &Table, options: &ReadOptions, notify: &Notify) -> Vec<Column> {
    let types: FxHashMap<&str, ColumnType> = options.types.iter().map(|(name, to)| (&**name, *to)).collect();
    let fields = table.schema.fields().iter().zip(sample.columns());
    let samples: Vec<Sample> = fields
        .map(|(field, cells)| Sample::of(field, cells.as_string(), types.get(&**field.name()).copied()))
        .collect();
    let shown = samples.iter().filter(|sample| sample.is_numeric()).map(|sample| sample.marks);
    let file = shown.fold(Marks::default(), Marks::with);
    let decimal_of = |sample: &Sample| match options.decimal {
        Some(b',') => Decimal::Comma,
        Some(_) => Decimal::Point,
        None => decimal(sample.marks, file, table.delimiter),
    };
    let has_commas = |sample: &Sample| sample.is_numeric() && decimal_of(sample) == Decimal::Comma;
    let shows_semicolons = table.delimiter == b';' && samples.len() > 1;
    if options.decimal.is_none() && !shows_semicolons && samples.iter().any(has_commas) {
        notify(format!("{} is read with decimal commas; `--decimal .` says that it has none", table.name));
    }
    samples.iter().map(|sample| sample.column(decimal_of(sample))).collect()
}

/// The decimal marks that some numbers show beyond doubt.
#[derive(Clone, Copy, Default)]
struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    fn with(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
    }
}

fn decimal(column: Marks, file: Marks, delimiter: u8) -> Decimal {
    let has_own = column.point || column.comma;
    let Marks { point, comma } = if has_own { column } else { file };
    // Between commas, `"1,2"` may well be a list: it does not outweigh a point, or speak for other columns.
    match (point, comma, delimiter) {
        (_, true, b',') if file.point && column.point => Decimal::Point,
        (_, true, b',') if file.point => Decimal::LikelyPoint,
        (_, true, b',') if !has_own => Decimal::Unknown,
        (true, false, _) => Decimal::Point,
        (false, true, _) => Decimal::Comma,
        (true, true, _) | (false, false, b';') => Decimal::Unknown,
        (false, false, _) => Decimal::LikelyPoint,
    }
}

/// The first cells of a column, counted by kind.
struct Sample<'a> {
    field: &'a FieldRef,
    cells: &'a StringArray,
    given: Option<ColumnType>,
    filled: usize,
    /// Plain or in dress.
    numbers: usize,
    booleans: usize,
    placeholders: usize,
    marks: Marks,
}

impl<'a> Sample<'a> {
    fn of(field: &'a FieldRef, cells: &'a StringArray, given: Option<ColumnType>) -> Self {
        let marks = Marks::default();
        let mut sample =
            Self { field, cells, given, filled: 0, numbers: 0, booleans: 0, placeholders: 0, marks };
        let mut plain = String::new();
        sample.filled_cells().for_each(|cell| sample.count(cell, &mut plain));
        sample
    }

    fn filled_cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.cells.iter().flatten().map(str::trim).filter(|cell| !cell.is_empty())
    }

    fn count(&mut self, cell: &str, plain: &mut String) {
        self.filled += 1;
        if cell.bytes().all(|byte| byte.is_ascii_digit()) {
            self.numbers += 1;
            return;
        }
        let (point, comma) = (normalize(cell, '.', plain), normalize(cell, ',', plain));
        if point || comma || is_dressed(cell) {
            self.numbers += 1;
            // `192.168.100.200` is more likely an address than a sign of decimal commas.
            let comma_only = comma && !point && (cell.contains(',') || cell.matches('.').count() != 3);
            self.marks = self.marks.with(Marks { point: point && !comma, comma: comma_only });
        } else if boolean(cell).is_some() {
            self.booleans += 1;
        } else if PLACEHOLDERS.iter().any(|placeholder| placeholder.eq_ignore_ascii_case(cell)) {
            self.placeholders += 1;
        }
    }

    /// The type that formulas see.
    fn value_type(&self) -> ColumnType {
        let is_most = |count: usize| count > 0 && count * 2 >= self.filled - self.placeholders;
        match self.given {
            Some(given) => given,
            None if self.filled == 0 || is_most(self.numbers) => ColumnType::Double,
            None if is_most(self.booleans) => ColumnType::Boolean,
            None => ColumnType::String,
        }
    }

    fn is_numeric(&self) -> bool {
        !matches!(self.value_type(), ColumnType::Boolean | ColumnType::String)
    }

    /// The type that loses nothing. An ambiguous number counts as a number, so that the user is asked.
    fn stored_type(&self, decimal: Decimal) -> ColumnType {
        let mut plain = String::new();
        let fits = |cell| match decimal.double(cell, &mut plain) {
            Ok(value) => is_lossless(cell, value),
            Err(misfit) => misfit == Misfit::Ambiguous,
        };
        match self.given {
            Some(given) => given,
            None if self.filled == 0 => ColumnType::String,
            None if self.booleans == self.filled => ColumnType::Boolean,
            None if self.filled_cells().all(fits) => ColumnType::Double,
            None => ColumnType::String,
        }
    }

    fn column(&self, decimal: Decimal) -> Column {
        let parser = |to, must_be_lossless| Parser {
            column: self.field.name().clone(),
            to,
            decimal,
            must_be_lossless,
        };
        let may_have_commas = self.is_numeric() && matches!(decimal, Decimal::Comma | Decimal::Unknown);
        Column {
            field: self.field.clone(),
            value: parser(self.value_type(), false).conversion(),
            typed: parser(self.stored_type(decimal), self.given.is_none()).conversion(),
            text: may_have_commas.then(|| with_points(decimal)),
        }
    }
}

/// Whether the cell is a number with a currency, a percent sign, or an accountant's brackets or minus.
fn is_dressed(cell: &str) -> bool {
    if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let is_sign = |character| SIGNS.contains(character);
    let bare = cell.trim_matches(is_sign);
    let without_currency =
        CURRENCIES.iter().find_map(|name| bare.strip_prefix(name).or(bare.strip_suffix(name)));
    let bare = without_currency.unwrap_or(bare).trim_matches(is_sign);
    bare.len() < cell.len() && is_number(bare)
}
