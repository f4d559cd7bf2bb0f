//! The arguments of methods, checked and converted.

use deferent_core::{Context, Error, Result, Value, counted};

use super::access;
use super::sheet::floats;
use crate::atom::number;
use crate::object::is_object;

pub(super) fn check_count(arguments: &[Value], fewest: usize, most: usize) -> Result<()> {
    let given = arguments.len();
    if (fewest..=most).contains(&given) {
        return Ok(());
    }
    let (bound, count) = if given < fewest { ("at least ", fewest) } else { ("at most ", most) };
    let bound = if fewest == most { "" } else { bound };
    Err(Error::bad_value(format!("this takes {bound}{}, not {given}", counted(count, "argument"))))
}

pub(super) fn only(arguments: &[Value]) -> Result<&Value> {
    check_count(arguments, 1, 1).map(|()| &arguments[0])
}

/// The first argument, and the others.
pub(super) fn leading(arguments: &[Value]) -> Result<(&Value, &[Value])> {
    check_count(arguments, 1, usize::MAX).map(|()| (&arguments[0], &arguments[1..]))
}

/// At least `fewest` arguments, converted; `defaults` stand for the others.
pub(super) fn optional<T, const N: usize>(
    arguments: &[Value],
    fewest: usize,
    mut defaults: [T; N],
    convert: fn(&Value) -> Result<T>,
) -> Result<[T; N]> {
    check_count(arguments, fewest, N)?;
    for (slot, argument) in defaults.iter_mut().zip(arguments) {
        *slot = convert(argument)?;
    }
    Ok(defaults)
}

/// `[low] high`
pub(super) fn bounds(arguments: &[Value], fewest: usize, default_low: f64) -> Result<[f64; 2]> {
    if let [high] = arguments {
        Ok([default_low, number(high)?])
    } else {
        optional(arguments, fewest, [default_low, 1.0], number)
    }
}

/// Numbers, or one object that holds them.
pub(super) fn series(cx: &mut Context, values: &[Value]) -> Result<Vec<f32>> {
    match values {
        [object] if is_object(object) => Ok(access::import(cx, object)?.cells),
        _ => floats(values),
    }
}
