//! Arrow's many types as the few that formulas see.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, new_null_array};
use arrow_cast::display::array_value_to_string;
use arrow_cast::{can_cast_types, cast};
use arrow_schema::{DataType, Field};
use deferent_core::{Error, Result, excerpt};

use crate::source::{Column, Conversion};
use crate::{ColumnType, Fault};

/// The type that formulas see a column in. No number loses anything but a decimal, which becomes a double.
pub fn seen_as(ty: &DataType) -> DataType {
    use DataType::*;
    let field = |field: &Field| Arc::new(Field::new(field.name(), seen_as(field.data_type()), true));
    match ty {
        Boolean => Boolean,
        Int8 | Int16 | Int32 | UInt8 | UInt16 => Int32,
        Int64 | UInt32 | UInt64 => Int64,
        _ if ty.is_numeric() || ty.is_null() => Float64,
        Dictionary(_, values) => seen_as(values),
        List(item) | LargeList(item) | FixedSizeList(item, _) => List(field(item)),
        Struct(fields) => Struct(fields.iter().map(|member| field(member)).collect()),
        _ => Utf8,
    }
}

/// Completes a column with the type that the user gave it, and makes its value one that formulas see.
pub fn complete(column: &Column, given: Option<ColumnType>, is_delimited: bool) -> Result<Column> {
    let mut column = column.clone();
    if let Some(given) = given.filter(|_| column.value.is_none() && !is_delimited) {
        let conversion = casting(&column, given.data_type())?;
        (column.typed, column.text, column.value) = (conversion.clone(), conversion.clone(), conversion);
    }
    Ok(column)
}

/// How formulas get at a column.
pub fn for_formulas(column: &Column) -> Result<Option<Conversion>> {
    column
        .value
        .clone()
        .map_or_else(|| casting(column, seen_as(column.field.data_type())), |own| Ok(Some(own)))
}

fn casting(column: &Column, to: DataType) -> Result<Option<Conversion>> {
    let (name, from) = (column.field.name().clone(), column.field.data_type());
    if !can_cast_types(from, &to) {
        return Err(Error::wrong_type(format!(
            "the column `{name}` is of type {from}, and cannot be read as {to}"
        )));
    }
    Ok((*from != to)
        .then(|| Conversion { to: to.clone(), apply: Arc::new(move |array| cast_cells(&name, array, &to)) }))
}

/// A cell that overflows, or that would lose its fraction, is a fault.
fn cast_cells(name: &str, array: &ArrayRef, to: &DataType) -> (ArrayRef, Vec<Fault>) {
    let converted = cast(array, to).unwrap_or_else(|_| new_null_array(to, array.len()));
    let may_truncate = to.is_integer() && array.data_type().is_numeric() && !array.data_type().is_integer();
    let back = may_truncate.then(|| cast(&converted, array.data_type()).ok()).flatten();
    if back.is_none() && converted.null_count() == array.logical_null_count() {
        return (converted, Vec::new());
    }
    let nulls = array.logical_nulls();
    let is_lost = |&row: &usize| {
        nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row))
            && (converted.is_null(row)
                || back.as_ref().is_some_and(|back| *back.slice(row, 1) != *array.slice(row, 1)))
    };
    let wanted = ColumnType::ALL
        .iter()
        .find(|ty| ty.data_type() == *to)
        .map_or(to.to_string(), |ty| ty.name().to_owned());
    let fault = |row| {
        let cell = excerpt(&array_value_to_string(array, row).unwrap_or_default());
        let error = Error::bad_value(format!("`{cell}` in the column `{name}` does not convert to {wanted}"));
        Fault { row, error: error.with_help(format!("`--type {name}=...` gives the column another type")) }
    };
    let faults = (0..array.len()).filter(is_lost).map(fault).collect();
    (converted, faults)
}
