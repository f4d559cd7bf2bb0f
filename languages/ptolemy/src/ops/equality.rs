//! `==` and `isCloseTo`, which convert, and `equals`, which does not.

use std::mem::discriminant;

use deferent_core::{Array, BinaryOp, Context, ErrorKind, Item, Record, Result, Value, with_stack};
use deferent_numeric::complex;

use super::containers::{check_lengths, shared_fields};
use super::messages::mismatch;
use super::scalar::as_fixed;
use crate::print;
use crate::type_of::type_of;
use crate::types::{Type, common_item};
use crate::values::{STEPS_PER_ELEMENT, Special, Unit, bare, is_nil};

/// How near two numbers must be to count as close, unless the caller says.
pub(crate) const EPSILON: f64 = 1e-9;

/// How near two numbers must be.
#[derive(Clone, Copy)]
pub enum Closeness {
    /// Equal. The operator is for the message.
    Equal(BinaryOp),
    /// No further apart than this.
    Within(f64),
}

impl Closeness {
    fn op(self) -> BinaryOp {
        if let Self::Equal(op) = self { op } else { BinaryOp::Equal }
    }

    fn allows(self, distance: impl FnOnce() -> f64) -> bool {
        matches!(self, Self::Within(most) if distance() <= most)
    }
}

/// Compares after conversion. Nil is close to nothing, and unrelated types are an error.
pub fn are_close(cx: &mut Context, left: &Value, right: &Value, closeness: Closeness) -> Result<bool> {
    let all = |cx: &mut Context, pairs: &mut dyn Iterator<Item = (Value, Value)>| {
        all_pairs(cx, pairs, |cx, a, b| are_close(cx, a, b, closeness))
    };
    let unrelated = || Err(mismatch(closeness.op(), left, right));
    match (left, right) {
        _ if is_nil(left) || is_nil(right) => Ok(false),
        (Value::Text(a), Value::Text(b)) => cx.charge_for_reading(left).map(|()| **a == **b),
        (Value::Array(a), Value::Array(b))
            if a.len() != b.len() && matches!(closeness, Closeness::Within(_)) =>
        {
            Ok(false)
        }
        (Value::Array(a), Value::Array(b)) => {
            check_lengths(closeness.op(), a, b).and_then(|()| all(cx, &mut a.iter().zip(b.iter())))
        }
        (Value::Record(a), Value::Record(b)) => {
            paired_fields(cx, a, b)?.map_or(Ok(false), |pairs| all(cx, &mut pairs.into_iter()))
        }
        (Value::Function(_), Value::Function(_)) => {
            Ok(print::charged(cx, left)? == print::charged(cx, right)?)
        }
        (Value::Text(text), other) | (other, Value::Text(text)) if type_of(other).is_below(&Type::Text) => {
            Ok(**text == print::charged(cx, other)?)
        }
        (Value::Matrix(_), _) | (_, Value::Matrix(_))
            if !matches!(type_of(left).join(&type_of(right)), Type::Matrix(_)) =>
        {
            unrelated()
        }
        (Value::Matrix(a), Value::Matrix(b)) => {
            Ok(a.shape() == b.shape() && all(cx, &mut a.cells().iter().zip(b.cells().iter()))?)
        }
        (Value::Matrix(matrix), single) | (single, Value::Matrix(matrix)) => {
            Ok(matrix.shape() == (1, 1) && all(cx, &mut matrix.cells().iter().zip([bare(single.clone())]))?)
        }
        _ => match (Special::of(left), Special::of(right)) {
            (Some(Special::Union(a)), Some(Special::Union(b))) => {
                Ok(a.label == b.label && all(cx, &mut [(a.value.clone(), b.value.clone())].into_iter())?)
            }
            (Some(Special::Date(a)), Some(Special::Date(b))) => Ok(a.0 == b.0),
            (Some(Special::Actor(a)), Some(Special::Actor(b))) => Ok(a.0 == b.0),
            (Some(Special::Type(a)), Some(Special::Type(b))) => Ok(a == b),
            (Some(Special::Reference(a)), Some(Special::Reference(b))) => Ok(a.is(b)),
            _ => {
                cx.charge_for_reading(left).and(cx.charge_for_reading(right))?;
                compare_numbers(left, right, closeness).map_or_else(unrelated, Ok)
            }
        },
    }
}

fn all_pairs(
    cx: &mut Context,
    pairs: impl Iterator<Item = (Value, Value)>,
    holds: impl Fn(&mut Context, &Value, &Value) -> Result<bool>,
) -> Result<bool> {
    let outcomes = pairs.map(|(a, b)| cx.charge(STEPS_PER_ELEMENT).and_then(|()| holds(cx, &a, &b)));
    with_stack(|| outcomes.into_iter().find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true)))
}

/// The fields of two records side by side, if they have the same labels, in the same order where that counts.
fn paired_fields(cx: &mut Context, a: &Record, b: &Record) -> Result<Option<Vec<(Value, Value)>>> {
    let len = a.labels().len();
    cx.charge(len * STEPS_PER_ELEMENT)?;
    if len != b.labels().len() || (a.is_ordered() && b.is_ordered() && a.labels() != b.labels()) {
        return Ok(None);
    }
    let pairs: Vec<_> = shared_fields(a, b).map(|(_, a, b)| (a.clone(), b.clone())).collect();
    Ok((pairs.len() == len).then_some(pairs))
}

fn compare_numbers(left: &Value, right: &Value, closeness: Closeness) -> Option<bool> {
    let (a, b) = (bare(left.clone()), bare(right.clone()));
    let close = match common_item(a.item(), b.item()) {
        Some(Item::Bool) => a.to_scalar() == b.to_scalar(),
        Some(Item::Float | Item::Double) => {
            // The bound is added to one side, and not compared with the difference: 1.1 is within 0.1 of 1.0.
            let (a, b) = (a.to_real()?, b.to_real()?);
            a == b || matches!(closeness, Closeness::Within(most) if (a - most..=a + most).contains(&b))
        }
        Some(Item::Complex) => {
            let (a, b) = (a.to_complex()?, b.to_complex()?);
            a == b || closeness.allows(|| complex::magnitude(a - b))
        }
        Some(_) => {
            let distance = a.to_integer()?.abs_diff(b.to_integer()?);
            distance == 0 || closeness.allows(|| distance as f64)
        }
        None => as_fixed(&a, &b)
            .map(|(a, b)| a.compare(&b).is_eq() || closeness.allows(|| (a.to_f64() - b.to_f64()).abs()))?,
    };
    Some(close && Unit::of(left) == Unit::of(right))
}

/// Whether both have the same type and the same value. Only a limit makes this fail.
pub(crate) fn equals(cx: &mut Context, left: &Value, right: &Value) -> Result<bool> {
    match (left, right, Special::of(left), Special::of(right)) {
        _ if is_nil(left) || is_nil(right) || discriminant(left) != discriminant(right) => Ok(false),
        (Value::Array(a), Value::Array(b), ..) => {
            Ok(a.len() == b.len() && all_pairs(cx, a.iter().zip(b.iter()), equals)?)
        }
        (Value::Record(a), Value::Record(b), ..) => match paired_fields(cx, a, b)? {
            Some(pairs) if a.is_ordered() == b.is_ordered() => all_pairs(cx, pairs.into_iter(), equals),
            _ => Ok(false),
        },
        (.., Some(Special::Union(a)), Some(Special::Union(b))) => {
            Ok(a.label == b.label && with_stack(|| equals(cx, &a.value, &b.value))?)
        }
        (.., Some(Special::Fixed(a)), Some(Special::Fixed(b))) => {
            cx.charge_for_reading(right).map(|()| a.compare(b).is_eq())
        }
        _ if type_of(left) != type_of(right) => Ok(false),
        _ => match are_close(cx, left, right, Closeness::Equal(BinaryOp::Equal)) {
            Err(error) if error.kind() == ErrorKind::Type => Ok(false),
            outcome => outcome,
        },
    }
}

/// The positions of the elements that equal `wanted`.
pub(crate) fn positions(
    cx: &mut Context,
    array: &Array,
    wanted: &Value,
) -> impl Iterator<Item = Result<i32>> {
    (0..).zip(array.iter()).filter_map(move |(position, element)| {
        let is_equal = cx.charge(STEPS_PER_ELEMENT).and_then(|()| equals(cx, &element, wanted));
        is_equal.map(|is_equal| is_equal.then_some(position)).transpose()
    })
}
