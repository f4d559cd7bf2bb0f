//! The native part of the Python module. `deferent/_native.pyi` lists what it has, and the package wraps that.

mod arrays;
mod convert;
mod engine;
mod model;
mod outputs;
mod program;
mod table;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        convert::Value,
        engine::Engine,
        model::{Model, Run},
        program::Program,
        table::{Batches, Formulas},
    };

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pyo3::pyfunction]
    fn language_of_file(path: &str) -> Option<&'static str> {
        deferent::Language::of_file(path).map(deferent::Language::name)
    }
}
