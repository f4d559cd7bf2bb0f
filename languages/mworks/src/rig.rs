//! What the host supplies in place of an experiment's apparatus: displays and Python.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use deferent_core::Value;
use deferent_core::kernel::Function;

/// The host's displays and Python.
#[derive(Clone, Default)]
pub struct Rig {
    /// The main display, if the host has described it.
    pub main_display: Option<Display>,
    /// Any others, by name.
    pub named_displays: BTreeMap<String, Display>,
    /// What runs `py_eval` and `py_call`.
    pub python: Option<Arc<Python>>,
}

/// A screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Display {
    /// Its width, its height and its distance from the eye, in any one unit.
    pub geometry: Option<[f64; 3]>,
    /// Its frames in a second.
    pub refresh_rate: Option<f64>,
}

impl Display {
    /// This display, with what it does not say taken from another.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            geometry: self.geometry.or(other.geometry),
            refresh_rate: self.refresh_rate.or(other.refresh_rate),
        }
    }

    /// The right and the top edge, in degrees.
    pub(crate) fn corner(self) -> (f64, f64) {
        let Some([width, height, distance]) = self.geometry else { return (26.57, 17.77) };
        let right = Function::Atan.apply(width / 2.0 / distance).to_degrees();
        (right, right * height / width)
    }

    pub(crate) fn hertz(self) -> f64 {
        self.refresh_rate.unwrap_or(60.0)
    }
}

/// Runs Python for an expression.
pub type Python = dyn Fn(PythonCall) -> Result<Value, PythonFault> + Send + Sync;

/// What an expression asks of Python.
#[derive(Clone, Copy, Debug)]
pub struct PythonCall<'a> {
    /// A Python expression.
    pub code: &'a str,
    /// For `py_call`: what to call the expression's value with.
    pub arguments: Option<&'a [Value]>,
    /// The loaded experiments' Python files, whose names the code may use.
    pub files: &'a [PathBuf],
}

/// Why Python gave no value.
#[derive(Clone, Debug)]
pub enum PythonFault {
    /// The code raised an exception, or its result has no MWorks form. This is a warning.
    Exception(String),
    /// The code is no Python, or could not be run at all. This is an error.
    Fatal(String),
}
