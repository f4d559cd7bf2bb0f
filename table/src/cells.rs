//! One column of one batch, as formulas read and write it.

use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int32Type, Int64Type};
use arrow_array::{Array as _, ArrayRef};
use arrow_schema::DataType;
use deferent_core::kernel::Type;
use deferent_core::{Array, Elements, Record, Value};

#[derive(Default)]
pub enum Cells {
    /// No formula needs it.
    #[default]
    Unread,
    /// In one of the types of [`seen_as`](crate::conversion::seen_as).
    Arrow(ArrayRef),
    /// From the kernel, with a flag for each row that is nil. There are no flags if none is.
    Numbers(Elements, Vec<bool>),
    Values(Vec<Value>),
}

impl Cells {
    pub fn get(&self, row: usize) -> Value {
        match self {
            Self::Arrow(array) => cell(array, row),
            Self::Numbers(numbers, is_nil) if is_nil.get(row) != Some(&true) => {
                numbers.get(row).unwrap_or_default()
            }
            Self::Values(values) => values[row].clone(),
            Self::Numbers(..) | Self::Unread => Value::Nil,
        }
    }

    /// A value of the column's type, if it has one type.
    pub fn sample(&self) -> Value {
        match self {
            Self::Arrow(array) => sample(array.data_type(), ""),
            Self::Numbers(numbers, _) => numbers.get(0).unwrap_or_default(),
            Self::Values(_) | Self::Unread => Value::Nil,
        }
    }

    /// Replaces a formula's result.
    pub fn set(&mut self, row: usize, value: Value) {
        if let Self::Numbers(numbers, is_nil) = self {
            if value.is_nil() {
                is_nil.resize(numbers.len(), false);
                is_nil[row] = true;
                return;
            }
            if value.to_scalar().and_then(|number| numbers.as_column_mut()?.set(row, number)).is_some() {
                if let Some(flag) = is_nil.get_mut(row) {
                    *flag = false;
                }
                return;
            }
            *self = Self::Values((0..numbers.len()).map(|row| self.get(row)).collect());
        }
        if let Self::Values(values) = self {
            values[row] = value;
        }
    }
}

fn cell(array: &ArrayRef, row: usize) -> Value {
    match array.data_type() {
        _ if array.is_null(row) => Value::Nil,
        DataType::Float64 => array.as_primitive::<Float64Type>().value(row).into(),
        DataType::Int64 => array.as_primitive::<Int64Type>().value(row).into(),
        DataType::Int32 => array.as_primitive::<Int32Type>().value(row).into(),
        DataType::Boolean => array.as_boolean().value(row).into(),
        DataType::Utf8 => array.as_string::<i32>().value(row).into(),
        DataType::List(_) => {
            let items = array.as_list::<i32>().value(row);
            Array::new((0..items.len()).map(|item| cell(&items, item)).collect()).into()
        }
        DataType::Struct(fields) => {
            let members = fields.iter().zip(array.as_struct().columns());
            Record::sorted(members.map(|(field, member)| (field.name().as_str().into(), cell(member, row))))
                .into()
        }
        _ => Value::Nil,
    }
}

/// A value of this type that most formulas can take.
pub fn sample(ty: &DataType, text: &str) -> Value {
    match ty {
        DataType::Utf8 => text.into(),
        DataType::List(item) => Array::new((0..8).map(|_| sample(item.data_type(), text)).collect()).into(),
        DataType::Struct(fields) => Record::sorted(
            fields.iter().map(|field| (field.name().as_str().into(), sample(field.data_type(), text))),
        )
        .into(),
        _ => {
            kernel_type(ty).map_or(Value::Nil, |ty| deferent_core::kernel::Scalar::Int(1).convert(ty).into())
        }
    }
}

const KERNEL_TYPES: [(Type, DataType); 4] = [
    (Type::Double, DataType::Float64),
    (Type::Long, DataType::Int64),
    (Type::Int, DataType::Int32),
    (Type::Bool, DataType::Boolean),
];

pub fn kernel_type(ty: &DataType) -> Option<Type> {
    KERNEL_TYPES.into_iter().find(|(_, known)| known == ty).map(|(ty, _)| ty)
}

pub fn data_type(ty: Type) -> DataType {
    KERNEL_TYPES.into_iter().find(|&(known, _)| known == ty).map_or(DataType::Null, |(_, ty)| ty)
}
