//! From a type to a value that stands for it.

use deferent_core::{Complex, Extent, Object, Value};

use super::Type;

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
