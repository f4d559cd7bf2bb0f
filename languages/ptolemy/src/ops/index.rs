//! `array(i)` and `matrix(row, column)`.

use deferent_core::{Array, Error, Matrix, Result, Value};

use super::messages::{describe, shape};

pub(crate) fn index(target: &Value, indices: &[Value]) -> Result<Value> {
    match (target, indices) {
        (Value::Array(array), [index]) => element_at(array, position(index)?),
        (Value::Matrix(matrix), [row, column]) => cell_at(matrix, position(row)?, position(column)?),
        (Value::Array(_), _) => {
            Err(Error::wrong_type(format!("an array takes 1 index, but was given {}", indices.len())))
        }
        (Value::Matrix(_), _) => Err(Error::wrong_type(format!(
            "a matrix takes 2 indices, row and column, but was given {}",
            indices.len()
        ))),
        _ => {
            let error = Error::wrong_type(format!("{} cannot be called or indexed", describe(target)));
            Err(if target.to_complex().is_some() {
                error.with_help("a product needs `*`; a variable hides a function of the same name")
            } else {
                error
            })
        }
    }
}

fn position(index: &Value) -> Result<i32> {
    match *index {
        Value::Int(n) => Ok(n),
        Value::Short(n) => Ok(n.into()),
        Value::Byte(n) => Ok(n.into()),
        _ => Err(Error::wrong_type(format!("an index must be an int, but this is {}", describe(index)))),
    }
}

pub(crate) fn element_at(array: &Array, index: i32) -> Result<Value> {
    usize::try_from(index).ok().and_then(|index| array.get(index)).ok_or_else(|| {
        Error::bad_value(format!("index {index} is outside an array of length {}", array.len()))
            .with_help("indices count from 0")
    })
}

pub(crate) fn cell_at(matrix: &Matrix, row: i32, column: i32) -> Result<Value> {
    let cell = usize::try_from(row)
        .ok()
        .zip(usize::try_from(column).ok())
        .and_then(|(row, column)| matrix.get(row, column));
    cell.ok_or_else(|| {
        Error::bad_value(format!("index ({row}, {column}) is outside a {} matrix", shape(matrix)))
            .with_help("indices count from 0")
    })
}
