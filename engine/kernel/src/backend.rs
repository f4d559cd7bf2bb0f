//! Chooses a back end, and runs a kernel on it.

use crate::{Column, ColumnMut, Kernel, Scalar};

/// A way to run kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// No machine code is made.
    Portable,
    /// x86-64 machine code, four lanes wide.
    Avx2,
    /// x86-64 machine code, eight lanes wide.
    Avx512,
}

impl Backend {
    /// The back ends that this machine can run, the fastest last.
    pub fn available() -> Vec<Self> {
        vec![Self::Portable]
    }

    /// The fastest back end that this machine can run.
    pub fn fastest() -> Self {
        Self::Portable
    }
}

/// A kernel with one output, ready to run on one row at a time.
#[derive(Debug)]
pub struct RowCode(Kernel);

impl RowCode {
    /// Prepares `kernel`; on the portable back end if `backend` cannot be had.
    pub fn new(kernel: &Kernel, _backend: Backend) -> Self {
        Self(kernel.clone())
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        Backend::Portable
    }

    /// The output; `None` if the kernel gives the row up, or the inputs are not those it expects.
    pub fn call(&self, inputs: &[Scalar]) -> Option<Scalar> {
        Some(self.0.interpret(inputs)?[0])
    }

    /// As [`RowCode::call`], for a kernel whose inputs and output are all doubles.
    pub fn call_doubles(&self, inputs: &[f64]) -> Option<f64> {
        let inputs: Vec<Scalar> = inputs.iter().copied().map(Scalar::Double).collect();
        Some(f64::from_bits(self.call(&inputs)?.to_bits()))
    }
}

/// A kernel ready to run on columns.
#[derive(Debug)]
pub struct ColumnCode(Kernel);

impl ColumnCode {
    /// Prepares `kernel`; on the portable back end if `backend` cannot be had.
    pub fn new(kernel: &Kernel, _backend: Backend) -> Self {
        Self(kernel.clone())
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        Backend::Portable
    }

    /// Fills `outputs`, and gives the rows that were given up, in order. Their outputs mean nothing.
    ///
    /// # Panics
    /// If the columns' number, types or lengths do not fit the kernel and one another.
    pub fn run(&self, inputs: &[Column], outputs: &mut [ColumnMut]) -> Vec<usize> {
        let rows = outputs[0].as_column().rows();
        let gives_up = |&row: &usize| {
            let cell =
                |(column, input): (&Column, &crate::Input)| column.get(if input.uniform { 0 } else { row });
            let cells: Vec<Scalar> = inputs.iter().zip(&self.0.inputs).map(cell).collect();
            let Some(results) = self.0.interpret(&cells) else { return true };
            outputs.iter_mut().zip(results).any(|(output, result)| output.set(row, result).is_none())
        };
        (0..rows).filter(gives_up).collect()
    }
}

/// A new column of zeros.
pub fn zeroed_column<T: Copy + Default>(rows: usize) -> Vec<T> {
    vec![T::default(); rows]
}
