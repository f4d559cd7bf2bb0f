//! The closures themselves, each compiled for the kinds of its operands so that leaves cost no call.

use deferent_numeric::elementary::{Function, Function2};

use crate::ir::{BinaryOp, Type};
use crate::operations::{self, BinaryTarget, UnaryTarget};
use crate::word::{Lane, Word};

/// What a closure can see.
pub struct Frame<'a> {
    pub inputs: &'a [Word],
    pub slots: &'a mut [Word],
}

pub type Tree = Box<dyn Fn(&mut Frame) -> Word + Send + Sync>;

/// Computes a tree once, into the slot with this number.
pub type Assignment = (usize, Tree);

/// A way to get a value.
pub enum Node {
    Constant(Word),
    Input(usize),
    Slot(usize),
    Tree(Tree),
    // Twigs: the commonest arithmetic on inputs. Most users of doubles take them in without a call.
    Sum(usize, usize),
    Difference(usize, usize),
    Product(usize, usize),
    Quotient(usize, usize),
    Multiple(f64, usize),
    Offset(usize, f64),
    /// A tree times an input, to which a parent may add a constant in the same closure, as Horner's rule does.
    Scaled(Tree, usize),
}

/// Evaluates `$code` with `$node` rebound to a function of the frame. Each listed kind of node has a
/// function of its own type, and so its own copy of the code; any other kind becomes a tree.
macro_rules! specialise {
    ($node:ident, $frame:ident: { $($kind:pat => $value:expr,)* } => $code:expr) => {
        match $node {
            $($kind => {
                #[allow(unused_variables, reason = "a constant ignores the frame")]
                let $node = move |$frame: &mut Frame| $value;
                $code
            })*
            _ => {
                let $node = $node.into_tree();
                $code
            }
        }
    };
    (leaves of $node:ident => $code:expr) => {
        specialise!($node, frame: {
            Node::Constant(word) => word,
            Node::Input(a) => frame.inputs[a],
            Node::Slot(a) => frame.slots[a],
        } => $code)
    };
    (twigs of $node:ident => $code:expr) => {
        specialise!($node, frame: {
            Node::Constant(word) => word,
            Node::Input(a) => frame.inputs[a],
            Node::Slot(a) => frame.slots[a],
            Node::Sum(a, b) => frame.inputs[a] + frame.inputs[b],
            Node::Difference(a, b) => frame.inputs[a] - frame.inputs[b],
            Node::Product(a, b) => frame.inputs[a] * frame.inputs[b],
            Node::Quotient(a, b) => frame.inputs[a] / frame.inputs[b],
            Node::Multiple(factor, a) => factor * frame.inputs[a],
            Node::Offset(a, term) => frame.inputs[a] + term,
        } => $code)
    };
}

impl Node {
    pub fn into_tree(self) -> Tree {
        match self {
            Self::Tree(tree) => tree,
            Self::Scaled(tree, a) => Box::new(move |frame| tree(frame) * frame.inputs[a]),
            _ => self.inline(|word: Word| word),
        }
    }

    pub fn binary(op: BinaryOp, ty: Type, a: Self, b: Self) -> Self {
        use {BinaryOp::*, Node::*};
        match (op, a, b) {
            (_, a, b) if ty != Type::Double => Tree(operations::binary(op, ty, [a, b])),
            (Add, Input(a), Input(b)) => Sum(a, b),
            (Sub, Input(a), Input(b)) => Difference(a, b),
            (Mul, Input(a), Input(b)) => Product(a, b),
            (Div, Input(a), Input(b)) => Quotient(a, b),
            (Mul, Constant(factor), Input(a)) | (Mul, Input(a), Constant(factor)) => Multiple(factor, a),
            // To subtract is to add the negative, bit for bit.
            (Sub, a @ (Input(_) | Scaled(..)), Constant(term)) => Self::binary(Add, ty, a, Constant(-term)),
            (Add, Input(a), Constant(term)) | (Add, Constant(term), Input(a)) => Offset(a, term),
            (Add, Scaled(tree, a), Constant(term)) => {
                Tree(Box::new(move |frame| tree(frame) * frame.inputs[a] + term))
            }
            (Mul, Tree(tree), Input(a)) => Scaled(tree, a),
            (Add, a, b) => Self::arithmetic(a, b, |a, b| a + b),
            (Sub, a, b) => Self::arithmetic(a, b, |a, b| a - b),
            (Mul, a, b) => Self::arithmetic(a, b, |a, b| a * b),
            (Div, a, b) => Self::arithmetic(a, b, |a, b| a / b),
            (_, a, b) => Tree(operations::binary(op, ty, [a, b])),
        }
    }

    pub fn power(self, count: usize) -> Self {
        match (self, count) {
            (Self::Input(a), 2) => Self::Product(a, a),
            (base, 2) => Self::Tree(base.inline(|x: f64| x * x)),
            (base, 3) => Self::Tree(base.inline(|x: f64| x * x * x)),
            (base, 4) => Self::Tree(base.inline(|x: f64| x * x * x * x)),
            (base, _) => Self::Tree(
                base.inline(move |x: f64| (4..count).fold(x * x * x * x, |product, _| product * x)),
            ),
        }
    }

    fn arithmetic(a: Self, b: Self, f: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        Self::Tree(specialise!(twigs of a => specialise!(twigs of b => {
            Box::new(move |frame| f(a(frame), b(frame)))
        })))
    }

    /// Computes only the arm that is chosen.
    pub fn select(test: Self, a: Self, b: Self) -> Self {
        let test = test.into_tree();
        Self::Tree(specialise!(twigs of a => specialise!(twigs of b => Box::new(move |frame| {
            if bool::from_word(test(frame)) { a(frame) } else { b(frame) }
        }))))
    }

    /// This node's value, once the slots that it reads have been assigned.
    pub fn after(self, assignments: Vec<Assignment>) -> Self {
        if assignments.is_empty() {
            return self;
        }
        let result = self.into_tree();
        Self::Tree(Box::new(move |frame| {
            for (slot, tree) in &assignments {
                frame.slots[*slot] = tree(frame);
            }
            result(frame)
        }))
    }
}

impl UnaryTarget for Node {
    type Code = Tree;

    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A) -> R + Copy + Send + Sync + 'static) -> Tree {
        let a = self;
        specialise!(twigs of a => Box::new(move |frame| f(A::from_word(a(frame))).to_word()))
    }

    fn call(self, function: Function) -> Tree {
        let pointer = function.pointer();
        self.inline(move |x| pointer(x))
    }
}

impl BinaryTarget for [Node; 2] {
    type Code = Tree;

    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A, A) -> R + Copy + Send + Sync + 'static) -> Tree {
        let [a, b] = self;
        specialise!(leaves of a => specialise!(leaves of b => Box::new(move |frame| {
            f(A::from_word(a(frame)), A::from_word(b(frame))).to_word()
        })))
    }

    fn call(self, function: Function2) -> Tree {
        let pointer = function.pointer();
        self.inline(move |x, y| pointer(x, y))
    }
}
