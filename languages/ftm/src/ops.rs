//! Infix operators.

use deferent_core::BinaryOp::{self, *};
use deferent_core::{Context, Error, Result, Value};
use deferent_numeric::elementary::Function2;

use crate::atom::{number, truth};
use crate::classes::floats;
use crate::object::type_name;
use crate::print::spelling;
use crate::syntax::symbol_of;

pub(crate) fn binary(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    let result = match (left, right) {
        (&Value::Long(a), &Value::Long(b)) => on_ints(op, a, b),
        (Value::Long(_) | Value::Double(_), Value::Long(_) | Value::Double(_)) => {
            on_floats(op, number(left)?, number(right)?)
        }
        (Value::Text(a), Value::Text(b)) if op.is_comparison() => {
            cx.charge_for_reading(left)?;
            Some(truth(op.holds(Some(str::cmp(a, b)))))
        }
        _ if matches!(op, Add | Subtract | Multiply | Divide)
            && (floats::is_floats(left) || floats::is_floats(right)) =>
        {
            Some(floats::arithmetic(cx, op, left, right)?)
        }
        _ if op == Add => {
            cx.reserve::<u8>(2 * (left.extent().bytes + right.extent().bytes))?;
            spelling(left).zip(spelling(right)).map(|(a, b)| (a + &b).into())
        }
        _ => None,
    };
    result.ok_or_else(|| {
        let error = Error::wrong_type(format!(
            "there is no `{} {} {}`",
            type_name(left),
            symbol_of(op),
            type_name(right)
        ));
        match op {
            And | Or => error.with_help("it takes ints, which a comparison gives: `($x != 0)`"),
            BitAnd | BitOr | ShiftLeft | ShiftRight => {
                error.with_help("it takes ints, which `(int $x)` gives")
            }
            _ => error,
        }
    })
}

fn on_ints(op: BinaryOp, a: i64, b: i64) -> Option<Value> {
    Some(Value::Long(match op {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Remainder => a.checked_rem(b).unwrap_or(0),
        Power if let Ok(exponent) = u32::try_from(b) => a.wrapping_pow(exponent),
        Power | Divide => return on_floats(op, a as f64, b as f64),
        ShiftLeft => a.wrapping_shl(b as u32),
        ShiftRight => a.wrapping_shr(b as u32),
        BitAnd => a & b,
        BitOr => a | b,
        And => (a != 0 && b != 0).into(),
        Or => (a != 0 || b != 0).into(),
        _ => op.holds(Some(a.cmp(&b))).into(),
    }))
}

fn on_floats(op: BinaryOp, x: f64, y: f64) -> Option<Value> {
    Some(Value::Double(match op {
        Add => x + y,
        Subtract => x - y,
        Multiply => x * y,
        Divide => x / y,
        Remainder if y == 0.0 => 0.0,
        Remainder => x % y,
        Power => Function2::Pow.apply(x, y),
        _ => return op.is_comparison().then(|| truth(op.holds(x.partial_cmp(&y)))),
    }))
}
