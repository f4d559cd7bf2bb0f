//! The words that signatures are written in. Which values fit each is the language's to say.

/// The type of a single value, or of the elements of an array or a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are those of `Value`")]
pub enum Item {
    Any,
    Bool,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    Complex,
    Text,
}

/// The type of a parameter or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One value.
    One(Item),
    /// An array.
    Array(Item),
    /// A matrix.
    Matrix(Item),
    /// A record.
    Record,
    /// A function value.
    Function,
    /// As the last parameter: any number of further values.
    Rest,
    /// A type of the language's own, by its name.
    Named(&'static str),
}

impl Kind {
    /// Any value at all.
    pub const ANY: Self = Self::One(Item::Any);

    pub(crate) fn filled_with(self, item: Item) -> Self {
        match self {
            Self::One(Item::Any) => Self::One(item),
            Self::Array(Item::Any) => Self::Array(item),
            Self::Matrix(Item::Any) => Self::Matrix(item),
            _ => self,
        }
    }
}
