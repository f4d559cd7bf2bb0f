//! The zero and the one of each value's type.

use deferent_core::{Context, Error, Item, Matrix, Result, Value};

use super::containers::map_parts;
use super::messages::describe;
use crate::containers::matrix_of;
use crate::convert::widen;
use crate::type_of::type_of;
use crate::types::Type;
use crate::values::{Fixed, Quantity, Special, Unit, try_collect};

/// The value that adds nothing to `value`. It keeps the unit, so that `-x` can be `zero(x) - x`.
pub fn zero(cx: &mut Context, value: &Value) -> Result<Value> {
    match value {
        Value::Text(_) => Ok("".into()),
        Value::Matrix(matrix) => {
            let cells = try_collect(cx, matrix.cells().iter(), |cx, cell| zero(cx, &cell))?;
            Ok(matrix_of(cx, matrix.rows(), matrix.columns(), cells)?.into())
        }
        _ => match map_parts(cx, value, zero)? {
            Some(parts) => Ok(parts),
            None => Ok(Quantity::of(whole(cx, value, 0)?, Unit::of(value))),
        },
    }
}

/// The value that `value` can be multiplied by, on its left, to no effect.
pub fn one(cx: &mut Context, value: &Value) -> Result<Value> {
    match value {
        Value::Matrix(matrix) => Ok(identity_matrix(cx, matrix, matrix.rows())?.into()),
        _ => map_parts(cx, value, one)?.map_or_else(|| whole(cx, value, 1), Ok),
    }
}

/// The identity matrix of the given size, with cells like those of `model`.
pub(crate) fn identity_matrix(cx: &mut Context, model: &Matrix, size: usize) -> Result<Matrix> {
    let cell = model.get(0, 0).unwrap_or_default();
    let digits = [whole(cx, &cell, 0)?, whole(cx, &cell, 1)?];
    cx.reserve::<f64>(size.saturating_mul(size))?;
    let cells = try_collect(cx, 0..size * size, |_, index| {
        Ok(digits[usize::from(index / size == index % size)].clone())
    })?;
    matrix_of(cx, size, size, cells)
}

/// 0 or 1 in the type of a single value.
fn whole(cx: &mut Context, like: &Value, digit: u8) -> Result<Value> {
    let converted = match (Special::of(like), type_of(like)) {
        (Some(Special::Fixed(fixed)), _) => {
            Some(Fixed::from_integer(digit.into()).rounded_to(cx, fixed.precision())?.into())
        }
        (_, Type::Nil) => Some(Value::Nil),
        (_, Type::Bool) => Some((digit == 1).into()),
        (_, Type::Byte) => Some(digit.into()),
        (_, ty) if ty.item() != Item::Any => widen(&digit.into(), ty.item()),
        _ => None,
    };
    converted.ok_or_else(|| {
        Error::wrong_type(format!("{} has no {}", describe(like), if digit == 0 { "zero" } else { "one" }))
    })
}
