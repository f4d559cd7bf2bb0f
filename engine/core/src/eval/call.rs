//! Calls of built-ins and of function values, and the making of those.

use std::sync::Arc;

use super::operand::Operand;
use crate::runtime::context::Arguments;
use crate::{
    Binding, Builtin, Closure, Code, Context, Effect, Error, Expr, Frame, Lambda, Name, NodeId, Place,
    Result, Step, Value, counted, fusion,
};

/// A node of the tree takes about as long as this many numbers of an array do.
const STEPS_PER_NODE: usize = 4;

impl Context<'_> {
    #[inline(never)]
    pub(super) fn call(
        &mut self,
        frame: &mut Frame,
        call: NodeId,
        target: NodeId,
        arguments: &[NodeId],
    ) -> Operand {
        let (code, captured) = (frame.code, frame.captured);
        let held;
        // A function that outlives the call is only borrowed.
        let function = match &code.tree[target] {
            Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) => {
                return self.call_builtin(frame, call, builtin, arguments);
            }
            Expr::Name(Name { binding: Binding::Unknown, .. }) => {
                return Operand::Failure(self.unknown(frame, target, true));
            }
            Expr::Name(Name { binding: Binding::Value(Value::Function(function)), .. }) => function,
            Expr::Name(Name { binding: Binding::Place(Place::Captured(slot)), .. })
                if let Value::Function(function) = &captured[*slot] =>
            {
                function
            }
            _ => {
                held = self.evaluate(frame, target);
                let Operand::Function(function) = &held else { return self.index(frame, held, arguments) };
                function
            }
        };
        self.with_values::<true>(frame, arguments, |cx, _, arguments| {
            cx.call_from(Some(code), function, arguments)
        })
    }

    #[inline(never)]
    fn index(&mut self, frame: &mut Frame, target: Operand, indices: &[NodeId]) -> Operand {
        match target.into_result() {
            Ok(target) => self.with_values::<true>(frame, indices, |cx, _, indices| {
                cx.language.index(&target, indices).into()
            }),
            Err(error) => Operand::Failure(error),
        }
    }

    #[inline(never)]
    fn call_builtin(
        &mut self,
        frame: &mut Frame,
        call: NodeId,
        builtin: &Arc<Builtin>,
        ids: &[NodeId],
    ) -> Operand {
        self.with_values::<false>(frame, ids, |cx, frame, arguments| {
            let is_small =
                |value: &Value| !matches!(value, Value::Array(_) | Value::Matrix(_) | Value::Object(_));
            if builtin.effect() != Effect::Reflective && arguments.iter().all(is_small) {
                let result = cx.language.call(cx, builtin, arguments);
                return cx.admitted(result);
            }
            let mut work = |cx: &mut Self| {
                fusion::step_or_defer(cx, Step::Call(builtin.clone()), arguments, frame.code.tree.span(call))
            };
            if builtin.effect() == Effect::Reflective { cx.seeing_arguments(frame, work) } else { work(cx) }
                .into()
        })
    }

    /// Runs `work` so that any text that it evaluates sees the frame's arguments, and is no part of a trace.
    fn seeing_arguments<T>(&mut self, frame: &Frame, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        const STEPS_PER_ARGUMENT: usize = 16;
        self.charge(STEPS_PER_ARGUMENT * frame.arguments.len())?;
        let values = frame.names().into_iter().cloned().zip(frame.arguments.iter().cloned()).collect();
        let own = Arguments { values, hides_variables: frame.lambda.is_some() };
        // A text has no arguments of its own, and passes on those that it sees.
        let outer = (own.hides_variables || !own.values.is_empty())
            .then(|| std::mem::replace(&mut self.arguments, own));
        let trace = self.trace.take();
        let result = work(self);
        self.trace = trace;
        if let Some(outer) = outer {
            self.arguments = outer;
        }
        result
    }

    /// Calls a function value. An error keeps its place only if that is in the text of `caller`.
    pub(super) fn call_from(
        &mut self,
        caller: Option<&Arc<Code>>,
        function: &Closure,
        arguments: &mut [Value],
    ) -> Operand {
        let (code, lambda) = (function.code(), function.lambda());
        if arguments.len() != lambda.parameters.len() {
            return Operand::Failure(wrong_count(lambda, arguments.len()));
        }
        if let Err(error) = self.charge(STEPS_PER_NODE * lambda.size).and_then(|()| self.check_call_depth()) {
            return Operand::Failure(error);
        }
        let mut frame = Frame { code, lambda: Some(lambda), arguments, captured: function.captured() };
        match self.one_call_deeper(|cx| cx.evaluate(&mut frame, lambda.body)) {
            Operand::Failure(error) if !caller.is_some_and(|caller| Arc::ptr_eq(caller, code)) => {
                Operand::Failure(error.leaving(&code.source))
            }
            result => result,
        }
    }

    #[inline(never)]
    pub(super) fn define(&mut self, frame: &Frame, id: NodeId, lambda: &Lambda) -> Result<Value> {
        let captured = lambda.captures.iter().map(|&place| frame.get(place).clone()).collect();
        let value = self.admit(Value::Function(Arc::new(Closure::new(frame.code.clone(), id, captured))))?;
        if let (Value::Function(function), None) = (&value, frame.lambda) {
            self.language.check_function(self, function)?;
        }
        Ok(value)
    }
}

#[cold]
fn wrong_count(lambda: &Lambda, given: usize) -> Error {
    Error::wrong_type(format!(
        "this function takes {}, but was given {given}",
        counted(lambda.parameters.len(), "argument")
    ))
}
