//! The evaluator, and the ways into it.

mod branch;
mod call;
mod operand;
mod walk;

use std::sync::Arc;

use operand::Operand;

use crate::runtime::tree::Node;
use crate::{
    Closure, Code, Context, Elements, Footprint, Frame, Inputs, Result, Span, Tree, Value, with_stack,
};

impl Context<'_> {
    /// Evaluates `code`, given a value for each of its inputs.
    pub fn run(&mut self, code: &Arc<Code>, inputs: &mut [Value]) -> Result<Value> {
        self.charge(code.tree.ids().len())?;
        with_stack(|| self.evaluate(&mut Frame::outermost(code, inputs), code.tree.root()).into_result())
    }

    /// Resolves and evaluates an expression that has no inputs.
    pub fn run_tree(&mut self, tree: Tree, source: &str) -> Result<Value> {
        let code = Code::resolve(self, tree, source, Inputs::Named(&[]));
        self.run(&code, &mut [])
    }

    /// Evaluates `code`, which has no inputs, and gives the value of each part in the order of evaluation.
    /// What happens within calls is left out.
    pub fn run_traced(&mut self, code: &Arc<Code>) -> Result<Vec<(Span, Value)>> {
        let outer = self.trace.replace(Vec::new());
        let result = self.run(code, &mut []);
        let mut trace = std::mem::replace(&mut self.trace, outer).unwrap_or_default();
        let whole = code.tree.span(code.tree.root());
        trace.retain(|&(span, _)| span != whole);
        trace.push((whole, result?));
        Ok(trace)
    }

    /// Parses and resolves an expression that another one holds as text, and gives it to `work`.
    pub fn with_text<T>(
        &mut self,
        source: &str,
        work: impl FnOnce(&mut Self, &Arc<Code>) -> Result<T>,
    ) -> Result<T> {
        const STEPS_PER_BYTE: usize = 16;
        const STEPS_TO_START: usize = 256;
        self.charge(source.len().saturating_mul(STEPS_PER_BYTE).saturating_add(STEPS_TO_START))?;

        let result = self.nested_call(|cx| {
            let code = cx.prepare(source, Inputs::Named(&[]))?;
            let _held = Footprint::new(code.tree.ids().len() * size_of::<Node>() + source.len());
            cx.reserve::<u8>(1)?;
            work(cx, &code)
        });
        result.map_err(|error| error.leaving(source))
    }

    /// Calls a function value. The arguments are used up.
    #[inline(always)]
    pub fn call_function(&mut self, function: &Closure, arguments: &mut [Value]) -> Result<Value> {
        self.call_from(None, function, arguments).into_result()
    }

    /// Combines `start` with each element in turn, by a function of the two.
    pub fn fold(&mut self, function: &Closure, start: Value, elements: &Elements) -> Result<Value> {
        let mut so_far = Operand::from(start);
        for index in 0..elements.len() {
            let mut arguments = [Value::Nil, Value::Nil];
            so_far.store(&mut arguments[0])?;
            Operand::element(elements, index).store(&mut arguments[1])?;
            so_far = self.call_from(None, function, &mut arguments);
        }
        so_far.into_result()
    }
}
