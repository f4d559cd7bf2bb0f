//! Arithmetic on arrays, records and unions: part by part, recursively.

use deferent_core::{Array, BinaryOp, Context, Error, Label, Record, Result, Value};
use rustc_hash::FxHashMap;

use crate::containers::array_of;
use crate::lexical::spelling;
use crate::type_of::{element_type, type_of};
use crate::types::arithmetic_type;
use crate::values::{Union, empty_array, try_collect};

/// What is not an array, and an array of one element, is used with every element of the other side.
pub(super) fn broadcast(cx: &mut Context, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    let (array, single, is_array_left) = match (&left, &right) {
        (Value::Array(a), Value::Array(b)) if b.len() == 1 => (a, b.get(0).unwrap_or_default(), true),
        (Value::Array(a), Value::Array(b)) if a.len() == 1 => (b, a.get(0).unwrap_or_default(), false),
        (Value::Array(a), Value::Array(b)) => return Ok(zip_arrays(cx, op, a, b)?.into()),
        (Value::Array(a), _) => (a, right.clone(), true),
        (_, Value::Array(b)) => (b, left.clone(), false),
        _ => return cx.binary(op, left, right),
    };
    if array.is_empty() {
        return Ok(empty_array(&arithmetic_type(op, &element_type(array), &type_of(&single))).into());
    }
    let elements = try_collect(cx, array.iter(), |cx, element| {
        if is_array_left {
            cx.binary(op, element, single.clone())
        } else {
            cx.binary(op, single.clone(), element)
        }
    })?;
    Ok(array_of(cx, elements)?.into())
}

/// The operator on each pair of elements of two arrays of one length.
pub(crate) fn zip_arrays(cx: &mut Context, op: BinaryOp, left: &Array, right: &Array) -> Result<Array> {
    check_lengths(op, left, right)?;
    if left.is_empty() {
        return Ok(empty_array(&arithmetic_type(op, &element_type(left), &element_type(right))));
    }
    let elements = try_collect(cx, left.iter().zip(right.iter()), |cx, (a, b)| cx.binary(op, a, b))?;
    array_of(cx, elements)
}

pub(super) fn check_lengths(op: BinaryOp, left: &Array, right: &Array) -> Result<()> {
    if left.len() == right.len() {
        return Ok(());
    }
    Err(Error::bad_value(format!(
        "`{}` needs arrays of one length, but has {} and {}",
        spelling(op),
        left.len(),
        right.len()
    )))
}

/// The operator on the fields that both records have.
pub(super) fn zip_records(cx: &mut Context, op: BinaryOp, left: &Record, right: &Record) -> Result<Value> {
    if left.is_ordered() != right.is_ordered() {
        return Err(Error::wrong_type(format!(
            "`{}` does not apply to a record and an ordered record",
            spelling(op)
        )));
    }
    let (mut labels, mut values) = (Vec::new(), Vec::new());
    for (label, a, b) in shared_fields(left, right) {
        values.push(cx.binary(op, a.clone(), b.clone())?);
        labels.push(label.clone());
    }
    Ok(Record::new(labels.into(), values, left.is_ordered()).into())
}

/// The labels that both records have, in the order of `left`, each with its two values.
pub(crate) fn shared_fields<'r>(
    left: &'r Record,
    right: &'r Record,
) -> impl Iterator<Item = (&'r Label, &'r Value, &'r Value)> {
    /// An ordered record is searched from its start, which only pays while it is this short.
    const MOST_SCANNED: usize = 32;
    let in_step = left.labels() == right.labels();
    let is_slow = !in_step && right.is_ordered() && right.labels().len() > MOST_SCANNED;
    let index: Option<FxHashMap<&Label, &Value>> = is_slow.then(|| right.fields().collect());
    left.fields().enumerate().filter_map(move |(position, (label, value))| {
        let partner = match &index {
            _ if in_step => right.values().get(position),
            Some(index) => index.get(label).copied(),
            None => right.get(label),
        };
        Some((label, value, partner?))
    })
}

pub(super) fn zip_unions(cx: &mut Context, op: BinaryOp, left: &Union, right: &Union) -> Result<Value> {
    if left.label != right.label {
        return Err(Error::bad_value(format!(
            "`{}` needs unions of one label, but has `{}` and `{}`",
            spelling(op),
            left.label,
            right.label
        )));
    }
    Ok(Union::of(left.label.clone(), cx.binary(op, left.value.clone(), right.value.clone())?))
}

/// An array, a record or a union with `work` done on each part; `None` for any other value.
pub(crate) fn map_parts(
    cx: &mut Context,
    value: &Value,
    work: fn(&mut Context, &Value) -> Result<Value>,
) -> Result<Option<Value>> {
    let mapped = deferent_core::with_stack(|| match (value, value.downcast::<Union>()) {
        (Value::Array(array), _) if array.is_empty() => Ok(Some(value.clone())),
        (Value::Array(array), _) => {
            let elements = try_collect(cx, array.iter(), |cx, element| work(cx, &element))?;
            Ok(Some(array_of(cx, elements)?.into()))
        }
        (Value::Record(record), _) => Ok(Some(
            record
                .with_values(record.values().iter().map(|field| work(cx, field)).collect::<Result<_>>()?)
                .into(),
        )),
        (_, Some(union)) => Ok(Some(Union::of(union.label.clone(), work(cx, &union.value)?))),
        _ => Ok(None),
    })?;
    mapped.map(|value| cx.admit(value)).transpose()
}
