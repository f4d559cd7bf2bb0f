//! Between values and Rust's types.

use std::collections::BTreeMap;

use deferent_core::{self as core, Array, Element, Item, Kind};

use crate::{Error, ErrorKind, Result, Value};

pub(crate) mod sealed {
    pub trait Convert: Sized {
        /// What a host function's parameter of this type asks the language for.
        const KIND: deferent_core::Kind;

        fn from_value(value: &crate::Value) -> crate::Result<Self>;
    }
}

/// A Rust type that a [`Value`] can be turned into, by [`Value::to`] or as a host function's argument.
///
/// These are `bool`, `u8`, `i16`, `i32`, `i64`, `f32`, `f64`, `String` and `Value`; and of any of them
/// `Option<T>` (`None` for nil), `Vec<T>` (an array, or the rows of a matrix) and `BTreeMap<String, T>` (a record).
pub trait FromValue: sealed::Convert {}

impl<T: sealed::Convert> FromValue for T {}

impl Value {
    /// The value as a Rust type. Any real number gives the nearest `f64`; an integer must fit its type.
    ///
    /// ```
    /// let value = deferent::eval("{{1, 2}, {3}}")?;
    /// assert_eq!(value.to::<Vec<Vec<f64>>>()?, [vec![1.0, 2.0], vec![3.0]]);
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn to<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }
}

fn unfit(value: &Value, wanted: &str) -> Error {
    let found = if value.inner().is_inline() { value.to_string() } else { core::excerpt(&value.type_name()) };
    Error::new(ErrorKind::Type, format!("expected {wanted}, but the value is {found}"))
}

/// Conversions both ways for each type that values hold unboxed.
macro_rules! unboxed {
    ($($ty:ty, $wanted:literal, $read:expr;)*) => {$(
        impl sealed::Convert for $ty {
            const KIND: Kind = Kind::One(<$ty>::ITEM);

            fn from_value(value: &Value) -> Result<Self> { $read(&value.plain()).ok_or_else(|| unfit(value, $wanted)) }
        }

        impl From<$ty> for Value {
            fn from(x: $ty) -> Self { Self::of(x) }
        }
    )*};
}

fn integer<T: TryFrom<i64>>(value: &core::Value) -> Option<T> {
    value.to_integer()?.try_into().ok()
}

unboxed! {
    bool, "a boolean", bool::exactly;
    u8, "an integer from 0 to 255", integer;
    i16, "an integer of 16 bits", integer;
    i32, "an integer of 32 bits", integer;
    i64, "an integer", integer;
    f32, "a real number", |value: &core::Value| value.to_real().map(|x| x as f32);
    f64, "a real number", core::Value::to_real;
}

impl sealed::Convert for Value {
    const KIND: Kind = Kind::ANY;

    fn from_value(value: &Value) -> Result<Self> {
        Ok(value.clone())
    }
}

impl sealed::Convert for String {
    const KIND: Kind = Kind::One(Item::Text);

    fn from_value(value: &Value) -> Result<Self> {
        value.to_plain().as_str().map(str::to_owned).ok_or_else(|| unfit(value, "a string"))
    }
}

impl<T: FromValue> sealed::Convert for Option<T> {
    const KIND: Kind = Kind::ANY;

    fn from_value(value: &Value) -> Result<Self> {
        (!value.is_nil()).then(|| value.to()).transpose()
    }
}

impl<T: FromValue> sealed::Convert for Vec<T> {
    const KIND: Kind = if let Kind::One(item) = T::KIND { Kind::Array(item) } else { Kind::ANY };

    fn from_value(value: &Value) -> Result<Self> {
        match value.plain() {
            core::Value::Array(array) => array.iter().map(|element| value.sibling(element).to()).collect(),
            core::Value::Matrix(matrix) => {
                (0..matrix.rows()).map(|row| value.sibling(matrix.row(row).into()).to()).collect()
            }
            _ => Err(unfit(value, "an array")),
        }
    }
}

impl<T: FromValue> sealed::Convert for BTreeMap<String, T> {
    const KIND: Kind = Kind::Record;

    fn from_value(value: &Value) -> Result<Self> {
        let core::Value::Record(record) = value.plain() else { return Err(unfit(value, "a record")) };
        record
            .fields()
            .map(|(label, field)| Ok((label.to_string(), value.sibling(field.clone()).to()?)))
            .collect()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::of(text)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::of(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map(T::into).unwrap_or_default()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::of(Array::new(elements.into_iter().map(|element| element.into().into_inner()).collect()))
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(elements: &[T]) -> Self {
        elements.iter().cloned().collect()
    }
}
