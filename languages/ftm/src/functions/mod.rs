//! The built-in functions. Their arguments arrive spliced and unconverted.

mod arithmetic;
mod choices;
mod identity;
mod lists;
mod mappings;
mod objects;
mod symbols;

pub(crate) use identity::Identities;

use std::sync::LazyLock;

use deferent_core::{Context, Kind, Library, Overload, Result, Value};

pub(crate) fn all() -> &'static Library {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Functions of a number", mappings::declare),
            ("Arithmetic", arithmetic::declare),
            ("Conversions and choices", choices::declare),
            ("Lists", lists::declare),
            ("Symbols and paths", symbols::declare),
            ("Objects and the console", objects::declare),
            ("Ids of objects", identity::declare),
        ])
    });
    &LIBRARY
}

/// An overload of `count` values of any type.
fn exactly(
    count: usize,
    run: impl Fn(&mut Context, &mut [Value]) -> Result<Value> + Send + Sync + 'static,
) -> Overload {
    Overload::new(vec![Kind::ANY; count], Kind::ANY, run)
}

/// An overload of `count` values of any type, or more.
fn at_least(
    count: usize,
    run: impl Fn(&mut Context, &mut [Value]) -> Result<Value> + Send + Sync + 'static,
) -> Overload {
    Overload::new([vec![Kind::ANY; count], vec![Kind::Rest]].concat(), Kind::ANY, run)
}

/// An overload from `count` numbers to a float.
fn of_numbers(count: usize, apply: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Overload {
    const MOST_NUMBERS: usize = 7;
    exactly(count, move |_, values| {
        let mut numbers = [0.0; MOST_NUMBERS];
        for (slot, value) in numbers.iter_mut().zip(values) {
            *slot = crate::atom::number(value)?;
        }
        Ok(apply(&numbers[..count]).into())
    })
}
