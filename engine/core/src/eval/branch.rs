//! Conditions, and the choice between two branches.

use std::mem::{Discriminant, discriminant};
use std::sync::{Arc, OnceLock, Weak};

use super::Frame;
use super::operand::Operand;
use crate::{Closure, Conditional, Context, Expr, NodeId, Place, Result, Tree, Value};

/// What a conditional remembers of each of its branches.
#[derive(Debug, Default)]
pub struct Branches([OnceLock<Branch>; 2]);

/// A branch of a conditional.
#[derive(Debug)]
pub struct Branch {
    /// The slots that it reads, in order.
    pub places: Vec<Place>,
    /// How many nodes it has.
    pub size: usize,
    /// What the language said when this was first skipped, and the shapes that the slots then had.
    first: OnceLock<Option<(Vec<Shape>, Option<Value>)>>,
}

/// What is enough to tell that two values have one type, in any language.
#[derive(Debug)]
enum Shape {
    Plain(Discriminant<Value>),
    /// This very function. The weak pointer keeps its address from being used again.
    Function(Weak<Closure>),
}

impl Shape {
    fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Function(function) => Some(Self::Function(Arc::downgrade(function))),
            _ => (value.is_inline() || matches!(value, Value::Text(_)))
                .then(|| Self::Plain(discriminant(value))),
        }
    }

    #[inline(always)]
    fn fits(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Plain(kind), _) => *kind == discriminant(value),
            (Self::Function(known), Value::Function(function)) => known.as_ptr() == Arc::as_ptr(function),
            _ => false,
        }
    }
}

impl Branch {
    fn of(tree: &Tree, root: NodeId) -> Self {
        let (mut places, mut size, mut unvisited) = (Vec::new(), 0, vec![root]);
        while let Some(id) = unvisited.pop() {
            size += 1;
            match &tree[id] {
                Expr::Name(name) => places.extend(name.binding.place()),
                Expr::Lambda(lambda) => places.extend(&lambda.captures),
                expr => unvisited.extend(expr.children()),
            }
        }
        places.sort_unstable();
        places.dedup();
        Self { places, size, first: OnceLock::new() }
    }

    #[inline(always)]
    fn recall(&self, frame: &Frame) -> Option<&Option<Value>> {
        let (shapes, said) = self.first.get()?.as_ref()?;
        self.places.iter().zip(shapes).all(|(&place, shape)| shape.fits(frame.get(place))).then_some(said)
    }
}

impl Conditional {
    /// The branch that starts at this node.
    #[inline(always)]
    pub fn branch(&self, tree: &Tree, root: NodeId) -> &Branch {
        self.branches.0[usize::from(root != self.then)].get_or_init(|| Branch::of(tree, root))
    }
}

impl Context<'_> {
    /// Gives true, false or a failure.
    #[inline(always)]
    fn holds(&mut self, frame: &mut Frame, condition: NodeId) -> Operand {
        match self.evaluate(frame, condition) {
            known @ (Operand::True | Operand::False) => known,
            other => self.truth(other, frame, condition),
        }
    }

    fn truth(&mut self, operand: Operand, frame: &Frame, condition: NodeId) -> Operand {
        let holds = operand.into_result().and_then(|value| self.language.truth(&value));
        holds.map_or_else(|error| Operand::failure(error, frame.code.tree.span(condition)), Operand::truth)
    }

    #[inline(never)]
    pub(super) fn short_circuit(
        &mut self,
        frame: &mut Frame,
        decisive: bool,
        operands: &[NodeId],
    ) -> Operand {
        for &operand in operands {
            match (self.holds(frame, operand), decisive) {
                (Operand::True, false) | (Operand::False, true) => {}
                (decided, _) => return decided,
            }
        }
        Operand::truth(!decisive)
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self, frame: &mut Frame, choice: &Conditional) -> Operand {
        let (taken, skipped) = match self.holds(frame, choice.test) {
            Operand::True => (choice.then, choice.otherwise),
            Operand::False => (choice.otherwise, choice.then),
            failure => return failure,
        };
        // This comes first, since the branch that is taken may use up arguments.
        let asked;
        let said = match choice.branch(&frame.code.tree, skipped).recall(frame) {
            Some(said) => said,
            None => match self.ask_about(frame, choice, skipped) {
                Ok(said) => {
                    asked = said;
                    &asked
                }
                Err(error) => return Operand::Failure(error),
            },
        };
        match (self.evaluate(frame, taken), said) {
            (value @ Operand::Int(_), Some(Value::Int(_)))
            | (value @ Operand::Double(_), Some(Value::Double(_)))
            | (value, None) => value,
            (value, Some(skipped)) => self.reconciled(value, skipped),
        }
    }

    #[inline(never)]
    fn reconciled(&mut self, taken: Operand, skipped: &Value) -> Operand {
        taken.into_result().and_then(|value| self.language.reconcile(self, value, skipped)).into()
    }

    #[inline(never)]
    fn ask_about(&mut self, frame: &Frame, choice: &Conditional, skipped: NodeId) -> Result<Option<Value>> {
        let said = self.language.skipped_branch(self, frame, choice, skipped)?;
        let branch = choice.branch(&frame.code.tree, skipped);
        branch.first.get_or_init(|| {
            Some((
                branch.places.iter().map(|&place| Shape::of(frame.get(place))).collect::<Option<_>>()?,
                said.clone(),
            ))
        });
        Ok(said)
    }
}
