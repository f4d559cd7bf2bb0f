//! The evaluator.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::scope::Arguments;
use crate::tree::Node;
use crate::{
    BinaryOp, Binding, Builtin, Closure, Code, Conditional, Context, Effect, Error, Expr, Inputs, Label,
    Lambda, Link, Name, NodeId, Place, Result, Span, Step, Value, bulk, counted, with_stack,
};

/// Below this height a subtree needs little stack, and is evaluated without a look at what is left.
const SHALLOW: u32 = 8;

type Values = SmallVec<[Value; 4]>;

/// The code being run and the values of its slots.
#[derive(Debug)]
pub struct Frame<'a> {
    /// The code.
    pub code: &'a Arc<Code>,
    /// The function being called; `None` for the whole expression.
    pub lambda: Option<&'a Lambda>,
    /// The arguments, or the inputs.
    pub arguments: &'a mut [Value],
    /// The values that the function captured.
    pub captured: &'a [Value],
}

impl<'a> Frame<'a> {
    /// The frame of a whole expression.
    pub fn outermost(code: &'a Arc<Code>, inputs: &'a mut [Value]) -> Self {
        Self { code, lambda: None, arguments: inputs, captured: &[] }
    }

    /// The value in a slot.
    #[inline]
    pub fn get(&self, place: Place) -> &Value {
        match place {
            Place::Argument(slot) => &self.arguments[slot],
            Place::Captured(slot) => &self.captured[slot],
        }
    }

    /// The names of the arguments.
    pub fn names(&self) -> Vec<&'a Label> {
        match self.lambda {
            Some(lambda) => lambda.parameters.iter().map(|parameter| &parameter.name).collect(),
            None => self.code.inputs.iter().collect(),
        }
    }
}

impl Context<'_> {
    /// Evaluates `code`, given a value for each of its inputs.
    pub fn run(&mut self, code: &Arc<Code>, inputs: &mut [Value]) -> Result<Value> {
        self.charge(code.tree.ids().len())?;
        with_stack(|| self.evaluate(&mut Frame::outermost(code, inputs), code.tree.root()))
    }

    /// Resolves and evaluates an expression that has no inputs.
    pub fn run_tree(&mut self, tree: crate::Tree, source: &str) -> Result<Value> {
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
        self.charge(source.len().saturating_mul(STEPS_PER_BYTE))?;

        let result = self.nested_call(|cx| {
            let code = cx.prepare(source, Inputs::Named(&[]))?;
            let _held = crate::Footprint::new(code.tree.ids().len() * size_of::<Node>() + source.len());
            cx.reserve::<u8>(1)?;
            work(cx, &code)
        });
        result.map_err(|error| error.leaving(source))
    }

    /// Calls a function value. The arguments are used up.
    pub fn call_function(&mut self, function: &Closure, arguments: &mut [Value]) -> Result<Value> {
        self.call_from(None, function, arguments)
    }

    /// Applies an infix operator of the language, within the limits.
    #[inline]
    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        let result = self.language.binary(self, op, left, right)?;
        self.admit(result)
    }

    /// Carries out a step on whole values. The operands are used up.
    pub(crate) fn step(&mut self, step: &Step, operands: &mut [Value]) -> Result<Value> {
        let result = match (step, operands) {
            (Step::Unary(op), [operand]) => self.language.unary(self, *op, operand.take())?,
            (Step::Binary(op), [left, right]) => {
                self.language.binary(self, *op, left.take(), right.take())?
            }
            (Step::Call(builtin), arguments) => self.language.call(self, builtin, arguments)?,
            _ => unreachable!("an operator has its own number of operands"),
        };
        self.admit(result)
    }

    /// Evaluates one node of the frame's code.
    #[inline]
    pub fn evaluate(&mut self, frame: &mut Frame, id: NodeId) -> Result<Value> {
        let value = self.operand(frame, id)?;
        if matches!(value, Value::Object(_)) { bulk::force(self, value) } else { Ok(value) }
    }

    /// As `evaluate`, but work on large arrays may be left pending, to be fused with the parent's.
    #[inline]
    fn operand(&mut self, frame: &mut Frame, id: NodeId) -> Result<Value> {
        let node = frame.code.tree.node(id);
        match &node.expr {
            Expr::Literal(value) => Ok(value.clone()),
            Expr::Name(Name { binding: Binding::Live(variable), .. }) => {
                let value = variable.read(self);
                self.placed(node.span, value)
            }
            Expr::Name(name) => self.read(frame, name).ok_or_else(|| self.unknown(frame, id, false)),
            _ if self.trace.is_some() && frame.lambda.is_none() => self.traced(frame, id),
            _ if node.height < SHALLOW => self.compound(frame, id),
            _ => with_stack(|| self.compound(frame, id)),
        }
    }

    #[cold]
    fn traced(&mut self, frame: &mut Frame, id: NodeId) -> Result<Value> {
        let value = with_stack(|| self.compound(frame, id)).and_then(|value| bulk::force(self, value))?;
        self.trace.get_or_insert_default().push((frame.code.tree.span(id), value.clone()));
        Ok(value)
    }

    #[inline]
    fn read(&self, frame: &mut Frame, name: &Name) -> Option<Value> {
        match &name.binding {
            Binding::Place(place) => Some(frame.get(*place).clone()),
            Binding::LastUse(slot) => Some(frame.arguments[*slot].take()),
            Binding::Value(value) => Some(value.clone()),
            Binding::Unknown | Binding::Live(_) | Binding::Builtin(_) => None,
        }
    }

    #[cold]
    fn unknown(&self, frame: &Frame, id: NodeId, is_called: bool) -> Error {
        let Node { expr: Expr::Name(name), span, .. } = frame.code.tree.node(id) else {
            unreachable!("only a name is unknown")
        };
        self.unknown_name(&name.text, is_called, frame.names().into_iter()).at(*span)
    }

    fn compound(&mut self, frame: &mut Frame, id: NodeId) -> Result<Value> {
        let Node { expr, span, .. } = frame.code.tree.node(id);
        let result = match expr {
            Expr::Chain(first, links) => return self.chain(frame, *first, links),
            Expr::Conditional(choice) => self.conditional(frame, choice),
            Expr::Call(target, arguments) => self.call(frame, id, *target, arguments),
            Expr::Unary(op, operand) => {
                let operand = self.operand(frame, *operand)?;
                bulk::step_or_defer(self, Step::Unary(*op), &mut [operand], *span)
            }
            Expr::ShortCircuit(decisive, operands) => self.short_circuit(frame, *decisive, operands),
            Expr::Form(form, operands) => {
                let mut operands = self.evaluate_all(frame, operands)?;
                form.apply(self, &mut operands).and_then(|value| self.admit(value))
            }
            Expr::Lambda(lambda) => self.define(frame, id, lambda),
            Expr::Literal(_) | Expr::Name(_) => self.operand(frame, id),
        };
        self.placed(*span, result)
    }

    #[inline]
    fn evaluate_all(&mut self, frame: &mut Frame, ids: &[NodeId]) -> Result<Values> {
        let mut values = Values::with_capacity(ids.len());
        for &id in ids {
            values.push(self.evaluate(frame, id)?);
        }
        Ok(values)
    }

    fn chain(&mut self, frame: &mut Frame, first: NodeId, links: &[Link]) -> Result<Value> {
        let tree = &frame.code.tree;
        let mut left = self.operand(frame, first)?;
        for link in links {
            let right = self.operand(frame, link.operand)?;
            let span = tree.span(first).to(tree.span(link.operand));
            let result = if left.is_inline() && right.is_inline() {
                self.binary(link.op, left, right)
            } else {
                bulk::step_or_defer(self, Step::Binary(link.op), &mut [left, right], span)
            };
            left = self.placed(span, result)?;
        }
        Ok(left)
    }

    fn holds(&mut self, frame: &mut Frame, condition: NodeId) -> Result<bool> {
        match self.evaluate(frame, condition)? {
            Value::Bool(truth) => Ok(truth),
            other => self.language.truth(&other).map_err(|error| error.at(frame.code.tree.span(condition))),
        }
    }

    fn short_circuit(&mut self, frame: &mut Frame, decisive: bool, operands: &[NodeId]) -> Result<Value> {
        for &operand in operands {
            if self.holds(frame, operand)? == decisive {
                return Ok(Value::Bool(decisive));
            }
        }
        Ok(Value::Bool(!decisive))
    }

    fn conditional(&mut self, frame: &mut Frame, choice: &Conditional) -> Result<Value> {
        let holds = self.holds(frame, choice.test)?;
        let (taken, skipped) =
            if holds { (choice.then, choice.otherwise) } else { (choice.otherwise, choice.then) };
        // This comes first, since the branch that is taken may use up arguments.
        let skipped = self.language.skipped_branch(self, frame, choice, skipped)?;
        let value = self.evaluate(frame, taken)?;
        match skipped {
            Some(skipped) => self.language.reconcile(self, value, &skipped),
            None => Ok(value),
        }
    }

    fn call(
        &mut self,
        frame: &mut Frame,
        call: NodeId,
        target: NodeId,
        arguments: &[NodeId],
    ) -> Result<Value> {
        match &frame.code.tree[target] {
            Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) => {
                return self.call_builtin(frame, call, builtin, arguments);
            }
            Expr::Name(Name { binding: Binding::Unknown, .. }) => {
                return Err(self.unknown(frame, target, true));
            }
            _ => {}
        }
        let target = self.evaluate(frame, target)?;
        let mut arguments = self.evaluate_all(frame, arguments)?;
        match &target {
            Value::Function(function) => self.call_from(Some(frame.code), function, &mut arguments),
            _ => self.language.index(&target, &arguments),
        }
    }

    fn call_builtin(
        &mut self,
        frame: &mut Frame,
        call: NodeId,
        builtin: &Arc<Builtin>,
        ids: &[NodeId],
    ) -> Result<Value> {
        let mut arguments = Values::with_capacity(ids.len());
        for &id in ids {
            arguments.push(self.operand(frame, id)?);
        }
        if builtin.effect() != Effect::Reflective && arguments.iter().all(Value::is_inline) {
            return self.language.call(self, builtin, &mut arguments).and_then(|value| self.admit(value));
        }
        let (step, span) = (Step::Call(builtin.clone()), frame.code.tree.span(call));
        if builtin.effect() != Effect::Reflective {
            return bulk::step_or_defer(self, step, &mut arguments, span);
        }
        self.seeing_arguments(frame, |cx| bulk::step_or_defer(cx, step, &mut arguments, span))
    }

    /// Runs `work` so that any text that it evaluates sees the frame's arguments, and is no part of a trace.
    fn seeing_arguments<T>(&mut self, frame: &Frame, work: impl FnOnce(&mut Self) -> T) -> T {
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
    fn call_from(
        &mut self,
        caller: Option<&Arc<Code>>,
        function: &Closure,
        arguments: &mut [Value],
    ) -> Result<Value> {
        let (code, lambda) = (function.code(), function.lambda());
        if arguments.len() != lambda.parameters.len() {
            let wanted = counted(lambda.parameters.len(), "argument");
            return Err(Error::wrong_type(format!(
                "this function takes {wanted}, but was given {}",
                arguments.len()
            )));
        }
        self.charge(lambda.size)?;
        let mut frame = Frame { code, lambda: Some(lambda), arguments, captured: function.captured() };
        let result = self.nested_call(|cx| cx.evaluate(&mut frame, lambda.body));
        result.map_err(|error| {
            if caller.is_some_and(|caller| Arc::ptr_eq(caller, code)) {
                error
            } else {
                error.leaving(&code.source)
            }
        })
    }

    fn define(&mut self, frame: &Frame, id: NodeId, lambda: &Lambda) -> Result<Value> {
        let captured = lambda.captures.iter().map(|&place| frame.get(place).clone()).collect();
        let function = Arc::new(Closure::new(frame.code.clone(), id, captured));
        let value = self.admit(Value::Function(function.clone()))?;
        if frame.lambda.is_none() {
            self.language.check_function(self, &function)?;
        }
        Ok(value)
    }
}
