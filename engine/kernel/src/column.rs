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

impl ColumnMut<'_> {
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
