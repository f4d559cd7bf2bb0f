//! What the writers are given.

use std::sync::Arc;

use deferent_core::{Array, Complex, Elements};

/// Results of one length, to be written side by side.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub title: String,
    pub date: String,
    /// For `Plotname:`.
    pub description: String,
    /// Empty unless there are several.
    pub dims: Vec<usize>,
    /// The first is the scale.
    pub columns: Vec<SheetColumn>,
}

#[derive(Debug)]
pub(crate) struct SheetColumn {
    /// The user's expression: any text at all.
    pub name: String,
    /// A type that ngspice knows: `time`, `frequency`, `voltage`, `current` or `notype`.
    pub kind: &'static str,
    /// Doubles or complex numbers.
    pub numbers: Arc<Array>,
}

impl SheetColumn {
    pub(super) fn len(&self) -> usize {
        self.numbers.elements().len()
    }

    pub(super) fn is_complex(&self) -> bool {
        matches!(self.numbers.elements(), Elements::Complex(_))
    }

    pub(super) fn get(&self, row: usize) -> Option<Complex> {
        match self.numbers.elements() {
            Elements::Double(xs) => xs.get(row).map(|&x| x.into()),
            Elements::Complex(zs) => zs.get(row).copied(),
            _ => None,
        }
    }
}
