//! Borrowed columns of the kernel's types.

use crate::ir::{Scalar, Type};

/// A column to read.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "one variant for each `Type`")]
pub enum Column<'a> {
    Bool(&'a [bool]),
    Int(&'a [i32]),
    Long(&'a [i64]),
    Double(&'a [f64]),
}

impl<'a> Column<'a> {
    /// The column of one row, for a uniform input.
    pub fn single(value: &'a Scalar) -> Self {
        use std::slice::from_ref;
        match value {
            Scalar::Bool(x) => Self::Bool(from_ref(x)),
            Scalar::Int(x) => Self::Int(from_ref(x)),
            Scalar::Long(x) => Self::Long(from_ref(x)),
            Scalar::Double(x) => Self::Double(from_ref(x)),
        }
    }

    /// The type of the values.
    pub fn ty(self) -> Type {
        match self {
            Self::Bool(_) => Type::Bool,
            Self::Int(_) => Type::Int,
            Self::Long(_) => Type::Long,
            Self::Double(_) => Type::Double,
        }
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        match self {
            Self::Bool(xs) => xs.len(),
            Self::Int(xs) => xs.len(),
            Self::Long(xs) => xs.len(),
            Self::Double(xs) => xs.len(),
        }
    }

    /// Some of the rows.
    pub fn slice(self, rows: std::ops::Range<usize>) -> Self {
        match self {
            Self::Bool(xs) => Self::Bool(&xs[rows]),
            Self::Int(xs) => Self::Int(&xs[rows]),
            Self::Long(xs) => Self::Long(&xs[rows]),
            Self::Double(xs) => Self::Double(&xs[rows]),
        }
    }

    /// The value in a row.
    pub fn get(self, row: usize) -> Scalar {
        match self {
            Self::Bool(xs) => Scalar::Bool(xs[row]),
            Self::Int(xs) => Scalar::Int(xs[row]),
            Self::Long(xs) => Scalar::Long(xs[row]),
            Self::Double(xs) => Scalar::Double(xs[row]),
        }
    }
}

/// A column to fill.
#[derive(Debug)]
#[expect(missing_docs, reason = "one variant for each `Type`")]
pub enum ColumnMut<'a> {
    Bool(&'a mut [bool]),
    Int(&'a mut [i32]),
    Long(&'a mut [i64]),
    Double(&'a mut [f64]),
}

impl<'a> ColumnMut<'a> {
    /// The same column, for a shorter time.
    pub fn reborrow(&mut self) -> ColumnMut<'_> {
        match self {
            Self::Bool(xs) => ColumnMut::Bool(xs),
            Self::Int(xs) => ColumnMut::Int(xs),
            Self::Long(xs) => ColumnMut::Long(xs),
            Self::Double(xs) => ColumnMut::Double(xs),
        }
    }

    /// The column in parts of `rows` rows, of which the last may be shorter.
    pub fn chunks(mut self, rows: usize) -> impl Iterator<Item = Self> {
        fn first<'a, T>(xs: &mut &'a mut [T], rows: usize) -> Option<&'a mut [T]> {
            xs.split_off_mut(..rows.min(xs.len())).filter(|part| !part.is_empty())
        }
        std::iter::from_fn(move || match &mut self {
            Self::Bool(xs) => first(xs, rows).map(Self::Bool),
            Self::Int(xs) => first(xs, rows).map(Self::Int),
            Self::Long(xs) => first(xs, rows).map(Self::Long),
            Self::Double(xs) => first(xs, rows).map(Self::Double),
        })
    }

    /// The same column, to read.
    pub fn as_column(&self) -> Column<'_> {
        match self {
            Self::Bool(xs) => Column::Bool(xs),
            Self::Int(xs) => Column::Int(xs),
            Self::Long(xs) => Column::Long(xs),
            Self::Double(xs) => Column::Double(xs),
        }
    }

    /// Stores a value; `None` if it is of another type.
    pub fn set(&mut self, row: usize, value: Scalar) -> Option<()> {
        match (self, value) {
            (Self::Bool(xs), Scalar::Bool(x)) => xs[row] = x,
            (Self::Int(xs), Scalar::Int(x)) => xs[row] = x,
            (Self::Long(xs), Scalar::Long(x)) => xs[row] = x,
            (Self::Double(xs), Scalar::Double(x)) => xs[row] = x,
            _ => return None,
        }
        Some(())
    }
}
