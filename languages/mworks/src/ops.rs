//! The operators.

use std::cmp::Ordering;
use std::sync::Arc;

use deferent_core::kernel::{self, Scalar};
use deferent_core::{BinaryOp, Context, Error, Result, UnaryOp, Value};

use crate::convert::{ZERO, describe, integer, number, stand_in, to_boolean, to_integer};
use crate::dictionary::are_alike;
use crate::notation::spelling;
use crate::print;
use BinaryOp::*;

pub(crate) fn unary(cx: &mut Context, op: UnaryOp, operand: &Value) -> Value {
    match (op, operand, integer(operand)) {
        (UnaryOp::Negate, Value::Double(x), _) => Value::Double(-x),
        (UnaryOp::Negate, _, Some(n)) => Value::Long(n.wrapping_neg()),
        (UnaryOp::Negate, ..) => stand_in(
            cx,
            Error::wrong_type(format!("`-` does not apply to {}, and gives 0", describe(operand))),
            ZERO,
        ),
        _ => Value::Bool(!to_boolean(cx, operand)),
    }
}

pub(crate) fn binary(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    Ok(match op {
        And => Value::Bool((to_integer(cx, &left) != 0) & (to_integer(cx, &right) != 0)),
        Or => Value::Bool((to_integer(cx, &left) != 0) | (to_integer(cx, &right) != 0)),
        Equal | NotEqual => {
            cx.charge_for_reading(&left).map(|()| are_equal(&left, &right) == (op == Equal))?.into()
        }
        Less | LessOrEqual | Greater | GreaterOrEqual => {
            cx.charge_for_reading(&left).map(|()| is_ordered(cx, op, &left, &right))?.into()
        }
        _ => match number(&left).zip(number(&right)) {
            Some(floats) => arithmetic(cx, op, integer(&left).zip(integer(&right)), floats),
            None => return on_sequences(cx, op, left, right),
        },
    })
}

/// The kernel's operation for `+`, `-`, `*`, `/` or `%`. The evaluator uses it too, so the two agree.
pub(crate) fn kernel_op(op: BinaryOp) -> kernel::BinaryOp {
    match op {
        Add => kernel::BinaryOp::Add,
        Subtract => kernel::BinaryOp::Sub,
        Multiply => kernel::BinaryOp::Mul,
        Divide => kernel::BinaryOp::Div,
        _ => kernel::BinaryOp::Rem,
    }
}

fn arithmetic(cx: &mut Context, op: BinaryOp, integers: Option<(i64, i64)>, (x, y): (f64, f64)) -> Value {
    let (a, b) = match (op, integers) {
        (Remainder, None) => {
            if x.fract() != 0.0 || y.fract() != 0.0 {
                cx.warn(
                    Error::bad_value("`%` drops the fractions of its operands")
                        .with_help("`fmod(x, y)` keeps them"),
                );
            }
            (Scalar::Long(x as i64), Scalar::Long(y as i64))
        }
        (Divide, _) | (_, None) => (Scalar::Double(x), Scalar::Double(y)),
        (_, Some((a, b))) => (Scalar::Long(a), Scalar::Long(b)),
    };
    if matches!(op, Divide | Remainder) && b.convert(kernel::Type::Bool) == Scalar::Bool(false) {
        return stand_in(cx, Error::bad_value("division by zero gives 0"), ZERO);
    }
    kernel_op(op).apply(a, b).map_or(ZERO, Value::from)
}

fn on_sequences(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    cx.reserve::<u8>(left.extent().bytes.min(right.extent().bytes))?;
    match (op, left, right) {
        (Add, Value::Text(mut text), Value::Text(more)) => {
            text.push_str(&more);
            Ok(Value::Text(text))
        }
        (Add, Value::Array(mut list), Value::Array(more)) => {
            Arc::make_mut(&mut list).extend(&more);
            Ok(Value::Array(list))
        }
        (Multiply, sequence @ (Value::Text(_) | Value::Array(_)), count)
        | (Multiply, count, sequence @ (Value::Text(_) | Value::Array(_)))
            if integer(&count).is_some() =>
        {
            repeat(cx, &sequence, integer(&count).unwrap_or(0))
        }
        (_, left, right) => Ok(stand_in(cx, mismatch(op, &left, &right, "0"), ZERO)),
    }
}

fn repeat(cx: &mut Context, sequence: &Value, count: i64) -> Result<Value> {
    let Ok(count) = usize::try_from(count) else {
        return Ok(stand_in(
            cx,
            Error::bad_value(format!("{} cannot be repeated {count} times, and gives 0", describe(sequence))),
            ZERO,
        ));
    };
    match sequence {
        Value::Array(list) => cx
            .reserve::<u8>(list.bytes().saturating_mul(count))
            .map(|()| list.pick((0..list.len() * count).map(|index| index % list.len())).into()),
        _ => cx
            .reserve::<u8>(sequence.extent().bytes.saturating_mul(count))
            .map(|()| print::to_string(sequence).repeat(count).into()),
    }
}

fn mismatch(op: BinaryOp, left: &Value, right: &Value, result: &str) -> Error {
    let error = Error::wrong_type(format!(
        "`{}` does not apply to {} and {}, and gives {result}",
        spelling(op),
        describe(left),
        describe(right)
    ));
    let joins_text = op == Add && [left, right].iter().any(|side| matches!(side, Value::Text(_)));
    if joins_text {
        error.with_help("put a value into a string with `'$name'` or `(string)x`")
    } else {
        error
    }
}

/// `None` if the types have no order between them, and `Some(None)` for NaN.
fn compare(left: &Value, right: &Value) -> Option<Option<Ordering>> {
    match (left, right, integer(left).zip(integer(right))) {
        (Value::Text(a), Value::Text(b), _) => Some(Some(a.cmp(b))),
        (.., Some((a, b))) => Some(Some(a.cmp(&b))),
        _ => Some(number(left)?.partial_cmp(&number(right)?)),
    }
}

pub(crate) fn is_ordered(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> bool {
    compare(left, right)
        .map_or_else(|| stand_in(cx, mismatch(op, left, right, "false"), false), |order| op.holds(order))
}

fn are_equal(left: &Value, right: &Value) -> bool {
    are_alike(left, right, are_equal).unwrap_or_else(|| compare(left, right) == Some(Some(Ordering::Equal)))
}
