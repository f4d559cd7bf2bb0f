//! Which kernel operations each operator and call is. A row that would warn is given up.

use deferent_core::kernel::{self, Builder, Reg, Type};
use deferent_core::{BinaryOp, Item, Kind, Step, UnaryOp};

use crate::ops::kernel_op;

pub(crate) fn lower(builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
    match (step, operands) {
        (Step::Unary(UnaryOp::Negate), &[operand]) => {
            let number = as_number(builder, operand);
            builder.unary(kernel::UnaryOp::Neg, number)
        }
        (Step::Unary(_), &[operand]) => {
            let truth = builder.convert(operand, Type::Bool);
            builder.unary(kernel::UnaryOp::Not, truth)
        }
        (Step::Binary(op), &[left, right]) => binary(builder, *op, left, right),
        (Step::Call(builtin), _) => {
            let overload = builtin.overload_for(operands.len()).ok()?;
            let converted =
                operands.iter().zip(overload.parameters.iter()).map(
                    |(&operand, parameter)| match parameter {
                        Kind::One(Item::Double) => builder.convert(operand, Type::Double),
                        Kind::One(Item::Long) => builder.convert(operand, Type::Long),
                        _ => operand,
                    },
                );
            let converted: Vec<Reg> = converted.collect();
            overload.lower(builder, &converted)
        }
        _ => None,
    }
}

/// A float as it is, and anything else as an integer.
pub(crate) fn as_number(builder: &mut Builder, operand: Reg) -> Reg {
    builder.convert(operand, if operand.ty() == Type::Double { Type::Double } else { Type::Long })
}

pub(crate) fn binary(builder: &mut Builder, op: BinaryOp, left: Reg, right: Reg) -> Option<Reg> {
    let has_float = [left, right].iter().any(|side| side.ty() == Type::Double);
    let ty = match op {
        BinaryOp::Divide => Type::Double,
        BinaryOp::Remainder => [left, right]
            .into_iter()
            .try_for_each(|side| give_up_on_fraction(builder, side))
            .map(|()| Type::Long)?,
        BinaryOp::And | BinaryOp::Or => Type::Long,
        _ if has_float => Type::Double,
        _ => Type::Long,
    };
    let [left, right] = [left, right].map(|side| builder.convert(side, ty));
    match op {
        BinaryOp::And | BinaryOp::Or => {
            let [left, right] = [left, right].map(|side| builder.convert(side, Type::Bool));
            builder.binary(
                if op == BinaryOp::And { kernel::BinaryOp::And } else { kernel::BinaryOp::Or },
                left,
                right,
            )
        }
        _ if op.is_comparison() => op.lower_comparison(builder, left, right),
        BinaryOp::Divide | BinaryOp::Remainder => {
            builder.give_up_if_zero(right).and_then(|()| builder.binary(kernel_op(op), left, right))
        }
        _ => builder.binary(kernel_op(op), left, right),
    }
}

/// An infinity and NaN count as having one, as they do in the evaluator.
fn give_up_on_fraction(builder: &mut Builder, x: Reg) -> Option<()> {
    if x.ty() != Type::Double {
        return Some(());
    }
    let whole = builder.unary(kernel::UnaryOp::Trunc, x)?;
    let fraction = builder.binary(kernel::BinaryOp::Sub, x, whole)?;
    let has_fraction = builder.convert(fraction, Type::Bool);
    builder.give_up_if(has_fraction)
}
