//! The types that a user can give a column.

use arrow_schema::DataType;

/// A type that a user can give a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant is named as users name it")]
pub enum ColumnType {
    Double,
    Long,
    Int,
    Boolean,
    String,
}

impl ColumnType {
    /// Every type.
    pub const ALL: [Self; 5] = [Self::Double, Self::Long, Self::Int, Self::Boolean, Self::String];

    /// What users call it.
    pub fn name(self) -> &'static str {
        ["double", "long", "int", "boolean", "string"][self as usize]
    }

    /// How Arrow holds it.
    pub fn data_type(self) -> DataType {
        match self {
            Self::Double => DataType::Float64,
            Self::Long => DataType::Int64,
            Self::Int => DataType::Int32,
            Self::Boolean => DataType::Boolean,
            Self::String => DataType::Utf8,
        }
    }
}
