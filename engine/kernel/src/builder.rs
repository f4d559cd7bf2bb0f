//! Builds a kernel, folding constants and sharing equal subexpressions on the way.

use rustc_hash::FxHashMap;

use crate::ir::Scalar::Bool;
use crate::ir::{BinaryOp, Input, Kernel, Op, Reg, Scalar, Type, UnaryOp};

/// A kernel in the making. An operation on types that it does not take gives `None`.
#[derive(Debug, Default)]
pub struct Builder {
    inputs: Vec<Input>,
    ops: Vec<(Op, Type)>,
    known: FxHashMap<Op, Reg>,
    /// True on the rows that reach the code now being built; `None` for all rows.
    reached: Option<Reg>,
    give_up: Option<Reg>,
}

/// The rows that were reached before [`Builder::enter_arm`].
#[derive(Debug)]
#[must_use = "pass this to `leave_arm`"]
pub struct Outside(Option<Reg>);

impl Builder {
    /// Declares the next input.
    pub fn input(&mut self, input: Input) -> Reg {
        self.inputs.push(input);
        self.push(Op::Input(self.inputs.len() - 1), input.ty)
    }

    /// A constant.
    pub fn constant(&mut self, value: Scalar) -> Reg {
        self.push(Op::Const(value), value.ty())
    }

    /// A whole constant, in the given type.
    pub fn whole(&mut self, value: i32, ty: Type) -> Reg {
        self.constant(Scalar::Int(value).convert(ty))
    }

    /// The register's value, if it is the same on every run.
    pub fn value_of(&self, reg: Reg) -> Option<Scalar> {
        match self.ops[reg.index()].0 {
            Op::Const(value) => Some(value),
            _ => None,
        }
    }

    /// `a` in another type.
    pub fn convert(&mut self, a: Reg, to: Type) -> Reg {
        match self.value_of(a) {
            _ if a.ty == to => a,
            Some(value) => self.constant(value.convert(to)),
            None => self.push(Op::Unary(UnaryOp::Convert(to), a), to),
        }
    }

    /// An operation on one register.
    pub fn unary(&mut self, op: UnaryOp, a: Reg) -> Option<Reg> {
        if let UnaryOp::Convert(to) = op {
            return Some(self.convert(a, to));
        }
        let known = self.value_of(a);
        let result = op.apply(known.unwrap_or(a.ty.zero()))?;
        Some(if known.is_some() { self.constant(result) } else { self.push(Op::Unary(op, a), result.ty()) })
    }

    /// An operation on two registers of one type.
    pub fn binary(&mut self, op: BinaryOp, a: Reg, b: Reg) -> Option<Reg> {
        let known = (self.value_of(a), self.value_of(b));
        let result = op.apply(known.0.unwrap_or(a.ty.zero()), known.1.unwrap_or(b.ty.zero()))?;
        Some(match (op, known) {
            (_, (Some(_), Some(_))) => self.constant(result),
            (BinaryOp::And, (Some(Bool(true)), _) | (_, Some(Bool(false)))) => b,
            (BinaryOp::And, (Some(Bool(false)), _) | (_, Some(Bool(true)))) => a,
            (BinaryOp::Or, (Some(Bool(false)), _) | (_, Some(Bool(true)))) => b,
            (BinaryOp::Or, (Some(Bool(true)), _) | (_, Some(Bool(false)))) => a,
            (BinaryOp::Div, (_, Some(Scalar::Double(x)))) if has_exact_reciprocal(x) => {
                let reciprocal = self.constant(Scalar::Double(x.recip()));
                self.push(Op::Binary(BinaryOp::Mul, a, reciprocal), Type::Double)
            }
            _ => self.push(Op::Binary(op, a, b), result.ty()),
        })
    }

    /// `a` where `test` is true, and `b` elsewhere.
    pub fn select(&mut self, test: Reg, a: Reg, b: Reg) -> Option<Reg> {
        if test.ty != Type::Bool || a.ty != b.ty {
            return None;
        }
        Some(match self.value_of(test) {
            Some(Bool(false)) => b,
            None if a != b => self.push(Op::Select(test, a, b), a.ty),
            _ => a,
        })
    }

    /// The nearest whole number to a double, halves away from zero.
    pub fn round(&mut self, x: Reg) -> Option<Reg> {
        let whole = self.unary(UnaryOp::Trunc, x)?;
        let fraction = self.binary(BinaryOp::Sub, x, whole)?;
        let doubled = self.binary(BinaryOp::Add, fraction, fraction)?;
        let step = self.unary(UnaryOp::Trunc, doubled)?;
        // A zero step is not added, since that would lose the sign of -0. An infinity's step is NaN.
        let (size, one, moved) = (
            self.unary(UnaryOp::Abs, step)?,
            self.whole(1, Type::Double),
            self.binary(BinaryOp::Add, whole, step)?,
        );
        let moves = self.binary(BinaryOp::Eq, size, one)?;
        self.select(moves, moved, whole)
    }

    /// Starts code that only counts where `test` is `wanted`, so that it gives up no other row.
    pub fn enter_arm(&mut self, test: Reg, wanted: bool) -> Option<Outside> {
        let taken = if wanted { test } else { self.unary(UnaryOp::Not, test)? };
        let reached = self.where_reached(taken)?;
        Some(Outside(self.reached.replace(reached)))
    }

    /// Ends the code that [`Builder::enter_arm`] started.
    pub fn leave_arm(&mut self, outside: Outside) {
        self.reached = outside.0;
    }

    /// Leaves to the caller the rows that come here with `test` true.
    pub fn give_up_if(&mut self, test: Reg) -> Option<()> {
        let here = self.where_reached(test)?;
        self.give_up =
            Some(self.give_up.map_or(Some(here), |before| self.binary(BinaryOp::Or, before, here))?);
        Some(())
    }

    /// Leaves to the caller the rows that come here with a zero in `divisor`.
    pub fn give_up_if_zero(&mut self, divisor: Reg) -> Option<()> {
        let zero = self.constant(divisor.ty.zero());
        let is_zero = self.binary(BinaryOp::Eq, divisor, zero)?;
        self.give_up_if(is_zero)
    }

    /// The kernel that computes `outputs`, less the operations that nothing needs.
    ///
    /// # Panics
    /// If a register of another builder has made the kernel ill-formed.
    pub fn finish(self, outputs: &[Reg]) -> Kernel {
        let give_up = self.give_up.filter(|&reg| self.value_of(reg) != Some(Bool(false)));
        let needed = self.needed_by(outputs.iter().copied().chain(give_up));
        let mut new_index = vec![0; self.ops.len()];
        let mut ops = Vec::new();
        for (index, &(op, ty)) in self.ops.iter().enumerate().filter(|&(index, _)| needed[index]) {
            new_index[index] = ops.len() as u32;
            ops.push((op.map_operands(|reg| Reg { index: new_index[reg.index()], ..reg }), ty));
        }
        let rename = |reg: Reg| Reg { index: new_index[reg.index()], ..reg };
        Kernel {
            inputs: self.inputs,
            ops,
            outputs: outputs.iter().copied().map(rename).collect(),
            give_up: give_up.map(rename),
        }
    }

    fn needed_by(&self, roots: impl Iterator<Item = Reg>) -> Vec<bool> {
        let mut needed = vec![false; self.ops.len()];
        // The back ends rely on this for the safety of memory.
        let checked = |reg: Reg, user: usize| {
            assert!(reg.index() < user && self.ops[reg.index()].1 == reg.ty, "a register of another builder");
            reg.index()
        };
        roots.for_each(|reg| needed[checked(reg, self.ops.len())] = true);
        for (index, (op, _)) in self.ops.iter().enumerate().rev() {
            if needed[index] {
                op.operands().for_each(|reg| needed[checked(reg, index)] = true);
            }
        }
        needed
    }

    fn where_reached(&mut self, test: Reg) -> Option<Reg> {
        let reached = self.reached.unwrap_or_else(|| self.constant(Bool(true)));
        self.binary(BinaryOp::And, reached, test)
    }

    fn push(&mut self, op: Op, ty: Type) -> Reg {
        *self.known.entry(op).or_insert_with(|| {
            self.ops.push((op, ty));
            Reg { index: self.ops.len() as u32 - 1, ty }
        })
    }
}

/// Dividing by such a power of two gives the same bits as multiplying by its reciprocal.
fn has_exact_reciprocal(x: f64) -> bool {
    const FRACTION: u64 = (1 << 52) - 1;
    x.is_normal() && x.recip().is_normal() && x.to_bits() & FRACTION == 0
}
