//! Between vectors and the plain data of hosts.

use deferent_core::{Array, Complex, Context, Element, Error, Record, Result, Value};

use crate::print::Shown;
use crate::unit::Unit;
use crate::vector::{MOST_DIMENSIONS, Vector};

/// A number, an array of numbers, or arrays of such that are all of one length, as a vector.
pub(crate) fn adopt(cx: &mut Context, value: &Value) -> Result<Value> {
    if let Some(x) = real(value) {
        return Ok(x.into());
    }
    let vector = match value {
        Value::Object(_) if value.downcast::<Vector>().is_some() || value.downcast::<Shown>().is_some() => {
            Shown::first_vector(value)
        }
        Value::Array(array) if f64::slice(array).is_some_and(|reals| !reals.is_empty()) => {
            Vector::sharing(array.clone())
        }
        _ => flattened(cx, value)?,
    };
    cx.admit(vector.into())
}

fn real(value: &Value) -> Option<f64> {
    if let Value::Bool(truth) = *value { Some(truth.into()) } else { value.to_real() }
}

/// Takes the arrays apart one dimension at a time.
fn flattened(cx: &mut Context, value: &Value) -> Result<Vector> {
    let refused = || Error::wrong_type("a vector is made of numbers, at least one, in rows of one length");
    let (mut dims, mut level) = (Vec::new(), vec![value.clone()]);
    while let Some(size) = items(&level[0]).map(|items| items.len()) {
        if size == 0 || dims.len() == MOST_DIMENSIONS {
            return Err(refused());
        }
        cx.reserve::<Value>(level.len().saturating_mul(size))?;
        let rows = level
            .iter()
            .map(|row| items(row).filter(|items| items.len() == size))
            .collect::<Option<Vec<_>>>();
        level = rows.ok_or_else(refused)?.concat();
        dims.push(size);
    }
    let numbers = match level.iter().map(real).collect::<Option<Vec<f64>>>() {
        Some(reals) => Vector::new(reals),
        None => Vector::new(
            level.iter().map(Value::to_complex).collect::<Option<Vec<Complex>>>().ok_or_else(refused)?,
        ),
    };
    Ok(Vector { dims: if dims.len() > 1 { dims } else { Vec::new() }, ..numbers })
}

fn items(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::Array(array) => Some(array.iter().collect()),
        Value::Matrix(matrix) => Some((0..matrix.rows()).map(|row| matrix.row(row).into()).collect()),
        _ => None,
    }
}

/// A record of `re`, and where they apply `im`, `dims`, `unit` and `scale`. What `print` gives of several vectors is an array of those.
pub(crate) fn describe(value: &Value) -> Option<Value> {
    match (value, value.downcast::<Shown>()) {
        (Value::Nil | Value::Text(_), _) => None,
        (_, Some(shown)) if shown.columns.len() > 1 => {
            Some(Array::new(shown.columns.iter().map(|(_, vector)| record(vector)).collect()).into())
        }
        _ => Some(record(&Shown::first_vector(value))),
    }
}

fn record(vector: &Vector) -> Value {
    let mut fields = vec![("re", Value::from(vector.real_parts().into_owned()))];
    fields.extend(
        Complex::slice(&vector.numbers)
            .map(|numbers| ("im", numbers.iter().map(|z| z.im).collect::<Vec<_>>().into())),
    );
    fields.extend((!vector.dims.is_empty()).then(|| {
        ("dims", Array::new(vector.dims.iter().map(|&size| Value::Long(size as i64)).collect()).into())
    }));
    fields.extend(
        Some(vector.unit.to_string()).filter(|unit| !unit.is_empty()).map(|unit| ("unit", unit.into())),
    );
    fields.extend(vector.scale.as_ref().map(|scale| {
        (
            "scale",
            labelled(vec![("name", scale.name.as_str().into()), ("re", scale.points().into_owned().into())]),
        )
    }));
    labelled(fields)
}

fn labelled(fields: Vec<(&str, Value)>) -> Value {
    Record::ordered(fields.into_iter().map(|(label, value)| (label.into(), value))).into()
}

/// A vector with its name, for a host that draws it.
#[derive(Clone, Debug)]
pub struct Trace {
    name: String,
    vector: Vector,
}

impl Trace {
    /// The vectors of a result, which is neither nil nor text.
    pub fn all_of(value: &Value) -> Vec<Self> {
        Shown::view(value).columns.iter().cloned().map(|(name, vector)| Self { name, vector }).collect()
    }

    /// Its expression, or the name of a scale.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its numbers, as one array.
    pub fn numbers(&self) -> Value {
        Value::Array(self.vector.numbers.clone())
    }

    /// Its unit, as it is printed.
    pub fn unit(&self) -> String {
        self.vector.unit.to_string()
    }

    /// The size of each dimension, of which there is at least one.
    pub fn dimensions(&self) -> Vec<usize> {
        if self.vector.dims.is_empty() { vec![self.vector.len()] } else { self.vector.dims.clone() }
    }

    /// Its scale, which is real and as long as it is.
    pub fn scale(&self) -> Option<Self> {
        let scale = self.vector.scale.as_ref()?;
        let vector = Vector { unit: scale.unit, ..Vector::sharing(scale.reals()) };
        Some(Self { name: scale.name.clone(), vector })
    }

    /// Whether these are frequencies, all above zero. Simulators do not agree on a header's `grid`.
    pub fn is_logarithmic(&self) -> bool {
        Unit::parse("Hz") == Some(self.vector.unit) && self.vector.real_parts().iter().all(|&x| x > 0.0)
    }
}
