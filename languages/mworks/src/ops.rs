//! The operators, subscripts, and assignment to an element.

use std::cmp::Ordering;
use std::sync::Arc;

use deferent_core::kernel::{self, Scalar};
use deferent_core::{Array, BinaryOp, Context, Elements, Error, Result, UnaryOp, Value, excerpt, with_stack};

use crate::convert::{describe, integer, number, stand_in, to_boolean, to_integer};
use crate::syntax::spelling;
use crate::{Dictionary, print};
use BinaryOp::*;

const ZERO: Value = Value::Long(0);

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
        Less | LessOrEqual | Greater | GreaterOrEqual => Value::Bool(is_ordered(cx, op, &left, &right)),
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
    are_alike(left, right, are_equal)
}

/// Whether two values are equal, with the items of containers compared by `same`.
pub(crate) fn are_alike(left: &Value, right: &Value, same: fn(&Value, &Value) -> bool) -> bool {
    match (left, right, left.downcast::<Dictionary>().zip(right.downcast::<Dictionary>())) {
        (Value::Nil, Value::Nil, _) => true,
        (Value::Array(a), Value::Array(b), _) => {
            a.len() == b.len() && with_stack(|| a.iter().zip(b.iter()).all(|(a, b)| same(&a, &b)))
        }
        (.., Some((a, b))) => {
            a.iter().len() == b.iter().len()
                && with_stack(|| a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same(a, b))))
        }
        _ => compare(left, right) == Some(Some(Ordering::Equal)),
    }
}

/// `container[key]`
pub(crate) fn subscript(cx: &mut Context, container: &Value, key: &Value) -> Value {
    let found = match (container, container.downcast::<Dictionary>()) {
        (Value::Array(list), _) => position(key).and_then(|index| {
            list.get(index).ok_or_else(|| {
                Error::bad_value(format!("index {index} is outside a list of size {}", list.len()))
            })
        }),
        (_, Some(dictionary)) => dictionary.get(key).cloned().ok_or_else(|| {
            Error::bad_value(format!("the dictionary has no key {}", excerpt(&print::quoted(key))))
        }),
        _ => Err(no_elements(container)),
    };
    match found {
        Ok(Value::Nil) => stand_in(cx, Error::bad_value("this element is undefined"), ZERO),
        Ok(value) => value,
        Err(warning) => stand_in(cx, warning, ZERO),
    }
}

fn no_elements(value: &Value) -> Error {
    Error::wrong_type(format!("{} has no elements", describe(value)))
}

fn position(key: &Value) -> Result<usize> {
    let index = integer(key).ok_or_else(|| {
        Error::wrong_type(format!("an index must be an integer, but this is {}", describe(key)))
            .with_help("`(int)x` makes one")
    })?;
    index
        .try_into()
        .map_err(|_| Error::bad_value(format!("an index cannot be negative, but this is {index}")))
}

/// `container` with `value` stored at the end of a path of subscripts. A list grows, with undefined gaps, to reach it.
pub(crate) fn stored(cx: &mut Context, container: Value, path: &[Value], value: Value) -> Result<Value> {
    let Some((key, rest)) = path.split_first() else { return Ok(value) };
    let inner = |cx: &mut Context, old: Option<Value>| {
        with_stack(|| stored(cx, old.unwrap_or_default(), rest, value))
    };
    match (&container, container.downcast::<Dictionary>(), position(key)) {
        (Value::Array(list), _, Ok(index)) => {
            cx.reserve::<Value>(index.max(list.len()))?;
            let new = inner(cx, list.get(index))?;
            let item = |position| {
                if position == index { new.clone() } else { list.get(position).unwrap_or_default() }
            };
            Ok(Array::new((0..list.len().max(index + 1)).map(item).collect::<Elements>()).into())
        }
        (Value::Array(_), _, Err(warning)) => Ok(stand_in(cx, warning, container.clone())),
        (_, Some(dictionary), _) => {
            let new = (key.clone(), inner(cx, dictionary.get(key).cloned())?);
            Ok(Value::object(
                dictionary
                    .iter()
                    .map(|(key, value)| (key.clone(), value.clone()))
                    .chain([new])
                    .collect::<Dictionary>(),
            ))
        }
        _ => Ok(stand_in(cx, no_elements(&container), container.clone())),
    }
}
