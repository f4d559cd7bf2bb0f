//! Which kernel operations each operator and call is.

use deferent_core::kernel::{self, Builder, Reg, Scalar, Type};
use deferent_core::{BinaryOp, Builtin, Item, Kind, Layout, Step, UnaryOp, Value};

use crate::ops::kernel_op;
use crate::overloads::{Role, choose};
use crate::types::common_item;

/// A higher power is left to the evaluator, which charges for each multiplication.
const HIGHEST_POWER: u32 = 1024;

fn item(ty: Type) -> Item {
    Value::from(ty.zero()).item()
}

fn kernel_type(wanted: Item) -> Option<Type> {
    [Type::Bool, Type::Int, Type::Long, Type::Double].into_iter().find(|&ty| item(ty) == wanted)
}

pub(crate) fn lower(builder: &mut Builder, step: &Step, operands: &[Reg]) -> Option<Reg> {
    match (step, operands) {
        (Step::Unary(op), &[operand]) => unary(builder, *op, operand),
        (Step::Binary(op), &[left, right]) => binary(builder, *op, left, right),
        (Step::Call(builtin), _) => call(builder, builtin, operands),
        _ => None,
    }
}

fn unary(builder: &mut Builder, op: UnaryOp, operand: Reg) -> Option<Reg> {
    match op {
        UnaryOp::Negate => {
            let zero = builder.whole(0, operand.ty());
            builder.binary(kernel::BinaryOp::Sub, zero, operand)
        }
        UnaryOp::Not if operand.ty() != Type::Bool => None,
        UnaryOp::Not | UnaryOp::Complement => builder.unary(kernel::UnaryOp::Not, operand),
    }
}

fn binary(builder: &mut Builder, op: BinaryOp, left: Reg, right: Reg) -> Option<Reg> {
    use BinaryOp::*;
    let ty = match op {
        Power => return power(builder, left, right),
        ShiftLeft | ShiftRight | UnsignedShiftRight => Some(left.ty()).filter(|_| right.ty().is_integer())?,
        _ => kernel_type(common_item(item(left.ty()), item(right.ty()))?)?,
    };
    let (left, right) = (builder.convert(left, ty), builder.convert(right, ty));
    if matches!(op, Divide | Remainder) && ty.is_integer() {
        builder.give_up_if_zero(right)?;
    }
    if op.is_comparison() {
        op.lower_comparison(builder, left, right)
    } else {
        builder.binary(kernel_op(op, ty == Type::Bool)?, left, right)
    }
}

fn power(builder: &mut Builder, base: Reg, exponent: Reg) -> Option<Reg> {
    let Scalar::Int(count) = builder.value_of(exponent)? else { return None };
    if count.unsigned_abs() > HIGHEST_POWER || base.ty() == Type::Bool {
        return None;
    }
    let one = builder.whole(1, base.ty());
    let product =
        (1..count.abs()).try_fold(base, |product, _| builder.binary(kernel::BinaryOp::Mul, product, base))?;
    match count {
        0 => Some(one),
        1.. => Some(product),
        _ => binary(builder, BinaryOp::Divide, one, product),
    }
}

fn call(builder: &mut Builder, builtin: &Builtin, arguments: &[Reg]) -> Option<Reg> {
    let kinds: Vec<Kind> = arguments.iter().map(|argument| Kind::One(item(argument.ty()))).collect();
    let overload = choose(builtin, Role::Function, &kinds)?;
    let converted =
        arguments.iter().zip(overload.parameters.iter()).map(|(&argument, parameter)| match parameter {
            Kind::One(Item::Any) => Some(argument),
            Kind::One(wanted) => Some(builder.convert(argument, kernel_type(*wanted)?)),
            _ => None,
        });
    let converted: Vec<Reg> = converted.collect::<Option<_>>()?;
    overload.lower(builder, &converted)
}

pub(crate) fn is_elementwise(step: &Step, operands: &[(Layout, Type)]) -> bool {
    let is_matrix = |position: usize| matches!(operands[position].0, Layout::Matrix(..));
    let has_arithmetic =
        operands.iter().all(|&(layout, ty)| ty != Type::Bool || !matches!(layout, Layout::Matrix(..)));
    match step {
        Step::Unary(op) => *op == UnaryOp::Negate,
        Step::Binary(BinaryOp::Add | BinaryOp::Subtract) => has_arithmetic,
        Step::Binary(BinaryOp::Multiply) => has_arithmetic && !(is_matrix(0) && is_matrix(1)),
        Step::Binary(BinaryOp::Divide | BinaryOp::Remainder) => !is_matrix(1),
        Step::Binary(BinaryOp::Power) => !is_matrix(0),
        Step::Binary(_) => false,
        // A call is lifted only if no overload takes the arguments whole.
        Step::Call(builtin) => {
            let kind = |&(layout, ty): &(Layout, Type)| match layout {
                Layout::Single => Kind::One(item(ty)),
                Layout::Array(_) => Kind::Array(item(ty)),
                Layout::Matrix(..) => Kind::Matrix(item(ty)),
            };
            choose(builtin, Role::Function, &operands.iter().map(kind).collect::<Vec<_>>()).is_none()
        }
    }
}
