//! Operators on two single values. The lower is converted to the higher.

use std::cmp::Ordering;

use deferent_core::kernel::{self, Scalar};
use deferent_core::{BinaryOp, Complex, Context, Error, Item, Result, Value};
use deferent_numeric::complex;

use super::messages::{is_ordering, mismatch};
use crate::checks::division_by_zero;
use crate::lexical::spelling;
use crate::type_of::type_of;
use crate::types::{Type, common_item};
use crate::values::{Date, Fixed, Quantity, Smooth, Unit, bare, is_missing, nil_of};
use BinaryOp::*;

/// The kernel's operation for an arithmetic or bitwise operator. The evaluator uses it too, so the two agree.
#[inline]
pub(crate) fn kernel_op(op: BinaryOp, on_booleans: bool) -> Option<kernel::BinaryOp> {
    use kernel::BinaryOp as K;
    Some(match op {
        Add if on_booleans => K::Or,
        Multiply if on_booleans => K::And,
        Add => K::Add,
        Subtract => K::Sub,
        Multiply => K::Mul,
        Divide => K::Div,
        Remainder => K::Rem,
        BitAnd => K::And,
        BitOr => K::Or,
        BitXor => K::Xor,
        ShiftLeft => K::Shl,
        ShiftRight => K::Shr,
        UnsignedShiftRight => K::UnsignedShr,
        _ => return None,
    })
}

fn is_shift(op: BinaryOp) -> bool {
    matches!(op, ShiftLeft | ShiftRight | UnsignedShiftRight)
}

/// Any operator but `==`, `!=` and `^`.
pub(super) fn binary(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    if is_ordering(op) {
        return Ok(op.holds(order(op, left, right)?).into());
    }
    let result = if matches!(left, Value::Object(_)) || matches!(right, Value::Object(_)) {
        special(cx, op, left, right)?
    } else {
        plain(op, left, right)?
    };
    result.ok_or_else(|| mismatch(op, left, right))
}

fn plain(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    if is_shift(op) {
        return Ok(shift(op, left, right));
    }
    let Some(item) = common_item(left.item(), right.item()) else { return Ok(None) };
    let divides = matches!(op, Divide | Remainder);
    let in_kernel = |a: Option<Scalar>, b: Option<Scalar>| {
        kernel_op(op, item == Item::Bool)?.apply(a?, b?).map(Value::from)
    };
    Ok(match item {
        Item::Bool if op == Divide && matches!(right, Value::Bool(false)) => return Err(division_by_zero()),
        Item::Bool if op == Divide => Some(left.clone()),
        Item::Bool => in_kernel(left.to_scalar(), right.to_scalar()),
        Item::Complex => {
            left.to_complex().zip(right.to_complex()).and_then(|(a, b)| on_complex(op, a, b)).map(Value::from)
        }
        // A double has over twice a float's digits, so rounding twice gives what float arithmetic would.
        Item::Float | Item::Double => {
            match in_kernel(left.to_real().map(Scalar::Double), right.to_real().map(Scalar::Double)) {
                Some(Value::Double(x)) if item == Item::Float => Some(Value::Float(x as f32)),
                result => result,
            }
        }
        _ if divides && right.to_integer() == Some(0) => return Err(division_by_zero()),
        _ => in_kernel(left.to_integer().map(Scalar::Long), right.to_integer().map(Scalar::Long))
            .and_then(|n| Some(integer(item, n.to_integer()?))),
    })
}

/// The low bits of `n`, as an integer of the given type.
pub(super) fn integer(item: Item, n: i64) -> Value {
    match item {
        Item::Byte => Value::Byte(n as u8),
        Item::Short => Value::Short(n as i16),
        Item::Int => Value::Int(n as i32),
        _ => Value::Long(n),
    }
}

/// Types narrower than int are shifted as ints, and then cut to size.
fn shift(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    let count = right.to_integer()?;
    let (bits, count) = match *left {
        Value::Long(n) => (Scalar::Long(n), Scalar::Long(count)),
        Value::Short(n) if op == UnsignedShiftRight => {
            (Scalar::Int(n.cast_unsigned().into()), Scalar::Int(count as i32))
        }
        _ => (Scalar::Int(left.to_integer()? as i32), Scalar::Int(count as i32)),
    };
    Some(integer(left.item(), kernel_op(op, false)?.apply(bits, count)?.to_bits() as i64))
}

fn on_complex(op: BinaryOp, a: Complex, b: Complex) -> Option<Complex> {
    match op {
        Add => Some(a + b),
        Subtract => Some(a - b),
        Multiply => Some(a * b),
        Divide => Some(complex::divide(a, b)),
        _ => None,
    }
}

/// An operator where either side is a nil, a fixed-point number, or a double with units or derivatives.
fn special(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    if is_missing(left) || is_missing(right) {
        // The operator must apply to the types. A shift of any nil gives the nil of int.
        let result = plain(op, &type_of(left).sample(), &type_of(right).sample())?;
        return Ok(result.map(|result| nil_of(&if is_shift(op) { Type::Int } else { type_of(&result) })));
    }
    if let Some((a, b)) = as_fixed(left, right) {
        return Ok(a.arithmetic(cx, op, &b)?.map(Value::from));
    }
    if let Some(result) = Smooth::arithmetic(cx, op, left, right)? {
        return Ok(Some(result));
    }
    let Some(number) = plain(op, &bare(left.clone()), &bare(right.clone()))? else { return Ok(None) };
    let unit = match op {
        Multiply | Divide => Unit::of(left).times(&Unit::of(right), if op == Multiply { 1 } else { -1 }),
        _ => shared_unit(op, left, right)?,
    };
    Ok(Some(Quantity::of(number, unit)))
}

/// Both as fixed point, which of the other numbers only an unsigned byte converts to.
pub(super) fn as_fixed(left: &Value, right: &Value) -> Option<(Fixed, Fixed)> {
    let fixed = |value: &Value| match value {
        Value::Byte(n) => Some(Fixed::from_integer((*n).into())),
        _ => value.downcast::<Fixed>().cloned(),
    };
    fixed(left).zip(fixed(right))
}

fn shared_unit(op: BinaryOp, left: &Value, right: &Value) -> Result<Unit> {
    let (a, b) = (Unit::of(left), Unit::of(right));
    if a == b {
        Ok(a)
    } else {
        Err(Error::bad_value(format!(
            "`{}` needs equal units, but has {} and {}",
            spelling(op),
            a.describe(),
            b.describe()
        )))
    }
}

/// How two real numbers or two dates compare; `None` if either is NaN. `op` is for the message.
pub(crate) fn order(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    let (a, b) = (bare(left.clone()), bare(right.clone()));
    let order = match common_item(a.item(), b.item()) {
        Some(Item::Bool | Item::Complex) => None,
        Some(Item::Float | Item::Double) => Some(a.to_real().partial_cmp(&b.to_real())),
        Some(_) => Some(a.to_integer().partial_cmp(&b.to_integer())),
        None if type_of(left) == Type::Date => {
            a.downcast::<Date>().zip(b.downcast::<Date>()).map(|(a, b)| a.0.partial_cmp(&b.0))
        }
        None => as_fixed(&a, &b).map(|(a, b)| Some(a.compare(&b))),
    };
    let order = order.ok_or_else(|| mismatch(op, left, right))?;
    shared_unit(op, left, right).map(|_| order)
}
