//! NumPy's arrays, read and written in place through the buffer protocol.

#![allow(unsafe_code, reason = "a buffer is a pointer and a length")]

use std::ops::Range;

use deferent::{Column, ColumnMut};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

pub fn numpy(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static NUMPY: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    NUMPY.get_or_try_init(py, || py.import("numpy").map(Bound::unbind)).map(|module| module.bind(py))
}

pub fn array_of_doubles<'py>(py: Python<'py>, doubles: &[f64]) -> PyResult<Bound<'py, PyAny>> {
    let array = numpy(py)?.call_method1("empty", (doubles.len(),))?;
    pyo3::buffer::PyBuffer::get(&array)?.copy_from_slice(py, doubles)?;
    Ok(array)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Boolean,
    Int,
    Long,
    Float,
    Double,
}

/// A plain array of one dimension whose numbers are native, aligned and side by side.
pub struct Borrowed {
    buffer: PyUntypedBuffer,
    element: Element,
}

impl Borrowed {
    /// A subclass may mean something else by its buffer, as a masked array does.
    pub fn of(object: &Bound<PyAny>) -> Option<Self> {
        static NDARRAY: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if !object.is_exact_instance(NDARRAY.import(object.py(), "numpy", "ndarray").ok()?) {
            return None;
        }
        let buffer = PyUntypedBuffer::get(object).ok()?;
        let element = match (buffer.format().to_bytes(), buffer.item_size()) {
            (b"d", 8) => Element::Double,
            (b"f", 4) => Element::Float,
            (b"l" | b"q", 8) => Element::Long,
            (b"i" | b"l", 4) => Element::Int,
            (b"?", 1) => Element::Boolean,
            _ => return None,
        };
        let is_aligned = buffer.buf_ptr().addr().is_multiple_of(buffer.item_size());
        let array = (buffer.dimensions() == 1 && buffer.is_c_contiguous() && is_aligned)
            .then_some(Self { buffer, element })?;
        // SAFETY: any byte is a `u8`.
        let has_only_truths = || unsafe { array.slice::<u8>() }.iter().fold(0, |bits, byte| bits | byte) <= 1;
        (element != Element::Boolean || has_only_truths()).then_some(array)
    }

    pub fn len(&self) -> usize {
        self.buffer.item_count()
    }

    fn bytes(&self) -> Range<usize> {
        let start = self.buffer.buf_ptr().addr();
        start..start + self.buffer.len_bytes()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.bytes().start < other.bytes().end && other.bytes().start < self.bytes().end
    }

    fn pointer<T>(&self) -> *mut [T] {
        let start =
            std::ptr::NonNull::new(self.buffer.buf_ptr().cast()).unwrap_or(std::ptr::NonNull::dangling());
        std::ptr::slice_from_raw_parts_mut(start.as_ptr(), self.len())
    }

    /// # Safety
    /// The elements must be `T`s.
    unsafe fn slice<T>(&self) -> &[T] {
        // SAFETY: `of` checked the layout, and the buffer keeps the memory alive and at its size. As with NumPy's
        // own functions, it is for the caller not to write to the array from another thread meanwhile.
        unsafe { &*self.pointer() }
    }

    pub fn doubles(&self) -> Option<&[f64]> {
        // SAFETY: the type is checked here.
        (self.element == Element::Double).then(|| unsafe { self.slice() })
    }

    pub fn column(&self) -> Column<'_> {
        // SAFETY: each arm has the type of its element.
        unsafe {
            match self.element {
                Element::Boolean => self.slice::<bool>().into(),
                Element::Int => self.slice::<i32>().into(),
                Element::Long => self.slice::<i64>().into(),
                Element::Float => self.slice::<f32>().into(),
                Element::Double => self.slice::<f64>().into(),
            }
        }
    }

    /// The array to write to, unless it is read-only, or is of floats, or shares memory with one of `inputs`.
    pub fn column_mut<'a>(&mut self, mut inputs: impl Iterator<Item = &'a Self>) -> Option<ColumnMut<'_>> {
        if self.buffer.readonly() || inputs.any(|input| input.overlaps(self)) {
            return None;
        }
        // SAFETY: as for `slice`; and no other slice of this call reaches these bytes.
        unsafe {
            Some(match self.element {
                Element::Boolean => (&mut *self.pointer::<bool>()).into(),
                Element::Int => (&mut *self.pointer::<i32>()).into(),
                Element::Long => (&mut *self.pointer::<i64>()).into(),
                Element::Double => (&mut *self.pointer::<f64>()).into(),
                Element::Float => return None,
            })
        }
    }
}
