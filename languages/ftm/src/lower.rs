//! Which kernel operations each operator and call is.

use deferent_core::kernel::{self, Builder, Reg, Type};
use deferent_core::{BinaryOp, Step};
use deferent_numeric::elementary::Function2;

pub(crate) fn lower(builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
    let mut widen = |operand: &Reg| {
        builder.convert(*operand, if operand.ty() == Type::Double { Type::Double } else { Type::Long })
    };
    let operands: Vec<Reg> = operands.iter().map(&mut widen).collect();
    match (step, &operands[..]) {
        (Step::Binary(op), &[left, right]) => {
            let result = binary(builder, *op, left, right)?;
            Some(if result.ty() == Type::Bool { builder.convert(result, Type::Long) } else { result })
        }
        (Step::Call(builtin), _) => builtin.overload_for(operands.len()).ok()?.lower(builder, &operands),
        _ => None,
    }
}

fn binary(builder: &mut Builder, op: BinaryOp, left: Reg, right: Reg) -> Option<Reg> {
    use BinaryOp::*;
    use kernel::BinaryOp as K;
    let are_ints = left.ty() == Type::Long && right.ty() == Type::Long;
    let common = if are_ints { Type::Long } else { Type::Double };
    let (operation, ty) = match (op, are_ints) {
        (Add, _) => (K::Add, common),
        (Subtract, _) => (K::Sub, common),
        (Multiply, _) => (K::Mul, common),
        (Divide, _) => (K::Div, Type::Double),
        (Remainder, _) => builder.give_up_if_zero(right).map(|()| (K::Rem, common))?,
        (Power, false) => (K::Math(Function2::Pow), common),
        (ShiftLeft, true) => (K::Shl, common),
        (ShiftRight, true) => (K::Shr, common),
        (BitAnd, true) => (K::And, common),
        (BitOr, true) => (K::Or, common),
        (And, true) => (K::And, Type::Bool),
        (Or, true) => (K::Or, Type::Bool),
        _ => {
            let [left, right] = [left, right].map(|side| builder.convert(side, common));
            return op.is_comparison().then(|| op.lower_comparison(builder, left, right))?;
        }
    };
    let [left, right] = [left, right].map(|side| builder.convert(side, ty));
    builder.binary(operation, left, right)
}
