//! Turns an expression whose inputs are numbers into kernel operations.
//!
//! This is partial evaluation: a part that does not depend on the inputs is evaluated, whatever its type,
//! and calls of known functions are inlined. Anything else makes the whole attempt give `None`,
//! and leaves the builder fit for nothing more.

mod nil;

use std::sync::Arc;

use deferent_kernel::{self as kernel, Builder, Reg};

pub use nil::Nullable;

use crate::{
    Binding, Closure, Code, Conditional, Context, Effect, Expr, Frame, Lambda, Name, NodeId, Place, Step,
    Value, with_stack,
};

/// Inlining stops here, so that a recursion is left to the evaluator.
const DEEPEST_INLINING: usize = 8;
/// The nodes that inlining may add.
const MOST_INLINED_NODES: usize = 10_000;

/// Adds to `builder` the operations of `code` on `inputs`, and gives the result's register.
pub fn lower(cx: &mut Context, builder: &mut Builder, code: &Arc<Code>, inputs: &[Reg]) -> Option<Reg> {
    lower_or_blame(cx, builder, code, inputs).ok()
}

/// As [`lower`], for inputs that are nil on some rows. The language must have [`nil_like`](crate::Language::nil_like).
pub fn lower_nullable(
    cx: &mut Context,
    builder: &mut Builder,
    code: &Arc<Code>,
    inputs: &[Nullable],
) -> Option<Nullable> {
    Lowerer::new(cx, builder).whole(code, inputs.iter().copied())
}

/// As [`lower`], but a failure gives the first node that could not be lowered, unless it is the result that is unfit.
pub(crate) fn lower_or_blame(
    cx: &mut Context,
    builder: &mut Builder,
    code: &Arc<Code>,
    inputs: &[Reg],
) -> Result<Reg, Option<NodeId>> {
    let mut lowerer = Lowerer::new(cx, builder);
    let result = lowerer.whole(code, inputs.iter().map(|&value| value.into()));
    result.map(|result| result.value).ok_or(lowerer.obstacle)
}

/// A host's number in the type that [`adopt`](crate::Language::adopt) would give it.
pub fn adopt_register(cx: &mut Context, builder: &mut Builder, number: Reg) -> Option<Reg> {
    let sample = cx.language.adopt(cx, number.ty().zero().into()).ok()?;
    Some(builder.convert(number, sample.to_scalar()?.ty()))
}

/// Adds to `builder` the operations of a call of `function`.
pub(crate) fn lower_function(
    cx: &mut Context,
    builder: &mut Builder,
    function: &Closure,
    argument: Reg,
) -> Option<Reg> {
    let mut lowerer = Lowerer::new(cx, builder);
    let result = lowerer.inline(function, vec![Operand::Varying(argument.into())])?;
    lowerer.register(&result).map(|result| result.value)
}

#[derive(Clone)]
enum Operand {
    Known(Value),
    Varying(Nullable),
}

impl Operand {
    fn known(&self) -> Option<Value> {
        match self {
            Self::Known(value) => Some(value.clone()),
            Self::Varying(_) => None,
        }
    }

    /// A value of the operand's type.
    fn sample(&self) -> Value {
        match self {
            Self::Known(value) => value.clone(),
            Self::Varying(reg) => reg.value.ty().zero().into(),
        }
    }
}

/// A [`Frame`] whose arguments may be registers.
struct Slots<'a> {
    code: &'a Arc<Code>,
    lambda: Option<&'a Lambda>,
    arguments: Vec<Operand>,
    captured: &'a [Value],
}

impl Slots<'_> {
    fn get(&self, place: Place) -> Operand {
        match place {
            Place::Argument(slot) => self.arguments[slot].clone(),
            Place::Captured(slot) => Operand::Known(self.captured[slot].clone()),
        }
    }
}

struct Lowerer<'a, 'c> {
    cx: &'a mut Context<'c>,
    builder: &'a mut Builder,
    inlining: usize,
    inlined_nodes: usize,
    /// The first node of the whole expression that could not be lowered.
    obstacle: Option<NodeId>,
}

impl<'a, 'c> Lowerer<'a, 'c> {
    fn new(cx: &'a mut Context<'c>, builder: &'a mut Builder) -> Self {
        Self { cx, builder, inlining: 0, inlined_nodes: 0, obstacle: None }
    }

    fn whole(&mut self, code: &Arc<Code>, inputs: impl Iterator<Item = Nullable>) -> Option<Nullable> {
        let slots =
            Slots { code, lambda: None, arguments: inputs.map(Operand::Varying).collect(), captured: &[] };
        let result = self.node(&slots, code.tree.root())?;
        self.register(&result)
    }

    fn node(&mut self, slots: &Slots, id: NodeId) -> Option<Operand> {
        let operand = self.expr(slots, id);
        if operand.is_none() && slots.lambda.is_none() {
            self.obstacle.get_or_insert(id);
        }
        operand
    }

    fn expr(&mut self, slots: &Slots, id: NodeId) -> Option<Operand> {
        with_stack(|| match &slots.code.tree[id] {
            Expr::Literal(value) | Expr::Name(Name { binding: Binding::Value(value), .. }) => {
                Some(Operand::Known(value.clone()))
            }
            Expr::Name(name) => Some(slots.get(name.binding.place()?)),
            Expr::Unary(op, operand) => {
                let operand = self.node(slots, *operand)?;
                self.step(&Step::Unary(*op), &[operand])
            }
            Expr::Chain(first, links) => links.iter().try_fold(self.node(slots, *first)?, |left, link| {
                let right = self.node(slots, link.operand)?;
                self.step(&Step::Binary(link.op), &[left, right])
            }),
            Expr::ShortCircuit(decisive, operands) => {
                self.short_circuit(slots, *decisive, operands).map(|truth| Operand::Varying(truth.into()))
            }
            Expr::Conditional(choice) => self.conditional(slots, choice).map(Operand::Varying),
            Expr::Call(target, arguments) => self.call(slots, *target, arguments),
            Expr::Form(form, operands) if form.is_pure() => {
                let operands = self.nodes(slots, operands)?;
                self.operation(
                    &operands,
                    |cx, values| form.apply(cx, values),
                    |_, builder, regs| form.lower(builder, regs),
                )
            }
            Expr::Form(..) => None,
            Expr::Lambda(lambda) => {
                let captured =
                    lambda.captures.iter().map(|&place| slots.get(place).known()).collect::<Option<_>>()?;
                let function = Closure::new(slots.code.clone(), id, captured);
                self.cx.language.check_function(self.cx, &function).ok()?;
                Some(Operand::Known(Value::Function(Arc::new(function))))
            }
        })
    }

    fn nodes(&mut self, slots: &Slots, ids: &[NodeId]) -> Option<Vec<Operand>> {
        ids.iter().map(|&id| self.node(slots, id)).collect()
    }

    fn register(&mut self, operand: &Operand) -> Option<Nullable> {
        match operand {
            Operand::Known(value) => Some(self.builder.constant(value.to_scalar()?).into()),
            Operand::Varying(reg) => Some(*reg),
        }
    }

    fn step(&mut self, step: &Step, operands: &[Operand]) -> Option<Operand> {
        self.operation(
            operands,
            |cx, values| cx.step(step, values),
            |cx, builder, regs| cx.language.lower(builder, step, regs),
        )
    }

    /// Evaluates an operation if its operands are all known, and lowers it if not.
    fn operation(
        &mut self,
        operands: &[Operand],
        evaluate: impl Fn(&mut Context, &mut [Value]) -> crate::Result<Value>,
        lower: impl FnOnce(&Context, &mut Builder, &[Reg]) -> Option<Reg>,
    ) -> Option<Operand> {
        if let Some(mut values) = operands.iter().map(Operand::known).collect::<Option<Vec<_>>>() {
            let value = evaluate(self.cx, &mut values).and_then(|value| self.cx.admit(value)).ok()?;
            return self.cx.take_warnings().is_empty().then_some(Operand::Known(value));
        }
        let nullables: Vec<Nullable> =
            operands.iter().map(|operand| self.register(operand)).collect::<Option<_>>()?;
        let regs: Vec<Reg> = nullables.iter().map(|operand| operand.value).collect();
        let Some(is_nil) = Nullable::any_nil(self.builder, &nullables) else {
            return lower(self.cx, self.builder, &regs).map(|value| Operand::Varying(value.into()));
        };
        let outside = self.builder.enter_arm(is_nil, false)?;
        let value = lower(self.cx, self.builder, &regs)?;
        self.builder.leave_arm(outside);
        Some(Operand::Varying(match self.result_for_nil(operands, value.ty(), evaluate) {
            Some(None) => Nullable { value, is_nil: Some(is_nil) },
            Some(Some(fixed)) => {
                let fixed = self.builder.constant(fixed);
                self.builder.select(is_nil, fixed, value)?.into()
            }
            None => self.builder.give_up_if(is_nil).map(|()| value.into())?,
        }))
    }

    fn call(&mut self, slots: &Slots, target: NodeId, arguments: &[NodeId]) -> Option<Operand> {
        let arguments = self.nodes(slots, arguments)?;
        if let Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) = &slots.code.tree[target] {
            // A function value may do anything, so a built-in that is given one is not known to be pure.
            let runs_a_function =
                arguments.iter().any(|argument| matches!(argument, Operand::Known(Value::Function(_))));
            let is_pure = builtin.effect() == Effect::Pure && !runs_a_function;
            return is_pure.then(|| self.step(&Step::Call(builtin.clone()), &arguments))?;
        }
        match self.node(slots, target)?.known()? {
            Value::Function(function) => self.inline(&function, arguments),
            target => {
                self.operation(&arguments, |cx, values| cx.language.index(&target, values), |_, _, _| None)
            }
        }
    }

    fn inline(&mut self, function: &Closure, arguments: Vec<Operand>) -> Option<Operand> {
        let lambda = function.lambda();
        self.inlined_nodes += lambda.size;
        let deepest = DEEPEST_INLINING.min(self.cx.limits.call_depth);
        if arguments.len() != lambda.parameters.len()
            || self.inlining >= deepest
            || self.inlined_nodes > MOST_INLINED_NODES
        {
            return None;
        }
        self.inlining += 1;
        let slots =
            Slots { code: function.code(), lambda: Some(lambda), arguments, captured: function.captured() };
        let result = self.node(&slots, lambda.body);
        self.inlining -= 1;
        result
    }

    fn condition(&mut self, slots: &Slots, id: NodeId) -> Option<Reg> {
        let operand = self.node(slots, id)?;
        let Nullable { value, is_nil } = self.register(&operand)?;
        is_nil.into_iter().try_for_each(|is_nil| self.builder.give_up_if(is_nil))?;
        self.cx.language.lower_truth(self.builder, value)
    }

    fn short_circuit(&mut self, slots: &Slots, decisive: bool, operands: &[NodeId]) -> Option<Reg> {
        let op = if decisive { kernel::BinaryOp::Or } else { kernel::BinaryOp::And };
        let start = self.builder.constant(kernel::Scalar::Bool(!decisive));
        operands.iter().try_fold(start, |so_far, &operand| {
            let outside = self.builder.enter_arm(so_far, !decisive)?;
            let next = self.condition(slots, operand)?;
            self.builder.leave_arm(outside);
            self.builder.binary(op, so_far, next)
        })
    }

    fn conditional(&mut self, slots: &Slots, choice: &Conditional) -> Option<Nullable> {
        let test = self.condition(slots, choice.test)?;
        let mut arm = |wanted, taken, skipped| {
            let outside = self.builder.enter_arm(test, wanted)?;
            let operand = self.node(slots, taken)?;
            self.builder.leave_arm(outside);
            self.reconciled(slots, choice, &operand, skipped)
        };
        let (then, otherwise) =
            (arm(true, choice.then, choice.otherwise)?, arm(false, choice.otherwise, choice.then)?);
        let never = self.builder.constant(kernel::Scalar::Bool(false));
        let is_nil = then.is_nil.or(otherwise.is_nil).and_then(|_| {
            self.builder.select(test, then.is_nil.unwrap_or(never), otherwise.is_nil.unwrap_or(never))
        });
        Some(Nullable { value: self.builder.select(test, then.value, otherwise.value)?, is_nil })
    }

    /// Converts an arm as the evaluator would. Samples stand in for the values, since only types count.
    fn reconciled(
        &mut self,
        slots: &Slots,
        choice: &Conditional,
        taken: &Operand,
        skipped: NodeId,
    ) -> Option<Nullable> {
        let reg = self.register(taken)?;
        let mut samples: Vec<Value> = slots.arguments.iter().map(Operand::sample).collect();
        let frame = Frame {
            code: slots.code,
            lambda: slots.lambda,
            arguments: &mut samples,
            captured: slots.captured,
        };
        let language = self.cx.language;
        let Some(skipped) = language.skipped_branch(self.cx, &frame, choice, skipped).ok()? else {
            return Some(reg);
        };
        let converted = language.reconcile(self.cx, taken.sample(), &skipped).ok()?;
        Some(Nullable { value: self.builder.convert(reg.value, converted.to_scalar()?.ty()), ..reg })
    }
}
