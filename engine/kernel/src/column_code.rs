//! Runs a kernel on columns.

use std::fmt;

use crate::blocks::Blocks;
use crate::{Backend, Column, ColumnMut, Input, Kernel, Type};

/// A kernel ready to run on columns.
pub struct ColumnCode {
    code: Blocks,
    backend: Backend,
    inputs: Vec<Input>,
    outputs: Vec<Type>,
}

impl ColumnCode {
    /// Prepares `kernel`; on the portable back end if `backend` cannot be had.
    pub fn new(kernel: &Kernel, backend: Backend) -> Self {
        let fused = if backend == Backend::Portable { None } else { Blocks::fused(kernel, backend) };
        let (code, backend) = match fused {
            Some(code) => (code, backend),
            None => (Blocks::portable(kernel), Backend::Portable),
        };
        let outputs = kernel.outputs.iter().map(|reg| reg.ty).collect();
        Self { code, backend, inputs: kernel.inputs.clone(), outputs }
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Fills `outputs`, and gives the rows that were given up, in order. Their outputs mean nothing.
    ///
    /// # Panics
    /// If the columns' number, types or lengths do not fit the kernel and one another.
    pub fn run(&self, inputs: &[Column], outputs: &mut [ColumnMut]) -> Vec<usize> {
        let rows = self.checked_rows(inputs, outputs);
        self.code.run(inputs, outputs, rows)
    }

    fn checked_rows(&self, inputs: &[Column], outputs: &[ColumnMut]) -> usize {
        let outputs = outputs.iter().map(ColumnMut::as_column);
        let varying = inputs.iter().zip(&self.inputs).filter(|(_, input)| !input.uniform);
        let rows = outputs.clone().chain(varying.map(|(&column, _)| column)).next().map_or(0, Column::rows);
        let shape = |column: Column| (column.ty(), column.rows());
        let wanted = self.inputs.iter().map(|input| (input.ty, if input.uniform { 1 } else { rows }));
        assert!(inputs.iter().copied().map(shape).eq(wanted), "the input columns do not fit the kernel");
        let wanted = self.outputs.iter().map(|&ty| (ty, rows));
        assert!(outputs.map(shape).eq(wanted), "the output columns do not fit the kernel");
        rows
    }
}

impl fmt::Debug for ColumnCode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ColumnCode").field("backend", &self.backend).finish_non_exhaustive()
    }
}
