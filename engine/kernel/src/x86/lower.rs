//! Turns a kernel into listings: one for a row, or one for each fused loop.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::listing::{Address, Kind, Listing, Value};
use super::select::callee;
use crate::ir::{BinaryOp, Kernel, Op, Reg, UnaryOp};
use crate::plan::{Chunk, Place, Plan};
use crate::schedule::Schedule;
use crate::word::Word;

/// What a mispredicted branch costs, counted in additions. Cheaper arms are both computed, and blended.
const BRANCH_COST: usize = 24;

/// The listing that computes the first output for one row.
pub fn row(kernel: &Kernel) -> Listing {
    let schedule = Schedule::new(kernel);
    let values = vec![0; kernel.ops.len()];
    let mut row = Row { kernel, schedule: &schedule, listing: Listing::default(), values };
    row.scope(schedule.outermost());
    let results = row.values_of(kernel.results());
    row.listing.push(Kind::Return, &results);
    row.listing
}

/// The body of the loop that computes `members`, and stores those that have a place.
pub fn fused_loop(kernel: &Kernel, plan: &Plan, members: &[Reg]) -> Listing {
    let address = |reg| {
        plan.place(reg).map(|place| match place {
            Place::Uniform(n) => Address::Argument(n * size_of::<Chunk>()),
            Place::Block(n) => Address::Block(n),
        })
    };
    let mut listing = Listing::default();
    let mut values = FxHashMap::default();
    for &reg in members {
        let operand = |reg: Reg| {
            let from_outside = || listing.memory(address(reg).expect("another pass has stored it"));
            *values.entry(reg).or_insert_with(from_outside)
        };
        let operands: SmallVec<[Value; 3]> = kernel.op(reg).operands().map(operand).collect();
        let value = listing.operation(kernel.op(reg), reg.ty, &operands);
        values.insert(reg, value);
        if let Some(address) = address(reg) {
            listing.push(Kind::Store(address), &[value]);
        }
    }
    listing
}

struct Row<'a> {
    kernel: &'a Kernel,
    schedule: &'a Schedule,
    listing: Listing,
    values: Vec<Value>,
}

impl Row<'_> {
    fn scope(&mut self, members: &[Reg]) {
        for &reg in members {
            self.values[reg.index()] = self.operation(reg);
        }
    }

    fn operation(&mut self, reg: Reg) -> Value {
        let [if_true, if_false] = self.schedule.arms(reg);
        match self.kernel.op(reg) {
            Op::Input(position) => self.listing.memory(Address::Argument(position * size_of::<Word>())),
            Op::Select(test, a, b) if self.cost(if_true).max(self.cost(if_false)) >= BRANCH_COST => {
                self.listing.push(Kind::If, &[self.values[test.index()]]);
                self.scope(if_true);
                self.listing.push(Kind::Else, &[self.values[a.index()]]);
                self.scope(if_false);
                self.listing.push(Kind::EndIf, &[self.values[b.index()]])
            }
            op => {
                self.scope(if_true);
                self.scope(if_false);
                let operands = self.values_of(op.operands());
                self.listing.operation(op, reg.ty, &operands)
            }
        }
    }

    fn cost(&self, members: &[Reg]) -> usize {
        let cost = |&reg: &Reg| match self.kernel.op(reg) {
            op if callee(op).is_some() => BRANCH_COST,
            Op::Input(_) | Op::Const(_) => 0,
            Op::Unary(UnaryOp::Sqrt, _) | Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..) => 8,
            Op::Unary(..) | Op::Binary(..) => 1,
            Op::Select(..) => 1 + self.schedule.arms(reg).iter().map(|arm| self.cost(arm)).sum::<usize>(),
        };
        members.iter().map(cost).sum()
    }

    fn values_of(&self, regs: impl Iterator<Item = Reg>) -> SmallVec<[Value; 3]> {
        regs.map(|reg| self.values[reg.index()]).collect()
    }
}
