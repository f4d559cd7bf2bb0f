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

    #[inline(always)]
    pub fn run(&self, inputs: &[Word]) -> Option<Word> {
        if self.slots == 0 {
            self.run_in(Frame { inputs, slots: &mut [] })
        } else {
            self.run_with_slots(inputs)
        }
    }

    fn run_with_slots(&self, inputs: &[Word]) -> Option<Word> {
        const FEW: usize = 4;
        if self.slots <= FEW {
            return self.run_in(Frame { inputs, slots: &mut [0.0; FEW] });
        }
        with_scratch(self.slots, |slots| self.run_in(Frame { inputs, slots }))
    }

    #[inline(always)]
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
    powers: Vec<Option<(Reg, usize)>>,
    nodes: Vec<Option<Node>>,
    heights: Vec<usize>,
    slots: usize,
}

impl<'a> Forest<'a> {
    fn new(kernel: &'a Kernel, schedule: &'a Schedule) -> Self {
        let mut uses = vec![0; kernel.ops.len()];
        kernel.results().for_each(|reg| uses[reg.index()] += 1);
        let powers = powers(kernel);
        // A product that only a higher power needs has no use left, and is not computed.
        for reg in kernel.regs().rev() {
            let is_needed = uses[reg.index()] > 0;
            match powers[reg.index()] {
                Some((base, _)) => uses[base.index()] += usize::from(is_needed),
                None => kernel
                    .op(reg)
                    .operands()
                    .for_each(|operand| uses[operand.index()] += usize::from(is_needed)),
            }
        }
        let nodes = kernel.regs().map(|_| None).collect();
        Self { kernel, schedule, uses, powers, nodes, heights: vec![0; kernel.ops.len()], slots: 0 }
    }

    /// The node that runs `members` and gives `result`, and its height.
    fn scope(&mut self, members: &[Reg], result: Reg) -> (Node, usize) {
        let mut assignments: Vec<Assignment> = Vec::new();
        let mut tallest = 0;
        for &reg in members {
            if self.uses[reg.index()] == 0 {
                continue;
            }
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
            _ if let Some((base, count)) = self.powers[reg.index()] => {
                below = self.heights[base.index()];
                self.take(base).power(count)
            }
            Op::Input(position) => return (Node::Input(position), 0),
            Op::Const(value) => return (Node::Constant(value.to_word()), 0),
            Op::Unary(op, a) => Node::Tree(operations::unary(op, a.ty, self.take(a))),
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

/// For each product of one double with itself, from the left: that double, and how often it is a factor.
/// Such a power reads its base once, and is computed afresh for each exponent, which is quicker than slots are.
fn powers(kernel: &Kernel) -> Vec<Option<(Reg, usize)>> {
    const HIGHEST: usize = 32;
    let mut powers: Vec<Option<(Reg, usize)>> = Vec::new();
    for &(op, ty) in &kernel.ops {
        powers.push(match (op, ty) {
            (Op::Binary(BinaryOp::Mul, a, b), Type::Double) if a == b => Some((b, 2)),
            (Op::Binary(BinaryOp::Mul, a, b), Type::Double) => powers[a.index()]
                .filter(|&(base, count)| base == b && count < HIGHEST)
                .map(|(base, count)| (base, count + 1)),
            _ => None,
        });
    }
    powers
}
