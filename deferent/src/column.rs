//! The inputs and the outputs of a program that runs over many rows.

use std::ops::Range;

use deferent_core::kernel::{self, Input, Scalar, Type};

/// One input of [`Program::map`](crate::Program::map): a slice with a value for each row, or one value for all.
///
/// Make one with `into()` from a slice, an array, a vector or a single value of `f64`, `i32`, `i64` or `bool`,
/// or from a slice of `f32`, which an expression sees as doubles.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a>(Source<'a>);

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Rows(kernel::Column<'a>),
    Floats(&'a [f32]),
    Uniform(Scalar),
}

impl Column<'_> {
    pub(crate) fn rows(&self) -> Option<usize> {
        match self.0 {
            Source::Rows(column) => Some(column.rows()),
            Source::Floats(floats) => Some(floats.len()),
            Source::Uniform(_) => None,
        }
    }

    pub(crate) fn input(&self) -> Input {
        let ty = match self.0 {
            Source::Rows(column) => column.ty(),
            Source::Floats(_) => Type::Double,
            Source::Uniform(value) => value.ty(),
        };
        Input { ty, uniform: self.rows().is_none() }
    }

    pub(crate) fn needs_widening(&self) -> bool {
        matches!(self.0, Source::Floats(_))
    }

    /// Some of the rows as doubles, if they are not of one of the kernel's types.
    pub(crate) fn widen<'b>(&self, rows: Range<usize>, buffer: &'b mut Vec<f64>) -> &'b [f64] {
        buffer.clear();
        if let Source::Floats(floats) = self.0 {
            buffer.extend(floats[rows].iter().map(|&x| f64::from(x)));
        }
        buffer
    }

    /// Some of the rows, given what [`Column::widen`] makes of them.
    pub(crate) fn for_kernel<'s>(&'s self, rows: Range<usize>, widened: &'s [f64]) -> kernel::Column<'s> {
        match &self.0 {
            Source::Rows(column) => column.slice(rows),
            Source::Floats(_) => kernel::Column::Double(widened),
            Source::Uniform(value) => kernel::Column::single(value),
        }
    }

    pub(crate) fn get(&self, row: usize) -> Scalar {
        match self.0 {
            Source::Rows(column) => column.get(row),
            Source::Floats(floats) => Scalar::Double(floats[row].into()),
            Source::Uniform(value) => value,
        }
    }
}

/// Where [`Program::map_into`](crate::Program::map_into) writes. Make one with `into()` from a mutable slice, array or
/// vector of `f64`, `i32`, `i64` or `bool`.
#[derive(Debug)]
pub struct ColumnMut<'a>(pub(crate) kernel::ColumnMut<'a>);

/// The type of the numbers in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberType {
    /// `bool`
    Boolean,
    /// `i32`
    Int,
    /// `i64`
    Long,
    /// `f64`
    Double,
}

impl NumberType {
    pub(crate) fn of(ty: Type) -> Self {
        match ty {
            Type::Bool => Self::Boolean,
            Type::Int => Self::Int,
            Type::Long => Self::Long,
            Type::Double => Self::Double,
        }
    }
}

macro_rules! columns_of {
    ($($ty:ty => $variant:ident),*) => {$(
        impl From<$ty> for Column<'_> {
            fn from(value: $ty) -> Self {
                Self(Source::Uniform(Scalar::$variant(value)))
            }
        }

        impl<'a> From<&'a [$ty]> for Column<'a> {
            fn from(values: &'a [$ty]) -> Self {
                Self(Source::Rows(kernel::Column::$variant(values)))
            }
        }

        impl<'a> From<&'a mut [$ty]> for ColumnMut<'a> {
            fn from(values: &'a mut [$ty]) -> Self {
                Self(kernel::ColumnMut::$variant(values))
            }
        }
    )*};
}

columns_of!(bool => Bool, i32 => Int, i64 => Long, f64 => Double);

impl<'a> From<&'a [f32]> for Column<'a> {
    fn from(values: &'a [f32]) -> Self {
        Self(Source::Floats(values))
    }
}

impl<'a, T> From<&'a Vec<T>> for Column<'a>
where
    &'a [T]: Into<Self>,
{
    fn from(values: &'a Vec<T>) -> Self {
        values.as_slice().into()
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for Column<'a>
where
    &'a [T]: Into<Self>,
{
    fn from(values: &'a [T; N]) -> Self {
        values.as_slice().into()
    }
}

impl<'a, T> From<&'a mut Vec<T>> for ColumnMut<'a>
where
    &'a mut [T]: Into<Self>,
{
    fn from(values: &'a mut Vec<T>) -> Self {
        values.as_mut_slice().into()
    }
}

impl<'a, T, const N: usize> From<&'a mut [T; N]> for ColumnMut<'a>
where
    &'a mut [T]: Into<Self>,
{
    fn from(values: &'a mut [T; N]) -> Self {
        values.as_mut_slice().into()
    }
}
