//! Chooses a back end, and runs a kernel on it.

use std::fmt;

use crate::blocks::Blocks;
use crate::closures::Closures;
use crate::native;
use crate::scratch::with_scratch;
use crate::word::Word;
use crate::{Column, ColumnMut, Input, Kernel, Scalar, Type};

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
        [Self::Portable, Self::Avx2, Self::Avx512]
            .into_iter()
            .filter(|backend| backend.is_available())
            .collect()
    }

    /// The fastest back end that this machine can run.
    pub fn fastest() -> Self {
        if cfg!(unix) { widest_vectors() } else { Self::Portable }
    }

    pub(crate) fn is_available(self) -> bool {
        self as u8 <= Self::fastest() as u8
    }
}

/// The widest back end whose instructions the processor has, whatever the system.
#[inline]
pub(crate) fn widest_vectors() -> Backend {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") {
            let has_avx512 = has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl");
            return if has_avx512 { Backend::Avx512 } else { Backend::Avx2 };
        }
    }
    Backend::Portable
}

/// A kernel with one output, ready to run on one row at a time. The default gives up every row.
#[derive(Default)]
pub struct RowCode {
    /// Unless there is machine code, this takes no row. So the way to the code is straight.
    native: native::Row,
    portable: Option<Closures>,
    backend: Option<Backend>,
    inputs: Vec<Type>,
    output: Option<Type>,
    all_doubles: bool,
}

impl RowCode {
    /// Prepares `kernel`; on the portable back end if `backend` cannot be had.
    ///
    /// # Panics
    /// Unless the kernel has exactly one output.
    pub fn new(kernel: &Kernel, backend: Backend) -> Self {
        let [output] = kernel.outputs[..] else { panic!("code for one row has one output") };
        let native = native::Row::new(kernel, backend);
        let portable = native.is_none().then(|| Closures::new(kernel));
        let inputs: Vec<Type> = kernel.inputs.iter().map(|input| input.ty).collect();
        let all_doubles = inputs.iter().chain([&output.ty]).all(|&ty| ty == Type::Double);
        Self {
            all_doubles,
            backend: Some(if native.is_some() { backend } else { Backend::Portable }),
            native: native.unwrap_or_default(),
            portable,
            inputs,
            output: Some(output.ty),
        }
    }

    /// The back end in use.
    pub fn backend(&self) -> Backend {
        self.backend.unwrap_or(Backend::Portable)
    }

    /// Whether this is the default.
    pub fn is_empty(&self) -> bool {
        self.backend.is_none()
    }

    /// The output; `None` if the kernel gives the row up, or the inputs are not those it expects.
    pub fn call(&self, inputs: &[Scalar]) -> Option<Scalar> {
        let output = with_scratch(inputs.len(), |words| {
            for ((word, input), &ty) in words.iter_mut().zip(inputs).zip(&self.inputs) {
                *word = (input.ty() == ty).then(|| input.to_word())?;
            }
            self.run(words)
        })?;
        Some(Scalar::from_word(output, self.output?))
    }

    /// As [`RowCode::call`], for a kernel whose inputs and output are all doubles.
    #[inline(always)]
    pub fn call_doubles(&self, inputs: &[f64]) -> Option<f64> {
        if self.all_doubles { self.run(inputs) } else { None }
    }

    #[inline(always)]
    fn run(&self, inputs: &[Word]) -> Option<Word> {
        if let Some(output) = self.native.run(inputs) {
            return Some(output);
        }
        self.portable.as_ref().filter(|_| inputs.len() == self.inputs.len())?.run(inputs)
    }
}

impl fmt::Debug for RowCode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("RowCode").field("backend", &self.backend).finish_non_exhaustive()
    }
}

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
