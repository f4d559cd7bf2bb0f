//! One pass over a tree that infers types and, inside a function, folds constants.

use std::sync::Arc;

use deferent_core::{
    BinaryOp, Binding, Closure, Code, Context, Error, ErrorKind, Expr, Form, Frame, Label, Lambda, Language,
    Name, NodeId, Place, Result, UnaryOp, Value, note_work, with_stack,
};

use super::calls::{application_type, builtin_type};
use super::{Fact, Facts};
use crate::overloads::{Role, unknown_method};
use crate::syntax::Syntax;
use crate::type_of::type_of;
use crate::types::{Signature, Type, arithmetic_type};

#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// Whether an operator, a bracket or a method on constants is evaluated.
    pub folds: bool,
    /// Whether a fault in doing so is an error.
    pub reports_folding: bool,
    /// Whether an unknown name or a call that cannot work is an error, or just has the type `general`.
    pub reports_types: bool,
}

impl Mode {
    pub const EXPRESSION: Self = Self { folds: false, reports_folding: false, reports_types: true };
    pub const DEFINITION: Self = Self { folds: true, reports_folding: true, reports_types: true };
    pub const DESCRIPTION: Self = Self { folds: true, reports_folding: false, reports_types: false };
}

/// What is known of the slots of a frame.
#[derive(Default)]
pub(super) struct Slots {
    names: Vec<Label>,
    arguments: Vec<Fact>,
    captured: Vec<Fact>,
}

impl Slots {
    /// The types of the values in `frame`.
    pub fn typed_like(frame: &Frame) -> Self {
        Self::typed_by(frame, |place| type_of(frame.get(place)))
    }

    pub fn typed_by(frame: &Frame, ty: impl Fn(Place) -> Type) -> Self {
        let typed = |len: usize, place: fn(usize) -> Place| {
            (0..len).map(|slot| Fact::Typed(ty(place(slot)))).collect()
        };
        let names = frame.names().into_iter().cloned().collect();
        Self {
            names,
            arguments: typed(frame.arguments.len(), Place::Argument),
            captured: typed(frame.captured.len(), Place::Captured),
        }
    }

    fn get(&self, place: Place) -> Fact {
        match place {
            Place::Argument(slot) => self.arguments[slot].clone(),
            Place::Captured(slot) => self.captured[slot].clone(),
        }
    }
}

pub(super) struct Walker<'a, 'c> {
    cx: &'a mut Context<'c>,
    code: &'a Code,
    mode: Mode,
    nodes_visited: usize,
    /// Where to note what is found about each node, if anywhere.
    pub facts: Option<Facts>,
}

impl<'a, 'c> Walker<'a, 'c> {
    pub fn new(cx: &'a mut Context<'c>, code: &'a Code, mode: Mode) -> Self {
        Self { cx, code, mode, nodes_visited: 0, facts: None }
    }

    pub fn closure(&mut self, function: &Closure) -> Result<Type> {
        /// The work of inferring one node's type, as bytes read.
        const NODE: usize = 128;
        let ty =
            self.lambda(function.lambda(), function.captured().iter().cloned().map(Fact::Constant).collect());
        note_work(self.nodes_visited * NODE);
        ty
    }

    fn lambda(&mut self, lambda: &Lambda, captured: Vec<Fact>) -> Result<Type> {
        let outside = std::mem::replace(&mut self.mode.folds, true);
        let names = lambda.parameters.iter().map(|parameter| parameter.name.clone()).collect();
        let mut slots = Slots { names, captured, ..Slots::default() };
        let mut parameters = Vec::new();
        for parameter in &lambda.parameters {
            parameters.push(parameter.annotation.map_or(Ok(Type::General), |annotation| {
                self.node(&slots, annotation).map(|fact| fact.ty())
            })?);
        }
        slots.arguments = parameters.iter().cloned().map(Fact::Typed).collect();
        let result = self.node(&slots, lambda.body)?.ty();
        self.mode.folds = outside;
        Ok(Type::Function(Arc::new(Signature { parameters, result })))
    }

    pub fn node(&mut self, slots: &Slots, id: NodeId) -> Result<Fact> {
        let fact = match self.within_limits(slots, id) {
            Ok(fact) => fact,
            Err(error) if self.mode.reports_types => return Err(error.at(self.code.tree.span(id))),
            Err(_) => Fact::Typed(Type::General),
        };
        if let Some(facts) = &mut self.facts {
            facts.insert(id, fact.clone());
        }
        Ok(fact)
    }

    fn within_limits(&mut self, slots: &Slots, id: NodeId) -> Result<Fact> {
        self.nodes_visited += 1;
        self.cx.pay_for_work()?;
        let expr = &self.code.tree[id];
        let fact = with_stack(|| self.expr(slots, expr))?;
        // Only these put types together.
        if let (Expr::Form(..) | Expr::Lambda(_), Fact::Typed(ty)) = (expr, &fact) {
            ty.check_size(self.cx)?;
        }
        Ok(fact)
    }

    fn nodes(&mut self, slots: &Slots, ids: &[NodeId]) -> Result<Vec<Fact>> {
        ids.iter().map(|&id| self.node(slots, id)).collect()
    }

    fn expr(&mut self, slots: &Slots, expr: &Expr) -> Result<Fact> {
        match expr {
            Expr::Literal(value) | Expr::Name(Name { binding: Binding::Value(value), .. }) => {
                Ok(Fact::Constant(value.clone()))
            }
            // A model's parameter that has no value yet. A function needs it now, but a skipped branch never will.
            Expr::Name(Name { binding: Binding::Live(variable), .. }) if self.mode.folds => {
                variable.read(self.cx).map(Fact::Constant)
            }
            Expr::Name(Name { binding: Binding::Live(_), .. }) => Ok(Fact::Typed(Type::Unknown)),
            Expr::Name(name) => name
                .binding
                .place()
                .map(|place| slots.get(place))
                .ok_or_else(|| self.cx.unknown_name(&name.text, false, slots.names.iter())),
            Expr::Call(target, arguments) => self.call(slots, *target, arguments).map(Fact::Typed),
            Expr::Lambda(lambda) => self
                .lambda(lambda, lambda.captures.iter().map(|&place| slots.get(place)).collect())
                .map(Fact::Typed),
            _ => {
                let operands = self.nodes(slots, &expr.children())?;
                // Joining their types may walk each of them.
                operands.iter().try_for_each(|operand| operand.pay_ahead(self.cx))?;
                match self.fold(expr, &operands)? {
                    Some(value) => Ok(Fact::Constant(value)),
                    None => operation_type(self.cx.language, expr, &operands).map(Fact::Typed),
                }
            }
        }
    }

    fn call(&mut self, slots: &Slots, target: NodeId, arguments: &[NodeId]) -> Result<Type> {
        let arguments = self.nodes(slots, arguments)?;
        match &self.code.tree[target] {
            Expr::Name(Name { binding: Binding::Builtin(builtin), .. }) => {
                builtin_type(self.cx.language, builtin, Role::Function, &arguments)
            }
            Expr::Name(Name { binding: Binding::Unknown, text }) => {
                Err(self.cx.unknown_name(text, true, slots.names.iter()).at(self.code.tree.span(target)))
            }
            _ => application_type(&self.node(slots, target)?.ty()),
        }
    }

    fn fold(&mut self, expr: &Expr, operands: &[Fact]) -> Result<Option<Value>> {
        let values: Option<Vec<Value>> = operands.iter().map(|operand| operand.value().cloned()).collect();
        let is_pure = !matches!(expr, Expr::Form(form, _) if !form.is_pure());
        let Some(values) = values.filter(|_| self.mode.folds && is_pure) else { return Ok(None) };
        match evaluate(self.cx, expr, values).and_then(|value| self.cx.admit(value)) {
            Err(error) if self.mode.reports_folding && error.kind() != ErrorKind::Limit => Err(error),
            result => Ok(result.ok()),
        }
    }
}

/// The value of an operator, a bracket or a method, given those of all its operands.
fn evaluate(cx: &mut Context, expr: &Expr, mut values: Vec<Value>) -> Result<Value> {
    match expr {
        Expr::Unary(op, _) => cx.language.unary(cx, *op, values[0].take()),
        Expr::Chain(_, links) => {
            let first = values[0].take();
            links
                .iter()
                .zip(values.drain(1..))
                .try_fold(first, |left, (link, right)| cx.binary(link.op, left, right))
        }
        Expr::ShortCircuit(decisive, _) => {
            let mut truths = values.iter().map(|value| cx.language.truth(value));
            truths
                .find(|truth| truth.as_ref().ok() != Some(&!decisive))
                .unwrap_or(Ok(!decisive))
                .map(Value::from)
        }
        Expr::Conditional(_) => {
            let (taken, skipped) = if cx.language.truth(&values[0])? { (1, 2) } else { (2, 1) };
            cx.language.reconcile(cx, values[taken].take(), &values[skipped])
        }
        Expr::Form(form, _) => Form::apply(&**form, cx, &mut values),
        _ => unreachable!("the walker handles the other nodes itself"),
    }
}

fn operation_type(language: &dyn Language, expr: &Expr, operands: &[Fact]) -> Result<Type> {
    use BinaryOp::*;
    Ok(match expr {
        Expr::Unary(UnaryOp::Negate, _) => arithmetic_type(Subtract, &operands[0].ty(), &operands[0].ty()),
        Expr::Unary(..) => operands[0].ty(),
        Expr::Chain(_, links) => {
            links.iter().zip(&operands[1..]).fold(operands[0].ty(), |left, (link, right)| match link.op {
                Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => Type::Bool,
                Power | ShiftLeft | ShiftRight | UnsignedShiftRight => left,
                op => arithmetic_type(op, &left, &right.ty()),
            })
        }
        Expr::Conditional(_) => conditional_type(operands)?,
        Expr::Form(form, _) => form_type(language, Syntax::of(&**form), operands)?,
        _ => Type::Bool,
    })
}

fn conditional_type(operands: &[Fact]) -> Result<Type> {
    match operands[0].ty() {
        test if test == Type::Bool || test.is_vague() => Ok(joined(operands[1..].iter())),
        test => Err(Error::wrong_type(format!("a condition must be a boolean, but this is {test}"))),
    }
}

fn joined<'f>(facts: impl Iterator<Item = &'f Fact>) -> Type {
    facts.map(Fact::ty).reduce(|a, b| a.joined_with(&b)).unwrap_or(Type::Nil)
}

fn form_type(language: &dyn Language, syntax: &Syntax, operands: &[Fact]) -> Result<Type> {
    Ok(match syntax {
        Syntax::Array => Type::array(joined(operands.iter()), Some(operands.len())),
        Syntax::Matrix { .. } => Type::matrix(joined(operands.iter())),
        Syntax::Ranges => Type::matrix(joined(operands.chunks(3).flat_map(|range| &range[..2]))),
        Syntax::Record { labels, operands: positions, .. } => Type::Record(Arc::new(
            labels.iter().cloned().zip(positions.iter().map(|&position| operands[position].ty())).collect(),
        )),
        Syntax::Union(label) => {
            Type::Union(Arc::new([(label.clone(), operands[0].ty())].into_iter().collect()))
        }
        Syntax::Method { name, builtin } => match (operands[0].ty(), builtin) {
            (Type::Record(fields), _) if operands.len() == 1 && fields.contains_key(name) => {
                fields[name].clone()
            }
            (Type::General | Type::Object(_), _) => Type::General,
            (_, Some(builtin)) => builtin_type(language, builtin, Role::Method, operands)?,
            (receiver, None) if receiver.is_vague() => Type::General,
            (receiver, None) => return Err(unknown_method(language, name, &receiver)),
        },
    })
}
