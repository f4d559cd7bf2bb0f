//! New arrays for results.
//!
//! The system clears each page as it is first written, which takes longer than most formulas do. So the memory of
//! the last large result that was freed is kept for the next. The system may take it back whenever it runs short.

use std::sync::{Mutex, PoisonError};

use deferent::NumberType;
use memmap2::MmapMut;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyDict};

use crate::arrays::numpy;

const HUGE_PAGE: usize = 2 << 20;

static SPARE: Mutex<Option<MmapMut>> = Mutex::new(None);

/// A new array. Booleans are false, and numbers are anything.
pub fn empty(py: Python<'_>, len: usize, ty: NumberType) -> PyResult<Bound<'_, PyAny>> {
    static EMPTY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static ZEROS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let (format, size) = match ty {
        NumberType::Boolean => ("|b1", 1),
        NumberType::Int => ("=i4", 4),
        NumberType::Long => ("=i8", 8),
        _ => ("=f8", 8),
    };
    match ty {
        _ if len * size >= 2 * HUGE_PAGE => {
            let mut pages = pages(len * size)?;
            pages[..if ty == NumberType::Boolean { len } else { 0 }].fill(0);
            let address = pages.as_mut_ptr().expose_provenance();
            numpy(py)?.call_method1("asarray", (Memory { address, pages: Some(pages), format, len },))
        }
        NumberType::Double => EMPTY.import(py, "numpy", "empty")?.call1((len,)),
        NumberType::Boolean => {
            ZEROS.import(py, "numpy", "zeros")?.call1((len, py.get_type::<pyo3::types::PyBool>()))
        }
        _ => EMPTY.import(py, "numpy", "empty")?.call1((len, format)),
    }
}

fn pages(bytes: usize) -> PyResult<MmapMut> {
    let bytes = bytes.next_multiple_of(HUGE_PAGE);
    let spare =
        SPARE.lock().unwrap_or_else(PoisonError::into_inner).take().filter(|spare| spare.len() == bytes);
    let pages = spare
        .map_or_else(|| MmapMut::map_anon(bytes), Ok)
        .map_err(|error| pyo3::exceptions::PyMemoryError::new_err(error.to_string()))?;
    #[cfg(target_os = "linux")]
    // This is advice, and may be refused.
    let _ = pages.advise(memmap2::Advice::HugePage);
    Ok(pages)
}

/// What a large array has as its base.
#[pyclass(frozen, module = "deferent._native")]
struct Memory {
    pages: Option<MmapMut>,
    address: usize,
    format: &'static str,
    len: usize,
}

#[pymethods]
impl Memory {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = [("version", 3)].into_py_dict(py)?;
        interface.set_item("shape", (self.len,))?;
        interface.set_item("typestr", self.format)?;
        interface.set_item("data", (self.address, false)).map(|()| interface)
    }
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "a system call")]
impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: no array is left that reads these pages, and the next one is written whole before it is read.
        let is_reclaimable =
            |pages: &MmapMut| unsafe { pages.unchecked_advise(memmap2::UncheckedAdvice::Free) }.is_ok();
        *SPARE.lock().unwrap_or_else(PoisonError::into_inner) = self.pages.take().filter(is_reclaimable);
    }
}
