//! What a model needs of the language besides evaluating: types, comparisons, units and object tokens.

use std::any::Any;
use std::sync::Arc;

use deferent_core::{Context, Label, Result, Value};

pub use crate::convert::convert;
pub use crate::infer::expression_type;
pub use crate::ops::{Closeness, are_close, one, zero};
pub use crate::print::to_string;
pub use crate::type_of::type_of;
pub use crate::types::{Precision, Signature, Type};
pub use crate::values::{Referent, bare, is_nil};

use crate::containers::array_of;
use crate::values::{Quantity, Reference, Unit};

/// Whether the value is a number with a unit.
pub fn has_unit(value: &Value) -> bool {
    !Unit::of(value).is_none()
}

/// One of a base unit. Units print in the order of their `place`.
pub fn base_unit(name: Label, place: usize) -> Value {
    Quantity::of(1.0.into(), Unit::base(place, name))
}

/// An object token whose type has this class.
pub fn reference(target: impl Referent, class: Label) -> Value {
    Value::object(Reference { class: Some(class), target: Some(Arc::new(target)) })
}

/// The null object token.
pub fn null() -> Value {
    Reference::null(None)
}

/// What an object token refers to, if that is a `T`.
pub fn referent<T: Referent>(value: &Value) -> Option<&T> {
    (&**value.downcast::<Reference>()?.target.as_ref()? as &dyn Any).downcast_ref()
}

/// The array of these elements, in their common type.
pub fn array(cx: &mut Context, elements: impl IntoIterator<Item = Value>) -> Result<Value> {
    Ok(array_of(cx, elements.into_iter().collect())?.into())
}
