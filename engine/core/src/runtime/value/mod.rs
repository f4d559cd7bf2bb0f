//! Values: three words each, and cheap to clone.

mod array;
mod closure;
mod elements;
mod kind;
mod matrix;
mod output;
mod record;
mod text;

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use deferent_kernel::Scalar;

pub use array::{Array, Slice};
pub use closure::Closure;
pub use elements::{Element, Elements};
pub use kind::{Item, Kind};
pub use matrix::{Grid, Matrix};
pub use record::{Label, Record};
pub use text::Text;

use crate::{Extent, Live};

/// A complex number.
pub type Complex = num_complex::Complex64;

/// A kind of value that only one language, or one host, has.
pub trait Object: Any + Debug + Send + Sync {
    /// Its size and depth, for the limits.
    fn extent(&self) -> Extent;

    /// If the object is not a value but a variable's source of values: that source.
    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        None
    }

    /// If the object is a column of numbers with something said about them, such as a unit: the numbers.
    /// The kernel can then work on it as on an array, or as on one number if that is all there is.
    fn numbers(&self) -> Option<&Array> {
        None
    }

    /// An object that says the same of other `numbers`, of which there are as many.
    fn with_numbers(&self, numbers: Arc<Array>) -> Value {
        Value::Array(numbers)
    }

    /// The nearest value without objects, for hosts and for JSON. `None` if there is only its printed text.
    fn to_plain(&self) -> Option<Value> {
        self.is_nil().then_some(Value::Nil)
    }

    /// The most bytes that it takes as text, or as JSON.
    fn output_size(&self) -> usize {
        self.numbers().map_or(self.extent().bytes.saturating_mul(2), Array::output_size)
    }

    /// Whether it stands for no value.
    fn is_nil(&self) -> bool {
        false
    }
}

/// A value of any language.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// No value.
    #[default]
    Nil,
    /// A boolean.
    Bool(bool),
    /// An unsigned 8-bit integer.
    Byte(u8),
    /// A 16-bit integer.
    Short(i16),
    /// A 32-bit integer.
    Int(i32),
    /// A 64-bit integer.
    Long(i64),
    /// A 32-bit floating-point number.
    Float(f32),
    /// A 64-bit floating-point number.
    Double(f64),
    /// A complex number.
    Complex(Complex),
    /// A string.
    Text(Text),
    /// A sequence.
    Array(Arc<Array>),
    /// A table of rows and columns.
    Matrix(Arc<Matrix>),
    /// Labelled fields.
    Record(Arc<Record>),
    /// A function that the user defined.
    Function(Arc<Closure>),
    /// Anything else.
    Object(Arc<dyn Object>),
}

impl Value {
    /// Wraps an object.
    pub fn object(object: impl Object) -> Self {
        Self::Object(Arc::new(object))
    }

    /// The object inside, if it is a `T`.
    #[inline]
    pub fn downcast<T: Object>(&self) -> Option<&T> {
        match self {
            Self::Object(object) => (&**object as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    /// If this is stored for a variable that is read afresh each time: that variable.
    #[inline]
    pub fn as_live(&self) -> Option<Arc<dyn Live>> {
        if let Self::Object(object) = self { object.clone().as_live() } else { None }
    }

    /// The value with no trace of what only its language has: a number without its unit, say.
    pub fn plain(&self) -> Self {
        match self {
            Self::Object(object) => object.to_plain().unwrap_or_else(|| self.clone()),
            other => other.clone(),
        }
    }

    /// Whether this is no value, of whatever type.
    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil) || matches!(self, Self::Object(object) if object.is_nil())
    }

    /// Moves the value out, leaving nil.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    /// Whether the value holds nothing on the heap.
    #[inline]
    pub fn is_inline(&self) -> bool {
        !matches!(
            self,
            Self::Text(_)
                | Self::Array(_)
                | Self::Matrix(_)
                | Self::Record(_)
                | Self::Function(_)
                | Self::Object(_)
        )
    }

    /// Its size and depth, for the limits. This takes constant time.
    #[inline]
    pub fn extent(&self) -> Extent {
        match self {
            Self::Text(text) => Extent::flat(text.len()),
            Self::Array(array) => array.extent(),
            Self::Matrix(matrix) => matrix.cells().extent(),
            Self::Record(record) => record.extent(),
            Self::Function(function) => function.extent(),
            Self::Object(object) => object.extent(),
            _ => Extent::default(),
        }
    }

    /// The value as the kernel holds it, if it is of one of the kernel's types.
    #[inline]
    pub fn to_scalar(&self) -> Option<Scalar> {
        match *self {
            Self::Bool(x) => Some(Scalar::Bool(x)),
            Self::Int(x) => Some(Scalar::Int(x)),
            Self::Long(x) => Some(Scalar::Long(x)),
            Self::Double(x) => Some(Scalar::Double(x)),
            _ => None,
        }
    }

    /// The number, if this is an integer of any width.
    #[inline]
    pub fn to_integer(&self) -> Option<i64> {
        match *self {
            Self::Byte(n) => Some(n.into()),
            Self::Short(n) => Some(n.into()),
            Self::Int(n) => Some(n.into()),
            Self::Long(n) => Some(n),
            _ => None,
        }
    }

    /// The nearest double, if this is a real number of any width.
    #[inline]
    pub fn to_real(&self) -> Option<f64> {
        match *self {
            Self::Double(x) => Some(x),
            Self::Float(x) => Some(x.into()),
            _ => self.to_integer().map(|n| n as f64),
        }
    }

    /// The number, if this is a real or a complex one.
    pub fn to_complex(&self) -> Option<Complex> {
        match *self {
            Self::Complex(z) => Some(z),
            _ => self.to_real().map(Complex::from),
        }
    }

    pub(crate) fn is_same_allocation(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(a), Self::Array(b)) => Arc::ptr_eq(a, b),
            (Self::Matrix(a), Self::Matrix(b)) => Arc::ptr_eq(a, b),
            (Self::Object(a), Self::Object(b)) => {
                a.numbers().zip(b.numbers()).is_some_and(|(a, b)| std::ptr::eq(a, b))
            }
            _ => false,
        }
    }
}

impl From<Scalar> for Value {
    #[inline]
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Bool(x) => Self::Bool(x),
            Scalar::Int(x) => Self::Int(x),
            Scalar::Long(x) => Self::Long(x),
            Scalar::Double(x) => Self::Double(x),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Self {
        Self::Array(Arc::new(array))
    }
}

impl<T: Element> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Array::new(T::wrap(elements)).into()
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Arc::new(matrix))
    }
}

impl From<Record> for Value {
    fn from(record: Record) -> Self {
        Self::Record(Arc::new(record))
    }
}
