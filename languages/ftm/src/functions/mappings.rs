//! Functions of a number and some parameters.

use std::sync::LazyLock;

use deferent_core::Library;

use super::of_numbers;
use crate::numeric::{MAPPINGS, lower};

pub(super) fn declare(library: &mut Library) {
    static EXAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
        MAPPINGS.iter().map(|mapping| format!("({} {})", mapping.name, mapping.example.0)).collect()
    });
    for (mapping, source) in MAPPINGS.iter().zip(EXAMPLES.iter()) {
        let builtin = library.declare(mapping.name, mapping.help).example(source, mapping.example.1);
        for count in mapping.parameters.0..=mapping.parameters.1 {
            builtin.add(of_numbers(count + 1, |x| (mapping.apply)(x[0], &x[1..])));
        }
        if let Some(lowering) = mapping.lower {
            builtin.lowered(lower::on_doubles(lowering));
        }
    }
}
