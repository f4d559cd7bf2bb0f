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

use deferent_core::{Item, Library};

pub(crate) use arrays::subarray;
pub(crate) use complex::{COMPLEX_FUNCTIONS, conjugate, roots};
pub(crate) use higher_order::apply;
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
