//! A host's values as FTM's.

use deferent_core::{Context, Error, Result, Value, with_stack};

use super::{dict, floats};
use crate::atom::{self, count, truth};
use crate::object::is_object;

/// An array becomes a tuple, a matrix an `fmat`, and a record a `dict`.
pub(crate) fn adopt(cx: &mut Context, value: Value) -> Result<Value> {
    cx.limits.check_nesting(value.extent().depth)?;
    let mut all = |values: Vec<Value>| {
        with_stack(|| values.into_iter().map(|value| adopt(cx, value)).collect::<Result<Vec<_>>>())
    };
    let (class, arguments) = match &value {
        Value::Long(_) | Value::Double(_) | Value::Text(_) => return Ok(value),
        Value::Object(_) if is_object(&value) => return Ok(value),
        &Value::Bool(holds) => return Ok(truth(holds)),
        Value::Byte(_) | Value::Short(_) | Value::Int(_) => {
            return Ok(Value::Long(value.to_real().unwrap_or_default() as i64));
        }
        &Value::Float(x) => return Ok(Value::Double(x.into())),
        Value::Array(array) => {
            return all(array.iter().collect()).and_then(|elements| cx.admit(atom::tuple(elements)));
        }
        Value::Matrix(matrix) => (
            &floats::FMAT,
            [matrix.rows(), matrix.columns()].map(count).into_iter().chain(matrix.cells().iter()).collect(),
        ),
        Value::Record(record) => (
            &dict::CLASS,
            record.fields().flat_map(|(label, field)| [(&**label).into(), field.clone()]).collect(),
        ),
        _ => {
            return Err(Error::wrong_type(
                "FTM takes a number, a symbol, an array, a matrix, a record or one of its own objects",
            ));
        }
    };
    let arguments = all(arguments)?;
    (class.create)(cx, &arguments)
}
