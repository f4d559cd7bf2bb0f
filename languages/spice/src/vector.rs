//! The one kind of value: real or complex numbers, with dimensions, a unit and a scale.
//!
//! A lone real number of which nothing more is known is a `Value::Double`, so that it costs nothing and reaches the kernel.

use std::borrow::Cow;
use std::sync::Arc;

use deferent_core::{
    Array, Complex, Element, Elements, Extent, FromValue, IntoResult, Kind, Object, Result, Value,
};

use crate::unit::Unit;

pub(crate) const MOST_DIMENSIONS: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Vector {
    /// Doubles or complex numbers, and at least one.
    pub numbers: Arc<Array>,
    /// Empty unless there are several, whose product is the length. The last varies fastest.
    pub dims: Vec<usize>,
    pub unit: Unit,
    /// `None` stands for the scale of the current plot.
    pub scale: Option<Arc<Scale>>,
}

/// The x axis of a vector.
#[derive(Debug)]
pub(crate) struct Scale {
    pub name: String,
    pub unit: Unit,
    /// Doubles or complex numbers, of which only the real parts are used.
    pub numbers: Arc<Array>,
}

impl Scale {
    /// A vector as the scale of others.
    pub fn new(name: String, Vector { numbers, unit, .. }: Vector) -> Arc<Self> {
        Arc::new(Self { name, unit, numbers })
    }

    /// The points, which are copied only if they are complex.
    pub fn reals(&self) -> Arc<Array> {
        match self.points() {
            Cow::Borrowed(_) => self.numbers.clone(),
            Cow::Owned(points) => Vector::new(points).numbers,
        }
    }

    pub fn points(&self) -> Cow<'_, [f64]> {
        real_parts(&self.numbers)
    }
}

fn real_parts(numbers: &Elements) -> Cow<'_, [f64]> {
    f64::slice(numbers).map_or_else(
        || Complex::slice(numbers).unwrap_or_default().iter().map(|z| z.re).collect(),
        Cow::Borrowed,
    )
}

impl Vector {
    /// A vector of one dimension and no unit. `T` is `f64` or `Complex`.
    pub fn new<T: Element>(numbers: Vec<T>) -> Self {
        Self::of_elements(T::wrap(numbers))
    }

    pub fn of_elements(numbers: Elements) -> Self {
        Self::sharing(Arc::new(Array::new(numbers)))
    }

    pub fn sharing(numbers: Arc<Array>) -> Self {
        Self { numbers, dims: Vec::new(), unit: Unit::NONE, scale: None }
    }

    /// The value of an expression, which is a vector or a lone number.
    pub fn of(value: &Value) -> Self {
        value.downcast().cloned().unwrap_or_else(|| Self::new(vec![value.to_real().unwrap_or(f64::NAN)]))
    }

    /// As many other numbers, with these dimensions and this scale, and no unit.
    pub fn like<T: Element>(&self, numbers: Vec<T>) -> Self {
        Self { dims: self.dims.clone(), scale: self.scale.clone(), ..Self::new(numbers) }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The length of the last dimension: that of one sweep.
    pub fn sweep_len(&self) -> usize {
        self.dims.last().copied().unwrap_or(self.len())
    }

    /// The numbers, if they are real.
    pub fn as_reals(&self) -> Option<&[f64]> {
        f64::slice(&self.numbers)
    }

    pub fn is_complex(&self) -> bool {
        self.as_reals().is_none()
    }

    pub fn real_parts(&self) -> Cow<'_, [f64]> {
        real_parts(&self.numbers)
    }

    /// The numbers, real ones with an imaginary part of +0.
    pub fn complexes(&self) -> Cow<'_, [Complex]> {
        Complex::slice(&self.numbers)
            .map_or_else(|| self.real_parts().iter().map(Complex::from).collect(), Cow::Borrowed)
    }

    pub fn first(&self) -> Complex {
        self.numbers.get(0).and_then(|number| number.to_complex()).unwrap_or_default()
    }
}

/// The first element of the value of an expression.
pub(crate) fn first(value: &Value) -> Complex {
    value.to_complex().unwrap_or_else(|| Vector::of(value).first())
}

impl From<Vector> for Value {
    fn from(vector: Vector) -> Self {
        match vector.as_reals() {
            Some(&[only])
                if vector.unit == Unit::NONE && vector.dims.is_empty() && vector.scale.is_none() =>
            {
                only.into()
            }
            _ => Self::object(vector),
        }
    }
}

impl Object for Vector {
    fn extent(&self) -> Extent {
        self.numbers.extent()
    }

    fn numbers(&self) -> Option<&Array> {
        Some(&self.numbers)
    }

    fn with_numbers(&self, numbers: Arc<Array>) -> Value {
        Self { numbers, ..self.clone() }.into()
    }

    fn to_plain(&self) -> Option<Value> {
        if self.len() == 1 { self.numbers.get(0) } else { Some(Value::Array(self.numbers.clone())) }
    }
}

const VECTOR: Kind = Kind::Named("vector");

impl FromValue for Vector {
    const KIND: Kind = VECTOR;

    fn from_value(value: Value) -> Option<Self> {
        Some(Self::of(&value))
    }
}

impl IntoResult for Vector {
    const KIND: Kind = VECTOR;

    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}
