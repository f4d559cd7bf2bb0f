//! Ptolemy models and their runs.

use deferent::Language;
use pyo3::prelude::*;

use crate::convert::{Form, from_python, to_python};
use crate::work::Mailbox;

#[pyclass(module = "deferent._native")]
pub struct Model {
    pub inner: deferent::model::Model,
    pub mailbox: Mailbox,
}

#[pymethods]
impl Model {
    fn parameters(&self) -> Vec<String> {
        self.inner.parameters()
    }

    fn value(&mut self, py: Python, path: &str, form: Form) -> PyResult<Py<PyAny>> {
        self.mailbox
            .detached(py, || self.inner.value(path))?
            .map_or(Ok(py.None()), |value| to_python(py, &value, form))
    }

    fn text(&self, py: Python, path: &str) -> PyResult<&str> {
        self.mailbox.deliver(py, self.inner.text(path))
    }

    fn set(&mut self, py: Python, path: &str, text: &str) -> PyResult<Vec<String>> {
        self.mailbox.detached(py, || self.inner.set(path, text))
    }

    fn receive(&mut self, py: Python, path: &str, value: &Bound<PyAny>) -> PyResult<Vec<String>> {
        let value = from_python(value, Language::Ptolemy)?;
        self.mailbox.detached(py, || self.inner.receive(path, value))
    }

    fn add(&mut self, py: Python, what: &str, path: &str, text: Option<&str>) -> PyResult<()> {
        let (model, written) = (&mut self.inner, text.unwrap_or_default());
        let added = match what {
            "parameter" => model.add_parameter(path, written),
            "string_parameter" => model.add_string_parameter(path, written),
            "port_parameter" => model.add_port_parameter(path, written),
            "base_unit" => model.add_base_unit(path),
            "scope" => model.add_scope(path),
            "scope_extension" => model.add_scope_extension(path),
            "class" => model.add_class(path, text),
            "instance" => model.add_instance(path, written),
            "type" => model.declare_type(path, written),
            _ => return Err(pyo3::exceptions::PyValueError::new_err(what.to_owned())),
        };
        self.mailbox.deliver(py, added)
    }

    fn run(&self, py: Python, iterations: Option<u64>) -> PyResult<Run> {
        let inner = self.mailbox.detached(py, || self.inner.run(iterations))?;
        Ok(Run { inner: inner.into(), mailbox: self.mailbox.clone() })
    }
}

#[pyclass(module = "deferent._native")]
pub struct Run {
    /// Python's classes must be `Sync`.
    inner: std::sync::Mutex<deferent::model::Run>,
    mailbox: Mailbox,
}

/// A sink's path, its channel, the iteration and the value.
type Token = (String, usize, u64, Py<PyAny>);

#[pymethods]
impl Run {
    fn step(&mut self, py: Python, form: Form) -> PyResult<Option<Vec<Token>>> {
        let (run, mut tokens) =
            (self.inner.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner), Vec::new());
        let goes_on = self.mailbox.detached(py, || run.step(&mut tokens))?;
        let converted = tokens.iter().map(|token| {
            Ok((
                token.path().to_owned(),
                token.channel(),
                token.iteration(),
                to_python(py, token.value(), form)?,
            ))
        });
        (goes_on || !tokens.is_empty()).then(|| converted.collect()).transpose()
    }
}
