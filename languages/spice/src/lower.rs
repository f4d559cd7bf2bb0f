//! Which kernel operations each step on real numbers is. A row that would fail or turn complex is given up.

use deferent_core::kernel::{self, Builder, Reg, Scalar, Type};
use deferent_core::{BinaryOp, Context, Step, UnaryOp, Value};
use deferent_numeric::elementary::Function2;

use crate::unit::Unit;
use crate::vector::Vector;
use crate::{library, ops};

pub(crate) fn lower(builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
    let operands: Vec<Reg> = operands.iter().map(|&operand| builder.convert(operand, Type::Double)).collect();
    let result = match (step, &operands[..]) {
        (Step::Unary(UnaryOp::Negate), &[x]) => builder.unary(kernel::UnaryOp::Neg, x),
        (Step::Unary(_), &[x]) => {
            let truth = builder.convert(x, Type::Bool);
            builder.unary(kernel::UnaryOp::Not, truth)
        }
        (Step::Binary(op), &[x, y]) => binary(builder, *op, x, y),
        (Step::Call(builtin), _) => builtin.overload_for(operands.len()).ok()?.lower(builder, &operands),
        _ => None,
    }?;
    Some(builder.convert(result, Type::Double))
}

fn binary(builder: &mut Builder, op: BinaryOp, x: Reg, y: Reg) -> Option<Reg> {
    use kernel::BinaryOp as K;
    match op {
        BinaryOp::Add => builder.binary(K::Add, x, y),
        BinaryOp::Subtract => builder.binary(K::Sub, x, y),
        BinaryOp::Multiply => builder.binary(K::Mul, x, y),
        BinaryOp::Divide => builder.give_up_if_zero(y).and_then(|()| builder.binary(K::Div, x, y)),
        BinaryOp::Remainder => builder.give_up_if_zero(y).and_then(|()| builder.binary(K::Rem, x, y)),
        BinaryOp::Power => power(builder, x, y),
        BinaryOp::And | BinaryOp::Or => {
            let [x, y] = [x, y].map(|side| builder.convert(side, Type::Bool));
            builder.binary(if op == BinaryOp::And { K::And } else { K::Or }, x, y)
        }
        _ if op.is_comparison() => op.lower_comparison(builder, x, y),
        _ => None,
    }
}

fn power(builder: &mut Builder, x: Reg, y: Reg) -> Option<Reg> {
    let square = builder.binary(kernel::BinaryOp::Mul, x, x)?;
    if matches!(builder.value_of(y), Some(Scalar::Double(2.0))) {
        return Some(square);
    }
    let [zero, two] = [0, 2].map(|n| builder.whole(n, Type::Double));
    let whole = builder.unary(kernel::UnaryOp::Trunc, y)?;
    let is_fraction = BinaryOp::NotEqual.lower_comparison(builder, whole, y)?;
    let is_negative = BinaryOp::Less.lower_comparison(builder, x, zero)?;
    let fails = builder.binary(kernel::BinaryOp::And, is_negative, is_fraction)?;
    builder.give_up_if(fails)?;
    let is_square = BinaryOp::Equal.lower_comparison(builder, y, two)?;
    let general = builder.binary(kernel::BinaryOp::Math(Function2::Pow), x, y)?;
    builder.select(is_square, square, general)
}

/// What the result of an element-wise step will say of its numbers.
pub(crate) fn shell(cx: &Context, step: &Step, operands: &[&Value]) -> Option<Value> {
    let first = Vector::of(operands.first()?);
    let keeps_unit = match step {
        Step::Binary(op) => return Some(ops::outline(cx, *op, &first, &Vector::of(operands.get(1)?)).into()),
        Step::Unary(op) => *op == UnaryOp::Negate,
        Step::Call(builtin) => library::keeps_unit(builtin.name()),
    };
    Some(Vector { unit: if keeps_unit { first.unit } else { Unit::NONE }, ..first }.into())
}
