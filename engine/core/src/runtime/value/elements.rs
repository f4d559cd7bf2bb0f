//! The storage of arrays and matrices: contiguous and typed wherever the elements allow it.

use deferent_kernel::{Column, ColumnMut, Type, zeroed_column};

use crate::{Complex, Extent, Item, Value};

/// A Rust type that [`Elements`] stores unboxed.
pub trait Element: Copy + Into<Value> + Send + Sync + 'static {
    /// How signatures name this type.
    const ITEM: Item;

    /// The number in `value`, if it is of exactly this type.
    fn exactly(value: &Value) -> Option<Self>;

    /// The elements, if they are of exactly this type.
    fn slice(elements: &Elements) -> Option<&[Self]>;

    /// Stores a vector.
    fn wrap(elements: Vec<Self>) -> Elements;
}

/// Declares the storage for each unboxed type. `Value`, `Item` and `Elements` name their variants alike.
macro_rules! unboxed {
    ($($variant:ident($ty:ty)),*) => {
        /// The elements of an array or a matrix.
        #[derive(Clone, Debug)]
        pub enum Elements {
            $(#[doc = concat!("All are `", stringify!($ty), "`.")] $variant(Vec<$ty>),)*
            /// They are of another type, or of several.
            Boxed(Vec<Value>),
        }

        impl Elements {
            /// How many there are.
            #[inline]
            pub fn len(&self) -> usize {
                match self { $(Self::$variant(xs) => xs.len(),)* Self::Boxed(xs) => xs.len() }
            }

            /// The one at `index`.
            #[inline]
            pub fn get(&self, index: usize) -> Option<Value> {
                match self {
                    $(Self::$variant(xs) => xs.get(index).copied().map(Value::$variant),)*
                    Self::Boxed(xs) => xs.get(index).cloned(),
                }
            }

            /// Their type, or [`Item::Any`] if they are boxed.
            #[inline]
            pub fn item(&self) -> Item {
                match self { $(Self::$variant(_) => Item::$variant,)* Self::Boxed(_) => Item::Any }
            }

            /// None yet, of the given type.
            pub fn empty(item: Item) -> Self {
                match item { $(Item::$variant => Self::$variant(Vec::new()),)* _ => Self::Boxed(Vec::new()) }
            }

            /// Those at `indices`, which must be in range, in the same storage.
            pub fn pick(&self, indices: impl Iterator<Item = usize>) -> Self {
                match self {
                    $(Self::$variant(xs) => Self::$variant(indices.map(|index| xs[index]).collect()),)*
                    Self::Boxed(xs) => Self::Boxed(indices.map(|index| xs[index].clone()).collect()),
                }
            }

            /// Adds one. The first one chooses the storage, and one of another type boxes them all.
            #[inline]
            pub fn push(&mut self, value: Value) {
                match (&mut *self, value) {
                    $((Self::$variant(xs), Value::$variant(x)) => xs.push(x),)*
                    $((this, Value::$variant(x)) if this.is_empty() => *this = Self::$variant(vec![x]),)*
                    (Self::Boxed(xs), value) => xs.push(value),
                    (this, value) => *this = Self::Boxed(this.iter().chain([value]).collect()),
                }
            }

            /// Adds all of `more`.
            pub fn extend(&mut self, more: &Self) {
                match (&mut *self, more) {
                    $((Self::$variant(xs), Self::$variant(more)) => xs.extend_from_slice(more),)*
                    _ => more.iter().for_each(|value| self.push(value)),
                }
            }

            /// The bytes of the storage itself.
            pub fn bytes(&self) -> usize {
                match self { $(Self::$variant(xs) => size_of_val(&xs[..]),)* Self::Boxed(xs) => size_of_val(&xs[..]) }
            }
        }

        impl Value {
            /// The value's type as signatures name it, or [`Item::Any`] if it is no number or string.
            #[inline]
            pub fn item(&self) -> Item {
                match self { $(Self::$variant(_) => Item::$variant,)* Self::Text(_) => Item::Text, _ => Item::Any }
            }
        }

        $(
            impl From<$ty> for Value {
                #[inline]
                fn from(x: $ty) -> Self { Self::$variant(x) }
            }

            impl Element for $ty {
                const ITEM: Item = Item::$variant;

                #[inline]
                fn exactly(value: &Value) -> Option<Self> {
                    if let Value::$variant(x) = value { Some(*x) } else { None }
                }

                #[inline]
                fn slice(elements: &Elements) -> Option<&[Self]> {
                    if let Elements::$variant(xs) = elements { Some(xs) } else { None }
                }

                fn wrap(elements: Vec<Self>) -> Elements { Elements::$variant(elements) }
            }
        )*
    };
}

unboxed!(Bool(bool), Byte(u8), Short(i16), Int(i32), Long(i64), Float(f32), Double(f64), Complex(Complex));

impl Elements {
    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each in turn.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone + '_ {
        (0..self.len()).map(|index| self.get(index).unwrap_or_default())
    }

    /// Zeros, for the kernel to overwrite.
    pub fn zeroed(ty: Type, len: usize) -> Self {
        match ty {
            Type::Bool => Self::Bool(zeroed_column(len)),
            Type::Int => Self::Int(zeroed_column(len)),
            Type::Long => Self::Long(zeroed_column(len)),
            Type::Double => Self::Double(zeroed_column(len)),
        }
    }

    /// The elements as the kernel reads them, if they are of one of its types.
    pub fn as_column(&self) -> Option<Column<'_>> {
        match self {
            Self::Bool(xs) => Some(Column::Bool(xs)),
            Self::Int(xs) => Some(Column::Int(xs)),
            Self::Long(xs) => Some(Column::Long(xs)),
            Self::Double(xs) => Some(Column::Double(xs)),
            _ => None,
        }
    }

    /// The elements as the kernel writes them, if they are of one of its types.
    pub fn as_column_mut(&mut self) -> Option<ColumnMut<'_>> {
        match self {
            Self::Bool(xs) => Some(ColumnMut::Bool(xs)),
            Self::Int(xs) => Some(ColumnMut::Int(xs)),
            Self::Long(xs) => Some(ColumnMut::Long(xs)),
            Self::Double(xs) => Some(ColumnMut::Double(xs)),
            _ => None,
        }
    }

    pub(crate) fn extent(&self) -> Extent {
        let boxed = if let Self::Boxed(values) = self { &values[..] } else { &[] };
        Extent::around(self.bytes(), boxed.iter().map(Value::extent))
    }
}

impl Default for Elements {
    fn default() -> Self {
        Self::Boxed(Vec::new())
    }
}

impl FromIterator<Value> for Elements {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut elements = Self::default();
        values.into_iter().for_each(|value| elements.push(value));
        elements
    }
}
