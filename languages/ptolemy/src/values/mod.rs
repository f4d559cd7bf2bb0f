//! The values that only this language has.

mod actor;
mod date;
mod elements;
mod fixed;
mod quantity;
mod reference;
mod smooth;

use deferent_core::{Extent, Item, Label, Object, Record, Value};

pub(crate) use actor::Actor;
pub(crate) use date::Date;
pub(crate) use elements::{STEPS_PER_ELEMENT, empty_array, try_collect};
pub(crate) use fixed::Fixed;
pub(crate) use quantity::{Quantity, Unit};
pub use reference::Referent;
pub(crate) use reference::{Reference, member};
pub(crate) use smooth::Smooth;

use crate::types::{Type, TypeValue};

/// A view of an object that this language made.
#[derive(Clone, Copy)]
pub(crate) enum Special<'a> {
    Nil(&'a Type),
    Type(&'a Type),
    Fixed(&'a Fixed),
    Quantity(&'a Quantity),
    Smooth(&'a Smooth),
    Union(&'a Union),
    Date(&'a Date),
    Reference(&'a Reference),
    Actor(&'a Actor),
}

impl<'a> Special<'a> {
    #[inline]
    pub fn of(value: &'a Value) -> Option<Self> {
        let Value::Object(_) = value else { return None };
        (value.downcast::<TypeValue>().map(|sample| Self::Type(&sample.ty)))
            .or_else(|| value.downcast::<TypedNil>().map(|nil| Self::Nil(&nil.0)))
            .or_else(|| value.downcast().map(Self::Fixed))
            .or_else(|| value.downcast().map(Self::Quantity))
            .or_else(|| value.downcast().map(Self::Smooth))
            .or_else(|| value.downcast().map(Self::Union))
            .or_else(|| value.downcast().map(Self::Date))
            .or_else(|| value.downcast().map(Self::Reference))
            .or_else(|| value.downcast().map(Self::Actor))
    }
}

/// The value without its units or its derivatives.
#[inline]
pub fn bare(value: Value) -> Value {
    match Special::of(&value) {
        Some(Special::Quantity(quantity)) => quantity.number.clone(),
        Some(Special::Smooth(smooth)) => smooth.value().into(),
        _ => value,
    }
}

/// The missing value of a number's, a boolean's or a string's type.
#[derive(Debug)]
struct TypedNil(Type);

impl Object for TypedNil {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn is_nil(&self) -> bool {
        true
    }
}

/// The nil of a type, or plain nil if the type has none of its own.
pub(crate) fn nil_of(ty: &Type) -> Value {
    if ty.item() == Item::Any { Value::Nil } else { Value::object(TypedNil(ty.clone())) }
}

/// Whether this is nil, of whatever type.
#[inline]
pub(crate) fn is_missing(value: &Value) -> bool {
    matches!(value, Value::Nil) || value.downcast::<TypedNil>().is_some()
}

/// What `isNil()` says, which counts `{}` as well.
pub fn is_nil(value: &Value) -> bool {
    is_missing(value)
        || matches!(value, Value::Array(array) if array.is_empty() && matches!(array.sample(), Some(Value::Nil)))
}

/// One labelled value.
#[derive(Debug)]
pub(crate) struct Union {
    pub label: Label,
    pub value: Value,
    extent: Extent,
}

impl Union {
    pub fn of(label: Label, value: Value) -> Value {
        // An operator has compared it with the other operand's.
        deferent_core::note_work(label.len());
        let extent = Extent::around(size_of::<Self>() + label.len(), [value.extent()]);
        Value::object(Self { label, value, extent })
    }
}

impl Object for Union {
    fn extent(&self) -> Extent {
        self.extent
    }

    fn to_plain(&self) -> Option<Value> {
        Some(Record::ordered([(self.label.clone(), self.value.clone())]).into())
    }
}
