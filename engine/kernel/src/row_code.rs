//! Runs a kernel on one row.

use std::fmt;

use crate::closures::Closures;
use crate::scratch::with_scratch;
use crate::word::Word;
use crate::{Backend, Kernel, Scalar, Type, native};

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
