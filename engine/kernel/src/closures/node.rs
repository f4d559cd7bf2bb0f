//! The closures themselves, each compiled for the kinds of its operands so that leaves cost no call.

use deferent_numeric::elementary::{Function, Function2};

use crate::operations::{BinaryTarget, UnaryTarget};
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
}

/// Evaluates `$code` with `$node` rebound to a function of the frame, whose type depends on the node's kind.
macro_rules! specialise {
    ($node:ident => $code:expr) => {
        match $node {
            Node::Constant(word) => {
                let $node = move |_: &mut Frame| word;
                $code
            }
            Node::Input(position) => {
                let $node = move |frame: &mut Frame| frame.inputs[position];
                $code
            }
            Node::Slot(slot) => {
                let $node = move |frame: &mut Frame| frame.slots[slot];
                $code
            }
            Node::Tree($node) => $code,
        }
    };
}

impl Node {
    pub fn into_tree(self) -> Tree {
        match self {
            Self::Tree(tree) => tree,
            leaf => leaf.inline(|word: Word| word),
        }
    }

    /// Computes only the arm that is chosen.
    pub fn select(test: Self, a: Self, b: Self) -> Tree {
        let test = test.into_tree();
        specialise!(a => specialise!(b => Box::new(move |frame| {
            if bool::from_word(test(frame)) { a(frame) } else { b(frame) }
        })))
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
        specialise!(a => Box::new(move |frame| f(A::from_word(a(frame))).to_word()))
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
        specialise!(a => specialise!(b => Box::new(move |frame| {
            f(A::from_word(a(frame)), A::from_word(b(frame))).to_word()
        })))
    }

    fn call(self, function: Function2) -> Tree {
        let pointer = function.pointer();
        self.inline(move |x, y| pointer(x, y))
    }
}
