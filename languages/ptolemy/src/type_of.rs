//! The type of a value.
//!
//! This module and `infer` need each other: a function's type is inferred from its body, and from the types of the
//! values that it captured.

use std::sync::Arc;

use deferent_core::{Array, Record, Value, note_work, with_stack};

use crate::infer::function_type;
use crate::types::Type;
use crate::values::Special;

/// The type of a value.
pub fn type_of(value: &Value) -> Type {
    match value {
        Value::Nil => Type::Nil,
        Value::Array(array) => Type::array(element_type(array), Some(array.len())),
        Value::Matrix(matrix) => Type::matrix(element_type(matrix.cells())),
        Value::Record(record) => record_type(record).paid_for(),
        Value::Function(function) => function_type(function).paid_for(),
        Value::Object(_) => Special::of(value).map_or(Type::General, special_type).paid_for(),
        _ => value.item().into(),
    }
}

/// All but a small record keep their type, so that records which share a part share its type too.
fn record_type(record: &Record) -> Type {
    let make = || {
        let fields = record.fields().map(|(label, value)| (label.clone(), type_of(value)));
        Type::Record(Arc::new(with_stack(|| fields.collect())))
    };
    if is_small(record) { make() } else { record.memo.get_or_keep(make).clone() }
}

fn is_small(record: &Record) -> bool {
    record.extent().bytes <= 512
}

/// As `type_of(value) == *ty`, but with no allocation in the common cases.
#[inline]
pub(crate) fn has_type(value: &Value, ty: &Type) -> bool {
    match (value, ty) {
        (Value::Int(_), Type::Int) | (Value::Double(_), Type::Double) | (Value::Text(_), Type::Text) => true,
        (Value::Array(array), Type::Array(element, len)) => {
            *len == Some(array.len()) && element_type(array) == **element
        }
        (Value::Record(record), Type::Record(fields)) if !record.is_ordered() => {
            note_work(record.labels().iter().map(|label| size_of_val(label) + label.len()).sum());
            let fits = |((label, value), (known, ty))| label == known && has_type(value, ty);
            record.labels().len() == fields.len()
                && with_stack(|| record.fields().zip(fields.iter()).all(fits))
        }
        _ => type_of(value) == *ty,
    }
}

pub(crate) fn element_type(array: &Array) -> Type {
    array.sample().map_or_else(|| array.item().into(), type_of)
}

fn special_type(special: Special) -> Type {
    match special {
        Special::Nil(ty) | Special::Type(ty) => ty.clone(),
        Special::Fixed(fixed) => Type::Fixed((!fixed.stands_for_any).then_some(fixed.precision())),
        Special::Quantity(quantity) => type_of(&quantity.number),
        Special::Smooth(_) => Type::Double,
        Special::Union(union) => Type::Union(Arc::new(
            [(union.label.clone(), with_stack(|| type_of(&union.value)))].into_iter().collect(),
        )),
        Special::Date(_) => Type::Date,
        Special::Actor(_) => Type::Actor,
        Special::Reference(reference) => Type::Object(reference.class.clone()),
    }
}
