//! Formulas over anything that gives an Arrow C stream.

use std::collections::BTreeMap;
use std::ffi::CStr;

use deferent::ErrorKind;
use deferent::table::arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use deferent::table::arrow_array::{RecordBatch, RecordBatchIterator, RecordBatchReader};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::work::{Mailbox, describe, parsed, refusal};

const CAPSULE: &CStr = c"arrow_array_stream";

#[pyclass(frozen, module = "deferent._native")]
pub struct Formulas {
    inner: deferent::table::Formulas,
    mailbox: Mailbox,
}

fn option<'py, T: FromPyObjectOwned<'py>>(options: &Bound<'py, PyAny>, name: &str) -> PyResult<Option<T>> {
    options.call_method1("get", (name,))?.extract().map_err(Into::into)
}

impl Formulas {
    pub fn new(
        engine: &deferent::Engine,
        formulas: &[(String, String)],
        options: &Bound<PyAny>,
        mailbox: Mailbox,
    ) -> PyResult<Self> {
        let none = deferent::table::Formulas::new(engine).with_longs_as_doubles();
        let mut inner = formulas.iter().fold(none, |inner, (name, source)| inner.with(name, source));
        inner = inner.with_threads(option(options, "threads")?.unwrap_or(0));
        inner =
            inner.on_error(parsed(options.py(), &option(options, "on_error")?.unwrap_or("stop".to_owned()))?);
        for (name, ty) in option::<BTreeMap<String, String>>(options, "types")?.unwrap_or_default() {
            inner = inner.with_type(&name, parsed(options.py(), &ty)?);
        }
        if let Some(condition) = option::<String>(options, "where")? {
            inner = inner.filter(&condition);
        }
        if let Some(names) = option::<Vec<String>>(options, "select")? {
            inner = inner.select(&names);
        }
        if option(options, "types_ahead")? == Some(true) {
            inner = inner.with_types_ahead();
        }
        Ok(Self { inner, mailbox })
    }
}

#[pymethods]
impl Formulas {
    fn schema(&self, table: &Bound<PyAny>) -> PyResult<Batches> {
        let input = stream(table)?.schema();
        Ok(Batches(vec![RecordBatch::new_empty(
            self.mailbox.detached(table.py(), || self.inner.schema(&input))?,
        )]))
    }

    fn apply(&self, table: &Bound<PyAny>) -> PyResult<Batches> {
        let (input, mut batches) = (stream(table)?, Vec::new());
        let summary =
            self.mailbox.detached(table.py(), || self.inner.apply_all(input, |batch| batches.push(batch)))?;
        if let Some(first) = summary.first_failure() {
            let message = format!(
                "{} of {} rows failed. The first: {}",
                summary.failed(),
                summary.rows_in(),
                first.message()
            );
            describe(table.py(), "warn", &first, &message)?;
        }
        Ok(Batches(batches))
    }
}

#[allow(unsafe_code, reason = "Arrow's C stream interface")]
fn stream(table: &Bound<PyAny>) -> PyResult<RecordBatchStreamReader> {
    let capsule = table.call_method0("__arrow_c_stream__")?;
    let pointer = capsule.cast::<PyCapsule>()?.pointer_checked(Some(CAPSULE))?;
    // SAFETY: a capsule of this name holds a stream, which is moved out and marked as released there.
    let reader = unsafe { RecordBatchStreamReader::from_raw(pointer.as_ptr().cast()) };
    reader.map_err(|error| refusal(table.py(), ErrorKind::Type, format!("cannot read the table: {error}")))
}

/// At least one batch.
#[pyclass(frozen, module = "deferent._native")]
pub struct Batches(Vec<RecordBatch>);

#[pymethods]
impl Batches {
    /// A consumer that asks for another schema is free to get this one.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        let reader = RecordBatchIterator::new(self.0.clone().into_iter().map(Ok), self.0[0].schema());
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(reader)), CAPSULE)
    }
}
