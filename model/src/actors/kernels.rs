//! The fast path of a formula whose inputs are numbers.

use std::sync::Arc;

use deferent_core::kernel::{Backend, Builder, Input, Kernel, RowCode, Scalar, Type};
use deferent_core::{Code, Value, lower};

use crate::parameters::Environment;

/// Only a `general` port or a parameter changes its type, so a few sets of types are plenty.
const MOST_KERNELS: usize = 4;
/// Machine code takes a page of its own, which a large model that runs briefly should not pay for.
const RUNS_BEFORE_NATIVE: u64 = 1000;

#[derive(Default)]
pub(super) struct Kernels {
    /// The code for each set of input types met; `None` where the formula is left to the evaluator.
    known: Vec<(Vec<Type>, Option<RowCode>)>,
    inputs: Vec<Scalar>,
    runs: u64,
    pub have_run: bool,
}

impl Kernels {
    pub fn forget(&mut self) {
        self.known.clear();
    }

    /// The value of `code`; `None` if the evaluator must find it.
    pub fn run(&mut self, env: &Environment, code: &Arc<Code>, inputs: &[Value]) -> Option<Scalar> {
        self.inputs.clear();
        for input in inputs {
            self.inputs.push(input.to_scalar()?);
        }
        self.runs += 1;
        if self.runs == RUNS_BEFORE_NATIVE {
            self.known.retain(|(_, code)| code.is_none());
        }
        let position = self.position(env, code)?;
        let result = self.known[position].1.as_ref()?.call(&self.inputs)?;
        self.have_run = true;
        Some(result)
    }

    fn position(&mut self, env: &Environment, code: &Arc<Code>) -> Option<usize> {
        let types = self.inputs.iter().map(|input| input.ty());
        let found = self.known.iter().position(|(known, _)| known.iter().copied().eq(types.clone()));
        if found.is_some() || self.known.len() == MOST_KERNELS {
            return found;
        }
        let types: Vec<Type> = types.collect();
        let backend = if self.runs < RUNS_BEFORE_NATIVE { Backend::Portable } else { env.host.backend() };
        let row_code = kernel(env, code, &types).map(|kernel| RowCode::new(&kernel, backend));
        self.known.push((types, row_code));
        Some(self.known.len() - 1)
    }
}

fn kernel(env: &Environment, code: &Arc<Code>, types: &[Type]) -> Option<Kernel> {
    let mut builder = Builder::default();
    let inputs: Vec<_> = types.iter().map(|&ty| builder.input(Input { ty, uniform: false })).collect();
    let output = lower(&mut env.context(), &mut builder, code, &inputs)?;
    Some(builder.finish(&[output]))
}
