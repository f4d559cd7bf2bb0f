//! The type of a value.
//!
//! This module and `infer` need each other: a function's type is inferred from its body, and from the types of the
//! values that it captured.

use std::sync::Arc;

use deferent_core::{Array, Value, with_stack};

use crate::infer::function_type;
use crate::types::Type;
use crate::values::Special;

/// The type of a value.
pub fn type_of(value: &Value) -> Type {
    match value {
        Value::Nil => Type::Nil,
        Value::Array(array) => Type::array(element_type(array), Some(array.len())),
        Value::Matrix(matrix) => Type::matrix(element_type(matrix.cells())),
        Value::Record(record) => with_stack(|| {
            Type::Record(Arc::new(
                record.fields().map(|(label, value)| (label.clone(), type_of(value))).collect(),
            ))
        }),
        Value::Function(function) => function_type(function),
        Value::Object(_) => Special::of(value).map_or(Type::General, special_type),
        _ => value.item().into(),
    }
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
        Special::Union(union) => {
            Type::Union(Arc::new([(union.label.clone(), with_stack(|| type_of(&union.value)))].into()))
        }
        Special::Date(_) => Type::Date,
        Special::Actor(_) => Type::Actor,
        Special::Reference(reference) => Type::Object(reference.class.clone()),
    }
}
