//! What is known about a branch of a conditional, so that skipping it is cheap.

use std::mem::{Discriminant, discriminant};
use std::sync::{Arc, OnceLock, Weak};

use crate::{Closure, Conditional, Expr, Frame, NodeId, Place, Tree, Value};

/// What a conditional remembers of each of its branches.
#[derive(Debug, Default)]
pub(super) struct Branches([OnceLock<Branch>; 2]);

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

    /// What the language said of this branch, if the frame's slots have the shapes that they had then.
    #[inline(always)]
    pub(crate) fn recall(&self, frame: &Frame) -> Option<&Option<Value>> {
        let (shapes, said) = self.first.get()?.as_ref()?;
        self.places.iter().zip(shapes).all(|(&place, shape)| shape.fits(frame.get(place))).then_some(said)
    }

    /// Keeps what the language said, if this is the first time.
    pub(crate) fn remember(&self, frame: &Frame, said: &Option<Value>) {
        self.first.get_or_init(|| {
            let shapes =
                self.places.iter().map(|&place| Shape::of(frame.get(place))).collect::<Option<_>>()?;
            Some((shapes, said.clone()))
        });
    }
}

impl Conditional {
    /// The branch that starts at this node.
    #[inline(always)]
    pub fn branch(&self, tree: &Tree, root: NodeId) -> &Branch {
        self.branches.0[usize::from(root != self.then)].get_or_init(|| Branch::of(tree, root))
    }
}
