//! The columns of JSON Lines: how each is held, and what is said of a value that does not fit.

use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, StringArray};
use arrow_schema::Field;
use deferent_core::{Error, excerpt};

use super::arrays::{self, Built, Cells, Numbers};
use super::kind::{Kind, Number};
use super::syntax::is_number;
use crate::files::verbatim;
use crate::source::{Column, Conversion};
use crate::{ColumnType, Fault};

#[derive(Clone)]
pub struct Key {
    pub name: String,
    pub kind: Kind,
    /// What `--type` says.
    pub given: Option<ColumnType>,
}

impl Key {
    /// Numbers and nested values have no one type that suits formulas and every format.
    fn is_verbatim(&self) -> bool {
        self.given.is_none() && !matches!(self.kind, Kind::Boolean | Kind::Text | Kind::NonFinite)
    }

    pub fn column(&self) -> Column {
        let field = Arc::new(Field::new(&self.name, self.read(&[]).0.data_type().clone(), true));
        if !self.is_verbatim() {
            return Column::of(field);
        }
        Column {
            field,
            value: Some(self.conversion(|kind, cells| arrays::of_kind(kind, cells, Numbers::Doubles))),
            typed: Some(self.conversion(|kind, cells| arrays::of_kind(kind, cells, Numbers::Exact))),
            text: Some(self.conversion(|_, cells| arrays::of_type(ColumnType::String, cells))),
        }
    }

    /// The column as its field says.
    pub fn read(&self, cells: &Cells) -> (ArrayRef, Vec<Fault>) {
        let built = match self.given {
            Some(given) => arrays::of_type(given, cells),
            None if !self.is_verbatim() => arrays::of_kind(&self.kind, cells, Numbers::Exact),
            None => {
                let is_misfit = |row: &usize| cells[*row].is_some_and(|value| !self.kind.admits(value));
                let texts: StringArray =
                    cells.iter().map(|cell| cell.filter(|value| self.kind.admits(value))).collect();
                (verbatim::wrap(texts), (0..cells.len()).filter(is_misfit).collect())
            }
        };
        self.with_faults(built, cells)
    }

    fn conversion(&self, build: fn(&Kind, &Cells) -> Built) -> Conversion {
        let key = self.clone();
        let apply = move |array: &ArrayRef| {
            let cells: Vec<_> = verbatim::unwrap(array).expect("the column is verbatim").iter().collect();
            key.with_faults(build(&key.kind, &cells), &cells)
        };
        Conversion { to: build(&self.kind, &[]).0.data_type().clone(), apply: Arc::new(apply) }
    }

    fn with_faults(&self, (mut array, mut misfits): Built, cells: &Cells) -> (ArrayRef, Vec<Fault>) {
        misfits.sort_unstable();
        misfits.dedup();
        if !misfits.is_empty() && array.data_type().is_nested() {
            // What is left of a list or an object would pass for the whole.
            let is_misfit = (0..cells.len()).map(|row| misfits.binary_search(&row).is_ok());
            let is_misfit = BooleanArray::from(is_misfit.collect::<Vec<_>>());
            array = arrow_select::nullif::nullif(&array, &is_misfit).expect("the lengths are equal");
        }
        let fault = |row: usize| Fault { row, error: self.misfit(cells[row].unwrap_or_default()) };
        (array, misfits.into_iter().map(fault).collect())
    }

    fn misfit(&self, value: &str) -> Error {
        let (name, kinds) = (&self.name, self.kind.plural());
        let (problem, way_out) = match (self.given, &self.kind) {
            (None | Some(ColumnType::String), Kind::Text) | (Some(ColumnType::String), _)
                if value.starts_with('"') =>
            {
                return Error::bad_value(format!(
                    "`{name}` is {}, which is not Unicode text",
                    excerpt(value)
                ));
            }
            (Some(given), _) => (format!("which is not of the type {}", given.name()), "string"),
            (_, Kind::Number(Number::Real)) if is_number(value) => {
                ("which no double holds".to_owned(), "string")
            }
            (_, Kind::List(_) | Kind::Object(_)) if self.kind.admits(value) => {
                (format!("unlike the {kinds} of the first lines in its keys or its values"), "string")
            }
            (_, kind) => {
                let is_real = is_number(value) && value.contains(['.', 'e', 'E']);
                let suits_double = matches!(kind, Kind::Unknown if is_number(value))
                    || matches!(kind, Kind::Number(_) if is_real || kind.admits(value) && !is_number(value));
                (
                    format!("but the first lines have {kinds} there"),
                    if suits_double { "double" } else { "string" },
                )
            }
        };
        Error::bad_value(format!("`{name}` is {}, {problem}", excerpt(value)))
            .with_help(format!("to read the column as {way_out}s, add `--type {name}={way_out}`"))
    }
}
