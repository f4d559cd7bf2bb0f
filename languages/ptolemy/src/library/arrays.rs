//! Arrays of any type.

use std::cmp::Ordering;
use std::sync::Arc;

use deferent_core::kernel::{self, Scalar};
use deferent_core::{
    Array, BinaryOp, Builtin, Context, Elements, Error, Item, Kind, Library, Matrix, Result, Value,
};

use super::REALS;
use super::reals::total_order;
use crate::checks::{at_least, empty_array_error, room_for};
use crate::containers::{append, array_of, sequence, sequence_length};
use crate::ops::{self, Closeness, describe, positions};
use crate::overloads::SCALAR;
use crate::type_of::{element_type, type_of};
use crate::types::Type;
use crate::values::{STEPS_PER_ELEMENT, bare, empty_array, is_missing, nil_of};

pub(super) fn declare(library: &mut Library) {
    declare_makers(library);
    declare_searches(library);
    declare_reductions(library);
}

fn declare_makers(library: &mut Library) {
    library
        .declare("repeat", "An array of n copies of a value.")
        .example("repeat(3, \"a\")", "{\"a\", \"a\", \"a\"}")
        .with(repeat);
    library
        .declare("emptyArray", "An array of no elements, of the type of this value.")
        .example("emptyArray(int).length()", "0")
        .with(|sample: Value| empty_array(&type_of(&sample)));
    library
        .declare(
            "createSequence",
            "An array from its first element, the step between elements, and its length.",
        )
        .alias("createTokenSequence")
        .example("createSequence(10, -2, 3)", "{10, 8, 6}")
        .with(|cx: &mut Context, start: Value, step: Value, len: i32| {
            let elements = sequence(cx, start, &step, at_least(1, len, "length")?)?;
            array_of(cx, elements)
        });
    library
        .declare("determineSequenceLength", "The number of elements in the range [start:step:end].")
        .example("determineSequenceLength(1, 2, 10)", "5")
        .with(|start: Value, step: Value, end: Value| {
            sequence_length(&start, &step, &end).map(|len| i32::try_from(len).unwrap_or(i32::MAX))
        })
        .taking(0, SCALAR)
        .taking(1, SCALAR)
        .taking(2, SCALAR);
    library
        .declare("concatenate", "Two arrays end to end, or all the arrays in an array.")
        .example("concatenate({1, 2}, {3})", "{1, 2, 3}")
        .with(|cx: &mut Context, a: Arc<Array>, b: Arc<Array>| append(cx, a, &b))
        .with(flatten)
        .cheap();
    library
        .declare("subarray", "At most n elements, from an index on.")
        .example("subarray({1, 2, 3, 4}, 1, 2)", "{2, 3}")
        .with(subarray)
        .cheap();
}

pub(super) fn repeat(cx: &mut Context, count: i32, value: Value) -> Result<Array> {
    let count =
        if value.is_inline() { room_for::<f64>(cx, 0, count)? } else { room_for::<Value>(cx, 0, count)? };
    Ok(array_of(cx, [value].into_iter().collect())?.pick(std::iter::repeat_n(0, count)))
}

fn flatten(cx: &mut Context, arrays: Arc<Array>) -> Result<Arc<Array>> {
    let not_nested = || {
        Error::wrong_type(format!(
            "expected an array of arrays, but this is an array of {}",
            element_type(&arrays)
        ))
    };
    let Type::Array(element, _) = element_type(&arrays) else { return Err(not_nested()) };
    cx.charge(arrays.len())?;
    arrays.iter().try_fold(Arc::new(empty_array(&element)), |all, part| match part {
        Value::Array(part) => append(cx, all, &part),
        _ => Err(not_nested()),
    })
}

pub(crate) fn subarray(array: Arc<Array>, start: i32, count: i32) -> Result<Array> {
    let start = at_least(0, start, "index")?;
    Ok(array.pick((start..array.len()).take(count.max(0) as usize)))
}

fn declare_searches(library: &mut Library) {
    let find = |cx: &mut Context, array: &Array, wanted: &Value| {
        positions(cx, array, wanted).collect::<Result<Vec<i32>>>()
    };
    library
        .declare(
            "find",
            "The indices of the elements that are true, or that equal a value in type and in value.",
        )
        .example("find({3, 1, 3}, 3)", "{0, 2}")
        .with(move |cx: &mut Context, array: Arc<Array>| match element_type(&array) {
            Type::Bool => find(cx, &array, &true.into()),
            other => Err(Error::wrong_type(format!(
                "with one argument `find` needs an array of boolean, but this is of {other}"
            ))),
        })
        .with(move |cx: &mut Context, array: Arc<Array>, wanted: Value| find(cx, &array, &wanted));
    library
        .declare("sort", "The elements from the lowest up. Strings go by character code.")
        .alias("sortAscending")
        .example("sort({3, 1, 2})", "{1, 2, 3}")
        .with(sort);
    library
        .declare("sortDescending", "The elements from the highest down.")
        .example("sortDescending({3, 1, 2})", "{3, 2, 1}")
        .with(|cx: &mut Context, array: Arc<Array>| {
            sort(cx, array).map(|sorted| sorted.pick((0..sorted.len()).rev()))
        });
    let within = library.declare(
        "within",
        "Whether two values are no further apart than a bound, or than a bound for each element.",
    );
    within.alias("neighborhood").example("within({1.0, 2.0}, {1.1, 2.0}, 0.2)", "true");
    within.with(|cx: &mut Context, a: Value, b: Value, bound: f64| {
        ops::are_close(cx, &a, &b, Closeness::Within(bound))
    });
    super::elementwise::declare_bounds(within);
}

fn sort(cx: &mut Context, array: Arc<Array>) -> Result<Array> {
    cx.charge(array.len().saturating_mul(array.len().max(1).ilog2() as usize))?;
    let mut elements = array.elements().clone();
    match &mut elements {
        Elements::Int(xs) => xs.sort_unstable(),
        Elements::Long(xs) => xs.sort_unstable(),
        Elements::Double(xs) => xs.sort_unstable_by(|&a, &b| total_order(a, b)),
        _ => {
            cx.reserve::<Value>(array.len())?;
            let mut values: Vec<Value> = array.iter().collect();
            // Once each compares with the first, all compare with one another.
            values.iter().try_for_each(|value| rank(&values[0], value).map(drop))?;
            values.sort_by(|a, b| rank(a, b).unwrap_or(Ordering::Equal));
            elements = values.into_iter().collect();
        }
    }
    Ok(Array::new(elements).with_sample(array.sample().cloned()))
}

/// The order that sorting uses.
fn rank(a: &Value, b: &Value) -> Result<Ordering> {
    if let (Value::Text(a), Value::Text(b)) = (a, b) {
        return Ok(a.encode_utf16().cmp(b.encode_utf16()));
    }
    let order = ops::order(BinaryOp::Less, a, b)
        .map_err(|_| Error::wrong_type(format!("cannot put {} and {} in order", describe(a), describe(b))))?;
    let is_nan = |value: &Value| bare(value.clone()).to_real().is_some_and(f64::is_nan);
    Ok(order.unwrap_or_else(|| is_nan(a).cmp(&is_nan(b))))
}

fn declare_reductions(library: &mut Library) {
    library
        .declare("sum", "The elements joined by `+`, from the left; or the sum of two numbers.")
        .example("sum({1, 2, 3})", "6")
        .with(|cx: &mut Context, array: Arc<Array>| sum(cx, &array))
        .with(|cx: &mut Context, matrix: Arc<Matrix>| sum(cx, matrix.cells()))
        .with(|cx: &mut Context, a: Value, b: Value| cx.binary(BinaryOp::Add, a, b))
        .over(REALS);
    let max = library.declare("max", "The greater of two numbers, or the greatest element of an array.");
    extreme(max.example("max({1, 5}, {4, 2})", "{4, 5}"), kernel::BinaryOp::Max, Ordering::Greater);
    let min = library.declare("min", "The lesser of two numbers, or the least element of an array.");
    extreme(min.example("min({3, 1, 2})", "1"), kernel::BinaryOp::Min, Ordering::Less);
}

pub(super) fn sum(cx: &mut Context, elements: &Elements) -> Result<Value> {
    if let Elements::Double(xs) = elements {
        return xs.iter().copied().reduce(|a, b| a + b).map(Value::from).ok_or_else(empty_array_error);
    }
    let first = elements.get(0).ok_or_else(empty_array_error)?;
    elements.iter().skip(1).try_fold(first, |sum, element| cx.binary(BinaryOp::Add, sum, element))
}

fn extreme(builtin: &mut Builtin, op: kernel::BinaryOp, winning: Ordering) {
    let of_two =
        move |a: Value, b: Value| match (a.to_scalar().zip(b.to_scalar()), a.to_real().zip(b.to_real())) {
            (Some((a, b)), _) => op.apply(a, b).map(Value::from).unwrap_or_default(),
            (_, Some((x, y)))
                if x.is_nan()
                    || op.apply(Scalar::Double(x), Scalar::Double(y)) == Some(Scalar::Double(x)) =>
            {
                a
            }
            _ => b,
        };
    builtin.with(of_two).over(&[Item::Int, Item::Long, Item::Double, Item::Byte, Item::Short, Item::Float]);
    builtin.lowered(move |builder, x| builder.binary(op, x[0], x[1]));
    let of_array = move |cx: &mut Context, array: Arc<Array>| {
        cx.charge(array.len().saturating_mul(STEPS_PER_ELEMENT))?;
        if array.iter().any(|element| is_missing(&element)) {
            return Ok(nil_of(&element_type(&array)));
        }
        let first = array.get(0).ok_or_else(empty_array_error)?;
        array.iter().try_fold(first, |best, next| {
            Ok(if ops::order(BinaryOp::Less, &next, &best)? == Some(winning) { next } else { best })
        })
    };
    builtin.with(of_array).giving(SCALAR).taking(0, Kind::Array(Item::Any));
}
