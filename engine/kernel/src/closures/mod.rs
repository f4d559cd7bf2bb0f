//! The portable back end for one row: a tree of closures.
//!
//! A value that is used once is a subtree of its user. One that is shared, or whose tree has grown
//! too tall for the stack, is assigned to a slot first.

mod node;

use crate::ir::{BinaryOp, Kernel, Op, Reg, Type};
use crate::operations;
use crate::schedule::Schedule;
use crate::scratch::with_scratch;
use crate::word::{Lane, Word};
use node::{Assignment, Frame, Node, Tree};

/// With the schedule's limit on nesting, this bounds the recursion of running and dropping a tree.
const MAX_HEIGHT: usize = 48;

/// A kernel's first output, as closures.
pub struct Closures {
    output: Tree,
    /// To be run after `output`, whose slots it may read.
    give_up: Option<Tree>,
    slots: usize,
}

impl Closures {
    pub fn new(kernel: &Kernel) -> Self {
        let schedule = Schedule::new(kernel);
        let mut forest = Forest::new(kernel, &schedule);
        let (output, _) = forest.scope(schedule.outermost(), kernel.outputs[0]);
        let give_up = kernel.give_up.map(|reg| forest.take(reg).into_tree());
        Self { output: output.into_tree(), give_up, slots: forest.slots }
    }

    #[inline]
    pub fn run(&self, inputs: &[Word]) -> Option<Word> {
        if self.slots == 0 {
            self.run_in(Frame { inputs, slots: &mut [] })
        } else {
            self.run_with_slots(inputs)
        }
    }

    fn run_with_slots(&self, inputs: &[Word]) -> Option<Word> {
        with_scratch(self.slots, |slots| self.run_in(Frame { inputs, slots }))
    }

    #[inline]
    fn run_in(&self, mut frame: Frame) -> Option<Word> {
        let output = (self.output)(&mut frame);
        let gave_up = self.give_up.as_ref().is_some_and(|test| bool::from_word(test(&mut frame)));
        (!gave_up).then_some(output)
    }
}

/// The trees that are still waiting for their users.
struct Forest<'a> {
    kernel: &'a Kernel,
    schedule: &'a Schedule,
    uses: Vec<usize>,
    nodes: Vec<Option<Node>>,
    heights: Vec<usize>,
    slots: usize,
}

impl<'a> Forest<'a> {
    fn new(kernel: &'a Kernel, schedule: &'a Schedule) -> Self {
        let mut uses = vec![0; kernel.ops.len()];
        let operands = kernel.ops.iter().flat_map(|&(op, _)| op.operands().skip(is_square(op).into()));
        operands.chain(kernel.results()).for_each(|reg| uses[reg.index()] += 1);
        let nodes = kernel.regs().map(|_| None).collect();
        Self { kernel, schedule, uses, nodes, heights: vec![0; kernel.ops.len()], slots: 0 }
    }

    /// The node that runs `members` and gives `result`, and its height.
    fn scope(&mut self, members: &[Reg], result: Reg) -> (Node, usize) {
        let mut assignments: Vec<Assignment> = Vec::new();
        let mut tallest = 0;
        for &reg in members {
            let (mut node, mut height) = self.grow(reg);
            tallest = tallest.max(height);
            if height > MAX_HEIGHT || (height > 0 && self.uses[reg.index()] > 1) {
                assignments.push((self.slots, node.into_tree()));
                (node, height) = (Node::Slot(self.slots), 0);
                self.slots += 1;
            }
            self.nodes[reg.index()] = Some(node);
            self.heights[reg.index()] = height;
        }
        (self.take(result).after(assignments), tallest + 1)
    }

    /// The node for one operation, and its height.
    fn grow(&mut self, reg: Reg) -> (Node, usize) {
        let op = self.kernel.op(reg);
        let mut below = op.operands().map(|reg| self.heights[reg.index()]).max().unwrap_or(0);
        let node = match op {
            Op::Input(position) => return (Node::Input(position), 0),
            Op::Const(value) => return (Node::Constant(value.to_word()), 0),
            Op::Unary(op, a) => Node::Tree(operations::unary(op, a.ty, self.take(a))),
            Op::Binary(_, a, _) if is_square(op) => self.take(a).square(),
            Op::Binary(op, a, b) => Node::binary(op, a.ty, self.take(a), self.take(b)),
            Op::Select(test, a, b) => {
                let [if_true, if_false] = self.schedule.arms(reg);
                let ((a, a_height), (b, b_height)) = (self.scope(if_true, a), self.scope(if_false, b));
                below = below.max(a_height).max(b_height);
                Node::select(self.take(test), a, b)
            }
        };
        (node, below + 1)
    }

    /// A leaf is copied; any other node moves to its only user.
    fn take(&mut self, reg: Reg) -> Node {
        match &mut self.nodes[reg.index()] {
            Some(Node::Constant(word)) => Node::Constant(*word),
            Some(Node::Input(position)) => Node::Input(*position),
            Some(Node::Slot(slot)) => Node::Slot(*slot),
            node => node.take().expect("a node is grown before its one use"),
        }
    }
}

/// A square reads its operand once, which saves the commonest reason for a slot.
fn is_square(op: Op) -> bool {
    matches!(op, Op::Binary(BinaryOp::Mul, a, b) if a == b && a.ty == Type::Double)
}
