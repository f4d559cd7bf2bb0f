//! The inputs of a program that runs over many rows.

use deferent_core::kernel::{self, Input, Scalar};

/// One input of [`Program::map`](crate::Program::map): a slice with a value for each row, or one value for all.
///
/// Make one with `into()` from a slice, an array, a vector or a single value of `f64`, `i32`, `i64` or `bool`.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a>(Source<'a>);

#[derive(Clone, Copy, Debug)]
enum Source<'a> {
    Rows(kernel::Column<'a>),
    Uniform(Scalar),
}

impl Column<'_> {
    pub(crate) fn rows(&self) -> Option<usize> {
        match self.0 {
            Source::Rows(column) => Some(column.rows()),
            Source::Uniform(_) => None,
        }
    }

    pub(crate) fn input(&self) -> Input {
        Input { ty: self.for_kernel().ty(), uniform: self.rows().is_none() }
    }

    pub(crate) fn for_kernel(&self) -> kernel::Column<'_> {
        match &self.0 {
            Source::Rows(column) => *column,
            Source::Uniform(value) => kernel::Column::single(value),
        }
    }

    pub(crate) fn get(&self, row: usize) -> Scalar {
        match self.0 {
            Source::Rows(column) => column.get(row),
            Source::Uniform(value) => value,
        }
    }
}

macro_rules! columns_of {
    ($($ty:ty => $variant:ident),*) => {$(
        impl From<$ty> for Column<'_> {
            fn from(value: $ty) -> Self { Self(Source::Uniform(Scalar::$variant(value))) }
        }

        impl<'a> From<&'a [$ty]> for Column<'a> {
            fn from(values: &'a [$ty]) -> Self { Self(Source::Rows(kernel::Column::$variant(values))) }
        }
    )*};
}

columns_of!(bool => Bool, i32 => Int, i64 => Long, f64 => Double);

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
