//! Between Python's values and the languages'.

use deferent::{ErrorKind, Language, ValueKind};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyComplex, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};

use crate::arrays::{Borrowed, array_of_doubles, numpy};
use crate::work::{exception, refusal};

/// Both directions recurse on the stack of the caller's thread, and a list may hold itself.
const DEEPEST: usize = 200;

/// A value as its language has it.
#[pyclass(frozen, module = "deferent")]
pub struct Value(deferent::Value);

#[pymethods]
impl Value {
    /// The name of its type in its language.
    #[getter]
    fn type_name(&self) -> String {
        self.0.type_name()
    }

    /// The nearest Python value.
    #[pyo3(signature = (*, numpy = false))]
    fn to_python(&self, py: Python, numpy: bool) -> PyResult<Py<PyAny>> {
        to_python(py, &self.0, if numpy { Form::NumPy } else { Form::Python })
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<deferent.Value {}>", self.0)
    }
}

/// How a result comes back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Python,
    NumPy,
    Raw,
}

impl FromPyObject<'_, '_> for Form {
    type Error = PyErr;

    fn extract(name: pyo3::Borrowed<PyAny>) -> PyResult<Self> {
        Ok(match name.cast::<PyString>()?.to_str()? {
            "numpy" => Self::NumPy,
            "raw" => Self::Raw,
            "python" => Self::Python,
            _ => return Err(refusal(name.py(), ErrorKind::Value, "a form is python, numpy or raw".into())),
        })
    }
}

fn deeper(py: Python, depth: usize) -> PyResult<usize> {
    let message = || format!("this is nested too deeply: Python's values may have {DEEPEST} levels");
    if depth < DEEPEST { Ok(depth + 1) } else { Err(refusal(py, ErrorKind::Limit, message())) }
}

pub fn from_python(object: &Bound<PyAny>, language: Language) -> PyResult<deferent::Value> {
    read(object, language, 0)
}

fn read(object: &Bound<PyAny>, language: Language, depth: usize) -> PyResult<deferent::Value> {
    let py = object.py();
    let part = |part: &Bound<PyAny>| read(part, language, deeper(py, depth)?);
    if let Some(single) = read_single(object) {
        single
    } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        object.try_iter()?.map(|item| part(&item?)).collect()
    } else if let Ok(mapping) = object.cast::<PyMapping>() {
        let entry = |item: Bound<PyAny>| Ok((part(&item.get_item(0)?)?, part(&item.get_item(1)?)?));
        record(py, mapping.items()?.into_iter().map(entry).collect::<PyResult<_>>()?, language)
    } else if let Ok(shape) = object.getattr("shape").and_then(|shape| shape.extract::<Vec<usize>>()) {
        // Masked arrays have a buffer too, but only their list tells what is masked.
        let doubles = Borrowed::of(object).and_then(|array| array.doubles().map(deferent::Value::from));
        match (doubles, &shape[..]) {
            (Some(doubles), _) => Ok(doubles),
            (None, &[rows, columns]) if rows * columns > 0 => {
                let lists = numpy(py)?.call_method1("asanyarray", (object,))?.call_method0("tolist")?;
                let cells = part(&lists)?.to::<Vec<Vec<deferent::Value>>>();
                cells
                    .and_then(|cells| deferent::Value::matrix(rows, columns, cells.concat()))
                    .map_err(|error| exception(py, &error))
            }
            _ => part(&numpy(py)?.call_method1("asanyarray", (object,))?.call_method0("tolist")?),
        }
    } else {
        Err(refusal(
            py,
            ErrorKind::Type,
            format!("a {} has no form in {language}", object.get_type().name()?),
        ))
    }
}

fn read_single(object: &Bound<PyAny>) -> Option<PyResult<deferent::Value>> {
    Some(if let Ok(x) = object.cast::<PyFloat>() {
        Ok(x.value().into())
    } else if let Ok(truth) = object.cast::<PyBool>() {
        Ok(truth.is_true().into())
    } else if object.is_instance_of::<PyInt>() {
        let long = object
            .extract::<i64>()
            .map_err(|_| refusal(object.py(), ErrorKind::Value, "this integer does not fit 64 bits".into()));
        long.map(|n| i32::try_from(n).map_or(n.into(), Into::into))
    } else if let Ok(text) = object.cast::<PyString>() {
        text.to_str().map(Into::into)
    } else if let Ok(z) = object.cast::<PyComplex>() {
        Ok(deferent::Value::complex(z.real(), z.imag()))
    } else if object.is_none() {
        Ok(deferent::Value::nil())
    } else {
        Ok(object.cast::<Value>().ok()?.get().0.clone())
    })
}

fn record(
    py: Python,
    entries: Vec<(deferent::Value, deferent::Value)>,
    language: Language,
) -> PyResult<deferent::Value> {
    if language == Language::MWorks {
        return Ok(deferent::Value::dictionary(entries));
    }
    let fields: Option<Vec<_>> =
        entries.iter().map(|(label, field)| Some((label.as_str()?, field.clone()))).collect();
    fields
        .map(deferent::Value::record)
        .ok_or_else(|| refusal(py, ErrorKind::Type, "the keys of a dict must be strings".into()))
}

pub fn to_python(py: Python, value: &deferent::Value, form: Form) -> PyResult<Py<PyAny>> {
    match form {
        Form::Raw => Value(value.clone()).into_py_any(py),
        _ => write(py, value, form == Form::NumPy || value.language() == Language::Spice, 0),
    }
}

fn write(py: Python, value: &deferent::Value, wants_numpy: bool, depth: usize) -> PyResult<Py<PyAny>> {
    let part = |part: &deferent::Value| write(py, part, wants_numpy, deeper(py, depth)?);
    if let Some(entries) = value.entries() {
        let dict = PyDict::new(py);
        entries.iter().try_for_each(|(key, value)| dict.set_item(part(key)?, part(value)?))?;
        return dict.into_py_any(py);
    }
    let (plain, failed) = (value.to_plain(), |error| exception(py, &error));
    match plain.kind() {
        ValueKind::Nil => Ok(py.None()),
        ValueKind::Boolean => plain.to::<bool>().map_err(failed)?.into_py_any(py),
        ValueKind::Integer => plain.to::<i64>().map_err(failed)?.into_py_any(py),
        ValueKind::Real => plain.to::<f64>().map_err(failed)?.into_py_any(py),
        ValueKind::Complex => {
            plain.as_complex().map(|(re, im)| PyComplex::from_doubles(py, re, im)).into_py_any(py)
        }
        ValueKind::String => plain.as_str().into_py_any(py),
        ValueKind::Record => {
            let dict = PyDict::new(py);
            plain
                .fields()
                .iter()
                .flatten()
                .try_for_each(|(label, field)| dict.set_item(label, part(field)?))?;
            dict.into_py_any(py)
        }
        ValueKind::Array | ValueKind::Matrix => {
            let wants_numpy = wants_numpy || plain.shape().is_some();
            let items = match plain.as_doubles().filter(|_| wants_numpy) {
                Some(doubles) => array_of_doubles(py, doubles)?,
                None => sequence(py, &plain, wants_numpy, part)?,
            };
            plain
                .shape()
                .map_or(Ok(items.clone()), |shape| numpy(py)?.call_method1("reshape", (items, shape)))
                .map(Bound::unbind)
        }
        _ => Value(value.clone()).into_py_any(py),
    }
}

fn sequence<'py>(
    py: Python<'py>,
    array: &deferent::Value,
    wants_numpy: bool,
    part: impl Fn(&deferent::Value) -> PyResult<Py<PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let elements = || (0..).map_while(|index| array.element(index));
    let list =
        elements().map(|element| part(&element)).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)?;
    let is_number =
        |kind| matches!(kind, ValueKind::Boolean | ValueKind::Integer | ValueKind::Real | ValueKind::Complex);
    if wants_numpy && elements().all(|element| is_number(element.kind())) {
        numpy(py)?.call_method1("array", (list,))
    } else {
        Ok(list)
    }
}
