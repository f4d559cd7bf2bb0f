//! Finds the operations that only one arm of a `Select` needs, so that code for one row can skip them.

use rustc_hash::FxHashMap;

use crate::ir::{Kernel, Op, Reg};

/// Arms nested deeper than this are computed whether chosen or not, which bounds all recursion over arms.
const MAX_NESTING: usize = 32;

/// A kernel's operations, each in the innermost arm that holds all its uses.
pub struct Schedule {
    /// The first scope is the whole kernel, and each of the others is an arm. Parents precede children.
    scopes: Vec<Scope>,
    arms: FxHashMap<Reg, [usize; 2]>,
}

#[derive(Default)]
struct Scope {
    parent: usize,
    nesting: usize,
    members: Vec<Reg>,
}

impl Schedule {
    pub fn new(kernel: &Kernel) -> Self {
        let mut schedule = Self { scopes: vec![Scope::default()], arms: FxHashMap::default() };
        let mut needed_in = vec![None; kernel.ops.len()];
        kernel.results().for_each(|reg| needed_in[reg.index()] = Some(0));
        for reg in kernel.regs().rev() {
            let Some(scope) = needed_in[reg.index()] else { continue };
            schedule.scopes[scope].members.push(reg);
            let mut readers = [scope; 3];
            if matches!(kernel.op(reg), Op::Select(..)) && schedule.scopes[scope].nesting < MAX_NESTING {
                readers[1..].copy_from_slice(&schedule.open_arms(reg, scope));
            }
            for (operand, reader) in kernel.op(reg).operands().zip(readers) {
                let needed = &mut needed_in[operand.index()];
                *needed = Some(schedule.enclosing(reader, needed.unwrap_or(reader)));
            }
        }
        schedule.scopes.iter_mut().for_each(|scope| scope.members.reverse());
        schedule
    }

    /// The operations outside every arm, in order.
    pub fn outermost(&self) -> &[Reg] {
        &self.scopes[0].members
    }

    /// The operations that `reg` alone needs when its test is true, and when it is false.
    pub fn arms(&self, reg: Reg) -> [&[Reg]; 2] {
        self.arms.get(&reg).map_or([&[]; 2], |arms| arms.map(|arm| &self.scopes[arm].members[..]))
    }

    fn open_arms(&mut self, select: Reg, parent: usize) -> [usize; 2] {
        let nesting = self.scopes[parent].nesting + 1;
        let arms = [self.scopes.len(), self.scopes.len() + 1];
        self.scopes.extend(arms.map(|_| Scope { parent, nesting, members: Vec::new() }));
        self.arms.insert(select, arms);
        arms
    }

    /// The innermost scope that holds both.
    fn enclosing(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (a.min(b), self.scopes[a.max(b)].parent);
        }
        a
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BinaryOp, Builder, Function, Input, Type, UnaryOp};

    #[test]
    fn an_arm_holds_what_nothing_else_needs() {
        let mut builder = Builder::default();
        let [test, x] = [Type::Bool, Type::Double].map(|ty| builder.input(Input { ty, uniform: false }));
        let [shared, own] =
            [Function::Sin, Function::Exp].map(|f| builder.unary(UnaryOp::Math(f), x).unwrap());
        let sum = builder.binary(BinaryOp::Add, shared, own).unwrap();
        let select = builder.select(test, sum, shared).unwrap();
        let schedule = Schedule::new(&builder.finish(&[select]));
        assert_eq!(schedule.outermost(), [test, x, shared, select]);
        assert_eq!(schedule.arms(select), [&[own, sum][..], &[]]);
    }
}
