//! The walk over the tree, and its operators.

use super::operand::Operand;
use crate::runtime::tree::Node;
use crate::{
    BinaryOp, Binding, Context, Error, Expr, Form, Frame, Link, Name, NodeId, Result, Span, Step, Value,
    fusion, with_stack,
};

impl Context<'_> {
    /// Evaluates one node of the frame's code.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, frame: &mut Frame, id: NodeId) -> Operand {
        match self.operand(frame, id) {
            Operand::Other(value) => self.force(value),
            settled => settled,
        }
    }

    fn force(&mut self, mut value: Box<Value>) -> Operand {
        if matches!(*value, Value::Object(_)) {
            fusion::force(self, value.take()).into()
        } else {
            Operand::Other(value)
        }
    }

    /// As `evaluate`, but work on large arrays may be left pending, to be fused with the parent's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn operand(&mut self, frame: &mut Frame, id: NodeId) -> Operand {
        let node = frame.code.tree.node(id);
        match &node.expr {
            Expr::Literal(value) | Expr::Name(Name { binding: Binding::Value(value), .. }) => {
                Operand::copy_of(value)
            }
            Expr::Name(Name { binding: Binding::Place(place), .. }) => Operand::copy_of(frame.get(*place)),
            Expr::Name(Name { binding: Binding::LastUse(slot), .. }) => {
                Operand::taken_from(&mut frame.arguments[*slot])
            }
            _ if !node.is_shallow() || self.trace.is_some() => self.guarded(frame, id),
            Expr::Chain(first, links) => self.chain(frame, *first, links),
            _ => self.compound(frame, id),
        }
    }

    #[cold]
    fn guarded(&mut self, frame: &mut Frame, id: NodeId) -> Operand {
        let operand = with_stack(|| self.compound(frame, id));
        if self.trace.is_none() || frame.lambda.is_some() || matches!(frame.code.tree[id], Expr::Name(_)) {
            return operand;
        }
        let value = operand.into_result().and_then(|value| fusion::force(self, value));
        value
            .inspect(|value| {
                self.trace.get_or_insert_default().push((frame.code.tree.span(id), value.clone()))
            })
            .into()
    }

    /// The value of a node that is only read, if that takes no work.
    #[inline(always)]
    pub(super) fn peek<'f>(frame: &'f Frame, id: NodeId) -> Option<&'f Value> {
        match &frame.code.tree[id] {
            Expr::Literal(value) | Expr::Name(Name { binding: Binding::Value(value), .. }) => Some(value),
            Expr::Name(name) => name.binding.place().map(|place| frame.get(place)),
            _ => None,
        }
    }

    #[cold]
    pub(super) fn unknown(&self, frame: &Frame, id: NodeId, is_called: bool) -> Error {
        let Node { expr: Expr::Name(name), span, .. } = frame.code.tree.node(id) else {
            unreachable!("only a name is unknown")
        };
        self.unknown_name(&name.text, is_called, frame.names().into_iter()).at(*span)
    }

    /// Gives the place of the operation that just ended to its error, or to its warnings.
    #[inline(always)]
    pub(super) fn ended(&mut self, span: Span, result: Operand) -> Operand {
        self.place_warnings(span);
        match result {
            Operand::Failure(error) => Operand::failure(error, span),
            value => value,
        }
    }

    #[inline(never)]
    fn compound(&mut self, frame: &mut Frame, id: NodeId) -> Operand {
        let Node { expr, span, .. } = frame.code.tree.node(id);
        let result = match expr {
            Expr::Chain(first, links) => self.chain(frame, *first, links),
            Expr::Conditional(choice) => self.conditional(frame, choice),
            Expr::Call(target, arguments) => self.call(frame, id, *target, arguments),
            Expr::Unary(op, operand) => self.with_values::<false>(frame, &[*operand], |cx, _, operand| {
                fusion::step_or_defer(cx, Step::Unary(*op), operand, *span).into()
            }),
            Expr::ShortCircuit(decisive, operands) => self.short_circuit(frame, *decisive, operands),
            Expr::Form(form, operands) => self.form(frame, &**form, operands),
            Expr::Lambda(lambda) => self.define(frame, id, lambda).into(),
            Expr::Name(Name { binding: Binding::Live(variable), .. }) => variable.read(self).into(),
            Expr::Literal(_) | Expr::Name(_) => Operand::Failure(self.unknown(frame, id, false)),
        };
        self.ended(*span, result)
    }

    #[inline(never)]
    fn form(&mut self, frame: &mut Frame, form: &dyn Form, operands: &[NodeId]) -> Operand {
        if let &[only] = operands
            && let Some(part) = Self::peek(frame, only).and_then(|whole| form.part_of(whole))
        {
            return Operand::copy_of(part);
        }
        self.with_values::<true>(frame, operands, |cx, _, values| {
            let result = form.apply(cx, values);
            cx.admitted(result)
        })
    }

    #[inline(always)]
    pub(super) fn admitted(&mut self, result: Result<Value>) -> Operand {
        match &result {
            Ok(value) => self.check_result(value).and(result).into(),
            Err(_) => result.into(),
        }
    }

    /// Evaluates nodes in turn, and lends their values to `work`. Unless they are `FORCED`, some may be pending.
    #[inline(always)]
    pub(super) fn with_values<const FORCED: bool>(
        &mut self,
        frame: &mut Frame,
        ids: &[NodeId],
        work: impl FnOnce(&mut Self, &mut Frame, &mut [Value]) -> Operand,
    ) -> Operand {
        // Only the slots that were used are dropped, and only if they hold something.
        let (mut few, mut many) = (std::mem::ManuallyDrop::new([const { Value::Nil }; 4]), Vec::new());
        let values = few.get_mut(..ids.len()).unwrap_or_else(|| {
            many.resize(ids.len(), Value::Nil);
            &mut many
        });
        let stored = ids.iter().zip(&mut *values).try_for_each(|(&id, slot)| {
            if FORCED { self.evaluate(frame, id) } else { self.operand(frame, id) }.store(slot)
        });
        let result = match stored {
            Ok(()) => work(self, frame, values),
            Err(error) => Operand::Failure(error),
        };
        values.iter_mut().filter(|value| !value.is_inline()).for_each(|value| *value = Value::Nil);
        result
    }

    #[inline(never)]
    fn chain(&mut self, frame: &mut Frame, first: NodeId, links: &[Link]) -> Operand {
        let mut left = self.operand(frame, first);
        for link in links {
            if left.is_failure() {
                break;
            }
            let right = self.operand(frame, link.operand);
            left = match Operand::usual(link.op, &left, &right).filter(|_| self.has_usual_numbers) {
                Some(result) => {
                    std::mem::forget((left, right));
                    result
                }
                None => self.operator(
                    link.op,
                    left,
                    right,
                    frame.code.tree.span(first).to(frame.code.tree.span(link.operand)),
                ),
            };
        }
        left
    }

    #[inline(never)]
    fn operator(&mut self, op: BinaryOp, left: Operand, right: Operand, span: Span) -> Operand {
        let (may_be_large, mut values) =
            (left.may_be_large() || right.may_be_large(), [Value::Nil, Value::Nil]);
        if let Err(error) = left.store(&mut values[0]).and_then(|()| right.store(&mut values[1])) {
            return Operand::Failure(error);
        }
        let result = if may_be_large {
            fusion::step_or_defer(self, Step::Binary(op), &mut values, span).into()
        } else {
            let [left, right] = values;
            let result = self.language.binary(self, op, left, right);
            self.admitted(result)
        };
        self.ended(span, result)
    }
}
