//! The operators.

mod containers;
mod equality;
mod identity;
mod index;
mod matrix;
mod messages;
mod scalar;

use deferent_core::{BinaryOp, Context, Error, Result, UnaryOp, Value, with_stack};

pub(crate) use containers::{shared_fields, zip_arrays};
pub use equality::{Closeness, are_close};
pub(crate) use equality::{EPSILON, equals, positions};
pub(crate) use identity::identity_matrix;
pub use identity::{one, zero};
pub(crate) use index::{cell_at, element_at, index};
pub(crate) use matrix::{product, zip_matrices};
use messages::mismatch;
pub(crate) use messages::{describe, shape};
pub(crate) use scalar::{kernel_op, order};

use crate::lexical::prefix_spelling;
use crate::print;
use crate::type_of::type_of;
use crate::types::Type;
use crate::values::{Union, is_missing, nil_of};

#[inline]
pub(crate) fn binary(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    match (op, &left, &right) {
        (BinaryOp::Add, Value::Text(_), Value::Text(_) | Value::Int(_)) => concatenate(cx, op, left, right),
        _ => op.on_usual_numbers(&left, &right).map_or_else(|| general(cx, op, left, right), Ok),
    }
}

fn general(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    use BinaryOp::*;
    match op {
        Equal | NotEqual => Ok((are_close(cx, &left, &right, Closeness::Equal(op))? == (op == Equal)).into()),
        Power => power(cx, left, &right),
        Add | Subtract | Multiply | Divide | Remainder => arithmetic(cx, op, left, right),
        _ => scalar::binary(cx, op, &left, &right),
    }
}

fn arithmetic(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    match (&left, &right) {
        (Value::Nil, _) => Ok(Value::Nil),
        (Value::Array(_), _) | (_, Value::Array(_)) => {
            with_stack(|| containers::broadcast(cx, op, left, right))
        }
        _ if is_missing(&left) || is_missing(&right) => nil_result(op, &left, &right),
        (Value::Text(_), _) | (_, Value::Text(_)) => concatenate(cx, op, left, right),
        (Value::Matrix(_), _) | (_, Value::Matrix(_)) => matrix::arithmetic(cx, op, &left, &right),
        (Value::Record(a), Value::Record(b)) => with_stack(|| containers::zip_records(cx, op, a, b)),
        _ => match (left.downcast::<Union>(), right.downcast::<Union>()) {
            (Some(a), Some(b)) => with_stack(|| containers::zip_unions(cx, op, a, b)),
            _ => scalar::binary(cx, op, &left, &right),
        },
    }
}

/// The nil of the type that the operation would have had.
fn nil_result(op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    let types = [left, right].map(type_of);
    match types[0].join(&types[1]) {
        Type::Scalar if !types.contains(&Type::Nil) => Err(mismatch(op, left, right)),
        joined => Ok(nil_of(&joined)),
    }
}

fn concatenate(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    let converts = |value: &Value| {
        matches!(value, Value::Text(_) | Value::Int(_)) || type_of(value).is_below(&Type::Text)
    };
    if op != BinaryOp::Add || !converts(&left) || !converts(&right) {
        return Err(mismatch(op, &left, &right));
    }
    let (mut text, mut digits) = (print::as_text(cx, left)?, itoa::Buffer::new());
    let printed;
    let more = match right {
        Value::Int(n) => digits.format(n),
        _ => {
            printed = print::as_text(cx, right)?;
            &printed
        }
    };
    cx.reserve::<u8>(more.len())?;
    text.push_str(more);
    Ok(Value::Text(text))
}

/// Repeated multiplication from the left, so that rounding is that of `x*x*x`.
fn power(cx: &mut Context, base: Value, exponent: &Value) -> Result<Value> {
    let Some(count) = exponent.to_integer().filter(|_| !matches!(exponent, Value::Long(_))) else {
        let error = Error::wrong_type(format!(
            "the exponent of `^` must be an int, but this is {}",
            describe(exponent)
        ));
        return Err(error.with_help("`pow(x, y)` takes any exponent"));
    };
    if count == 0 {
        return one(cx, &base);
    }
    let product = repeated_product(cx, &base, count.unsigned_abs() as u32)?;
    if count > 0 {
        return Ok(product);
    }
    if matches!(base, Value::Matrix(_)) {
        return Err(Error::bad_value("a matrix has no negative powers").with_help("use `inverse(m)`"));
    }
    let one = one(cx, &base)?;
    cx.binary(BinaryOp::Divide, one, product)
}

fn repeated_product(cx: &mut Context, base: &Value, count: u32) -> Result<Value> {
    const STEPS_PER_PRODUCT: usize = 16;
    match *base {
        Value::Int(n) => return Ok(n.wrapping_pow(count).into()),
        Value::Long(n) => return Ok(n.wrapping_pow(count).into()),
        Value::Double(_) => cx.charge(count as usize)?,
        _ => cx.charge((count as usize).saturating_mul(STEPS_PER_PRODUCT))?,
    }
    match *base {
        Value::Double(x) => Ok((1..count).fold(x, |product, _| product * x).into()),
        _ => (1..count)
            .try_fold(base.clone(), |product, _| cx.binary(BinaryOp::Multiply, product, base.clone())),
    }
}

pub(crate) fn unary(cx: &mut Context, op: UnaryOp, operand: Value) -> Result<Value> {
    let refusal = |operand: &Value| {
        Error::wrong_type(format!("`{}` does not apply to {}", prefix_spelling(op), describe(operand)))
    };
    match (op, &operand) {
        (UnaryOp::Negate, Value::Double(x)) => Ok((0.0 - x).into()),
        (UnaryOp::Negate, Value::Bool(_) | Value::Text(_) | Value::Function(_)) => Err(refusal(&operand)),
        (UnaryOp::Negate, _) => {
            let zero = zero(cx, &operand)?;
            binary(cx, BinaryOp::Subtract, zero, operand)
        }
        (UnaryOp::Not | UnaryOp::Complement, Value::Bool(b)) => Ok((!b).into()),
        _ => match (op, type_of(&operand), operand.to_integer()) {
            (UnaryOp::Complement, ty, Some(n)) => Ok(scalar::integer(ty.item(), !n)),
            (_, Type::Bool, _)
            | (UnaryOp::Complement, Type::Byte | Type::Short | Type::Int | Type::Long, _) => Ok(operand),
            _ => Err(refusal(&operand)),
        },
    }
}
