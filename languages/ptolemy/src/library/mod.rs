//! The built-in functions, a file for each subject.
//!
//! An operation that several element types share is written once. Either it works on values of any type, and
//! `over` lists the types that its signatures name, or [`for_types`] repeats one generic expression.

mod arrays;
mod complex;
mod elementwise;
mod environment;
mod evaluation;
mod higher_order;
mod integers;
mod linear;
mod mathematics;
mod matrices;
mod random;
mod reals;
mod signal;
mod statistics;
mod text;
mod types;
mod vectors;

use std::sync::LazyLock;

use deferent_core::{Error, Item, Library, Result};

pub(crate) use arrays::subarray;
pub(crate) use complex::{COMPLEX_FUNCTIONS, conjugate, roots};
pub(crate) use environment::system_property;
pub(crate) use matrices::{crop, transpose};

pub(crate) fn all() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Mathematics", mathematics::declare),
            ("Rounding and floating point", reals::declare),
            ("Integers", integers::declare),
            ("Complex numbers", complex::declare),
            ("Arrays", arrays::declare),
            ("Numeric arrays", vectors::declare),
            ("Matrices", matrices::declare),
            ("Element by element", elementwise::declare),
            ("Linear algebra", linear::declare),
            ("Statistics", statistics::declare),
            ("Signal processing", signal::declare),
            ("Random numbers", random::declare),
            ("Functions of functions", higher_order::declare),
            ("Strings", text::declare),
            ("Types, records and fixed point", types::declare),
            ("Evaluation", evaluation::declare),
            ("Files and the environment", environment::declare),
        ])
    });
    &LIBRARY
}

const NUMBERS: &[Item] = &[Item::Int, Item::Long, Item::Double, Item::Complex];
const REALS: &[Item] = &[Item::Int, Item::Long, Item::Double];
const INTEGERS: &[Item] = &[Item::Int, Item::Long];

/// Adds an overload for each of the listed types, which the function calls `T`.
macro_rules! for_types {
    ($builtin:expr, [$($ty:ty),+], $function:expr) => {{
        let builtin: &mut deferent_core::Builtin = $builtin;
        $({
            type T = $ty;
            builtin.with($function);
        })+
        builtin
    }};
}
use for_types;

/// An argument that counts something, and so has a least value.
pub(crate) fn at_least(least: usize, n: i32, what: &str) -> Result<usize> {
    usize::try_from(n)
        .ok()
        .filter(|&n| n >= least)
        .ok_or_else(|| Error::bad_value(format!("the {what} must be at least {least}, but is {n}")))
}

/// A length for a new array of `T`, for which there is room.
fn room_for<T>(cx: &deferent_core::Context, least: usize, n: i32) -> Result<usize> {
    let len = at_least(least, n, "length")?;
    cx.reserve::<T>(len).map(|()| len)
}

/// The rows and columns for a new matrix of `T`, for which there is room.
fn room_for_matrix<T>(cx: &deferent_core::Context, rows: i32, columns: i32) -> Result<(usize, usize)> {
    let (rows, columns) = (at_least(1, rows, "number of rows")?, at_least(1, columns, "number of columns")?);
    cx.reserve::<T>(rows.saturating_mul(columns)).map(|()| (rows, columns))
}

fn same_length(a: usize, b: usize) -> Result<()> {
    if a == b {
        Ok(())
    } else {
        Err(Error::bad_value(format!("the arrays must have one length, but have {a} and {b}")))
    }
}

fn not_empty<T>(xs: &[T]) -> Result<&[T]> {
    if xs.is_empty() { Err(empty_array_error()) } else { Ok(xs) }
}

fn empty_array_error() -> Error {
    Error::bad_value("the array is empty")
}
