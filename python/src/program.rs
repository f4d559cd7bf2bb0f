//! A compiled expression, on one row or on arrays.

use deferent::{Column, ErrorKind, Language};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyString};

use crate::arrays::{Borrowed, numpy};
use crate::convert::{Form, from_python, to_python};
use crate::outputs::empty;
use crate::work::{Mailbox, refusal};

#[pyclass(frozen, module = "deferent._native")]
pub struct Program {
    inner: deferent::Program,
    names: Vec<Py<PyString>>,
    language: Language,
    mailbox: Mailbox,
}

enum Operand {
    Array(Borrowed),
    Single(Column<'static>),
}

impl Operand {
    fn of(object: &Bound<PyAny>) -> Option<Self> {
        Some(Self::Single(if let Ok(x) = object.cast::<PyFloat>() {
            x.value().into()
        } else if let Ok(truth) = object.cast::<PyBool>() {
            truth.is_true().into()
        } else if object.is_instance_of::<PyInt>() {
            object.extract().ok().map(|n: i64| i32::try_from(n).map_or(n.into(), Into::into))?
        } else {
            return Borrowed::of(object).map(Self::Array);
        }))
    }

    fn array(&self) -> Option<&Borrowed> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    fn column(&self) -> Column<'_> {
        match self {
            Self::Array(array) => array.column(),
            Self::Single(single) => *single,
        }
    }
}

impl Program {
    pub fn new(py: Python, inner: deferent::Program, language: Language, mailbox: Mailbox) -> Self {
        Self {
            names: inner.inputs().map(|name| PyString::intern(py, name).unbind()).collect(),
            inner,
            language,
            mailbox,
        }
    }

    fn given<'py>(&self, inputs: &Bound<'py, PyDict>) -> impl Iterator<Item = PyResult<Bound<'py, PyAny>>> {
        let missing =
            |name| refusal(inputs.py(), ErrorKind::Type, format!("the input `{name}` was not given"));
        self.names.iter().map(move |name| inputs.get_item(name)?.ok_or_else(|| missing(name)))
    }

    /// Gives `None` if `out` cannot be written in place.
    fn fill(
        &self,
        operands: &[Operand],
        columns: &[Column],
        out: &Bound<PyAny>,
        threads: usize,
    ) -> Option<PyResult<()>> {
        let mut array = Borrowed::of(out)?;
        let column = array.column_mut(operands.iter().filter_map(Operand::array))?;
        Some(self.mailbox.detached(out.py(), || self.inner.on_threads(threads).map_into(columns, column)))
    }

    fn map_in_evaluator(&self, py: Python, columns: &[Column], threads: usize) -> PyResult<Py<PyAny>> {
        let results = self.mailbox.detached(py, || self.inner.on_threads(threads).map(columns))?;
        let results = to_python(py, &results, Form::NumPy)?.into_bound(py);
        let Ok(list) = results.cast::<pyo3::types::PyList>() else {
            return Ok(numpy(py)?.call_method1("atleast_1d", (results,))?.unbind());
        };
        Ok(numpy(py)?.call_method1("fromiter", (list, "O", list.len()))?.unbind())
    }
}

#[pymethods]
impl Program {
    fn inputs(&self) -> Vec<&str> {
        self.inner.inputs().collect()
    }

    fn call(&self, inputs: &Bound<PyDict>, form: Form) -> PyResult<Py<PyAny>> {
        let values: Vec<_> =
            self.given(inputs).map(|input| from_python(&input?, self.language)).collect::<PyResult<_>>()?;
        to_python(inputs.py(), &self.mailbox.detached(inputs.py(), || self.inner.eval(&values))?, form)
    }

    /// Gives `NotImplemented` for what is not laid out as the kernel needs it.
    fn map(&self, columns: &Bound<PyDict>, out: Option<Bound<PyAny>>, threads: usize) -> PyResult<Py<PyAny>> {
        let py = columns.py();
        let operands: Option<Vec<Operand>> =
            self.given(columns).map(|input| Ok(Operand::of(&input?))).collect::<PyResult<_>>()?;
        let Some(operands) = operands else { return Ok(py.NotImplemented()) };
        let columns: Vec<Column> = operands.iter().map(Operand::column).collect();
        if let Some(out) = out {
            return self
                .fill(&operands, &columns, &out, threads)
                .map_or(Ok(py.NotImplemented()), |done| done.map(|()| out.unbind()));
        }
        let rows = operands.iter().find_map(Operand::array).map_or(1, Borrowed::len);
        let Some(ty) = self.inner.map_type(&columns) else {
            return self.map_in_evaluator(py, &columns, threads);
        };
        let out = empty(py, rows, ty)?;
        match self.fill(&operands, &columns, &out, threads) {
            Some(Ok(())) => Ok(out.unbind()),
            Some(Err(error)) if !error.is_instance_of::<pyo3::exceptions::PyException>(py) => Err(error),
            // A row's result may be of another type than the kernel's, as SPICE's root of a negative number is.
            _ => self.map_in_evaluator(py, &columns, threads),
        }
    }
}
