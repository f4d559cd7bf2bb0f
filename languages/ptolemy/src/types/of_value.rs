//! From a value to its type, and from a type to a value that stands for it.

use std::sync::Arc;

use deferent_core::{Array, Complex, Extent, Object, Value, with_stack};

use super::Type;
use crate::infer::function_type;
use crate::values::Special;

/// A type with no ordinary value to stand for it: `general`, `scalar`, `arrayType(int)`.
#[derive(Debug)]
pub(crate) struct TypeValue {
    pub ty: Type,
    extent: Extent,
}

impl Object for TypeValue {
    fn extent(&self) -> Extent {
        self.extent
    }
}

impl Type {
    /// A value whose type is this one. The language writes its types so: `int` is the constant 0.
    pub fn sample(&self) -> Value {
        match self {
            Self::Nil => Value::Nil,
            Self::Bool => false.into(),
            Self::Byte => 0u8.into(),
            Self::Short => 0i16.into(),
            Self::Int => 0i32.into(),
            Self::Long => 0i64.into(),
            Self::Float => 0f32.into(),
            Self::Double => 0f64.into(),
            Self::Complex => Complex::ZERO.into(),
            _ => Value::object(TypeValue { ty: self.clone(), extent: self.extent() }),
        }
    }
}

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
        Value::Object(_) => Special::of(value).map_or(Type::General, Special::ty),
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
