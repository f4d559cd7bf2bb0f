//! The methods, a file for each kind of receiver. The first parameter of each is its receiver.

mod any;
mod containers;
mod dates;
mod numbers;
mod patterns;
mod strings;

use std::sync::LazyLock;

use deferent_core::Library;

pub(crate) fn all() -> &'static Library {
    static METHODS: LazyLock<Library> = LazyLock::new(|| {
        Library::of(&[
            ("Methods of every value", any::declare),
            ("Methods of numbers and booleans", numbers::declare),
            ("Methods of arrays, matrices, records and functions", containers::declare),
            ("Methods of strings", strings::declare),
            ("Methods of strings: regular expressions", patterns::declare),
            ("Methods of dates", dates::declare),
        ])
    });
    &METHODS
}
