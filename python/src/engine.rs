//! An engine, with Python's functions as its own.

use deferent::Language;
use deferent::mworks::{PythonCall, PythonError};
use pyo3::exceptions::{PyKeyError, PySyntaxError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::convert::{Form, from_python, to_python};
use crate::model::Model;
use crate::program::Program;
use crate::table::Formulas;
use crate::work::{Mailbox, parsed};

#[pyclass(module = "deferent._native")]
pub struct Engine {
    inner: deferent::Engine,
    mailbox: Mailbox,
}

#[pymethods]
impl Engine {
    #[new]
    fn new(py: Python, lang: &str) -> PyResult<Self> {
        let (mut inner, mailbox) = (deferent::Engine::with_language(parsed(py, lang)?), Mailbox::default());
        mailbox.attach(&mut inner);
        inner.on_console(|line| {
            Python::attach(|py| {
                _ = py.import("builtins").and_then(|builtins| builtins.call_method1("print", (line,)))
            })
        });
        Ok(Self { inner, mailbox })
    }

    fn copy(&self) -> Self {
        Self { inner: self.inner.clone(), mailbox: self.mailbox.clone() }
    }

    fn eval(&mut self, py: Python, source: &str, form: Form) -> PyResult<Py<PyAny>> {
        to_python(py, &self.mailbox.detached(py, || self.inner.eval(source))?, form)
    }

    fn statements(&self, py: Python, script: &str) -> PyResult<Vec<(usize, String)>> {
        let statements = self.inner.statements("the script", script.as_bytes());
        self.mailbox.deliver(
            py,
            statements.map(|statement| statement.map(|one| (one.line(), one.text().to_owned()))).collect(),
        )
    }

    fn load(&mut self, py: Python, path: std::path::PathBuf) -> PyResult<()> {
        self.mailbox.detached(py, || self.inner.load(path))
    }

    fn set(&mut self, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
        let converted = from_python(value, self.inner.language())?;
        self.mailbox.deliver(value.py(), self.inner.set(name, converted))
    }

    fn get(&self, py: Python, name: &str, form: Form) -> PyResult<Py<PyAny>> {
        to_python(py, &self.inner.get(name).ok_or_else(|| PyKeyError::new_err(name.to_owned()))?, form)
    }

    fn remove(&mut self, name: &str) -> bool {
        self.inner.remove(name).is_some()
    }

    fn names(&self) -> Vec<String> {
        self.inner.variable_names()
    }

    fn define(&mut self, name: &str, fewest: usize, most: usize, function: Py<PyAny>, form: Form) {
        let (language, mailbox) = (self.inner.language(), self.mailbox.clone());
        self.inner.define_variadic(name, fewest..=most, move |arguments| {
            Python::attach(|py| {
                let called = all_to_python(py, arguments, form)
                    .and_then(|arguments| function.bind(py).call1(PyTuple::new(py, arguments)?));
                called
                    .and_then(|result| from_python(&result, language))
                    .map_err(|exception| mailbox.keep(py, exception))
            })
        });
    }

    fn compile(&self, py: Python, source: &str, inputs: Option<Vec<String>>) -> PyResult<Program> {
        let compile = || {
            inputs.map_or_else(
                || self.inner.compile(source),
                |inputs| self.inner.compile_with_inputs(source, &inputs),
            )
        };
        Ok(Program::new(py, self.mailbox.detached(py, compile)?, self.inner.language(), self.mailbox.clone()))
    }

    fn set_limit(&mut self, py: Python, name: &str, amount: f64) -> PyResult<()> {
        let limits = self.mailbox.deliver(py, self.inner.limits().with(name, amount))?;
        self.inner.set_limits(limits);
        Ok(())
    }

    fn set_seed(&mut self, seed: u64) {
        self.inner.set_seed(seed);
    }

    fn allow(&mut self, files: bool, environment: bool) {
        self.inner.allow_files(files);
        self.inner.allow_environment(environment);
    }

    fn set_python(&mut self, run: Py<PyAny>) {
        let mailbox = self.mailbox.clone();
        self.inner.set_python(move |call| {
            Python::attach(|py| {
                run_python(run.bind(py), &call).map_err(|exception| {
                    let is_fatal = exception.is_instance_of::<PySyntaxError>(py)
                        || !exception.is_instance_of::<pyo3::exceptions::PyException>(py);
                    let text = mailbox.keep(py, exception);
                    if is_fatal { PythonError::Fatal(text) } else { PythonError::Exception(text) }
                })
            })
        });
    }

    fn use_units(&mut self, py: Python, system: &str) -> PyResult<()> {
        self.mailbox.deliver(py, self.inner.use_units(system))
    }

    fn read_model(&self, py: Python, path: Option<std::path::PathBuf>) -> PyResult<Model> {
        let inner = self
            .mailbox
            .detached(py, || path.map_or_else(|| self.inner.model(), |path| self.inner.read_model(path)))?;
        Ok(Model { inner, mailbox: self.mailbox.clone() })
    }

    fn enter(&mut self, py: Python, model: &Model, path: &str) -> PyResult<()> {
        self.mailbox.detached(py, || self.inner.enter(&model.inner, path))
    }

    fn formulas(&self, formulas: Vec<(String, String)>, options: &Bound<PyAny>) -> PyResult<Formulas> {
        Formulas::new(&self.inner, &formulas, options, self.mailbox.clone())
    }
}

fn all_to_python(py: Python, values: &[deferent::Value], form: Form) -> PyResult<Vec<Py<PyAny>>> {
    values.iter().map(|value| to_python(py, value, form)).collect()
}

fn run_python(run: &Bound<PyAny>, call: &PythonCall) -> PyResult<deferent::Value> {
    let arguments = call
        .arguments
        .as_ref()
        .map(|arguments| all_to_python(run.py(), arguments, Form::Python))
        .transpose()?;
    let files: Vec<_> = call.files.iter().map(|file| file.as_os_str()).collect();
    from_python(&run.call1((call.code, arguments, files))?, Language::MWorks)
}
