//! The checks that built-ins share, so that each fault has one wording.

use deferent_core::{Context, Error, Result};

/// An argument that counts something, and so has a least value.
pub(crate) fn at_least(least: usize, n: i32, what: &str) -> Result<usize> {
    usize::try_from(n)
        .ok()
        .filter(|&n| n >= least)
        .ok_or_else(|| Error::bad_value(format!("the {what} must be at least {least}, but is {n}")))
}

/// A length for a new array of `T`, for which there is room.
pub(crate) fn room_for<T>(cx: &mut Context, least: usize, n: i32) -> Result<usize> {
    /// Most generators work out a sine or draw a number for each element.
    const STEPS_PER_ELEMENT: usize = 4;
    let len = at_least(least, n, "length")?;
    cx.reserve::<T>(len)?;
    cx.charge(len.saturating_mul(STEPS_PER_ELEMENT)).map(|()| len)
}

/// The rows and columns for a new matrix of `T`, for which there is room.
pub(crate) fn room_for_matrix<T>(cx: &Context, rows: i32, columns: i32) -> Result<(usize, usize)> {
    let (rows, columns) = (at_least(1, rows, "number of rows")?, at_least(1, columns, "number of columns")?);
    cx.reserve::<T>(rows.saturating_mul(columns)).map(|()| (rows, columns))
}

pub(crate) fn same_length(a: usize, b: usize) -> Result<()> {
    if a == b {
        Ok(())
    } else {
        Err(Error::bad_value(format!("the arrays must have one length, but have {a} and {b}")))
    }
}

pub(crate) fn not_empty<T>(xs: &[T]) -> Result<&[T]> {
    if xs.is_empty() { Err(empty_array_error()) } else { Ok(xs) }
}

pub(crate) fn empty_array_error() -> Error {
    Error::bad_value("the array is empty")
}

pub(crate) fn division_by_zero() -> Error {
    Error::bad_value("division by zero")
}
