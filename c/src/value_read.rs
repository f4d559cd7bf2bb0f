//! Reading values.

use std::ffi::c_char;

use deferent::{Value, ValueKind};

use crate::boundary::{self, give, give_both, guard, owned_string, text};
use crate::error::{DeferentError, DeferentErrorKind};
use crate::value::{DeferentValue, element_count, elements, owned, read, unfit};

/// What sort of data a value is. What only one language has counts as its nearest plain data: a number with a
/// unit as a real number, and a SPICE vector as an array. Later versions may add kinds.
#[repr(C)]
#[derive(Default)]
pub enum DeferentValueKind {
    /// No value.
    #[default]
    Nil = 0,
    /// Read it with `deferent_value_to_boolean`.
    Boolean = 1,
    /// Read it with `deferent_value_to_long`.
    Integer = 2,
    /// Read it with `deferent_value_to_double`.
    Real = 3,
    /// Read it with `deferent_value_to_complex`.
    Complex = 4,
    /// Read it with `deferent_value_to_string`.
    String = 5,
    /// Read it with `deferent_value_element`, or `deferent_value_to_doubles`.
    Array = 6,
    /// As an array, with `deferent_value_shape`.
    Matrix = 7,
    /// Read it with `deferent_value_labels` and `deferent_value_field`.
    Record = 8,
    /// A function or an object.
    Other = 9,
}

impl From<ValueKind> for DeferentValueKind {
    fn from(kind: ValueKind) -> Self {
        match kind {
            ValueKind::Nil => Self::Nil,
            ValueKind::Boolean => Self::Boolean,
            ValueKind::Integer => Self::Integer,
            ValueKind::Real => Self::Real,
            ValueKind::Complex => Self::Complex,
            ValueKind::String => Self::String,
            ValueKind::Array => Self::Array,
            ValueKind::Matrix => Self::Matrix,
            ValueKind::Record => Self::Record,
            _ => Self::Other,
        }
    }
}

fn absent(message: &str) -> Box<DeferentError> {
    DeferentError::new(DeferentErrorKind::Value, message)
}

/// What sort of data this is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_kind(
    value: Option<&DeferentValue>,
    result: *mut DeferentValueKind,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || Ok(read(value)?.kind().into())) }
}

/// The truth of a boolean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_boolean(
    value: Option<&DeferentValue>,
    result: *mut bool,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || Ok(read(value)?.to()?)) }
}

/// An integer of any width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_long(
    value: Option<&DeferentValue>,
    result: *mut i64,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || Ok(read(value)?.to()?)) }
}

/// The double nearest to an integer or a real number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_double(
    value: Option<&DeferentValue>,
    result: *mut f64,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || Ok(read(value)?.to()?)) }
}

/// The real and the imaginary part of any number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_complex(
    value: Option<&DeferentValue>,
    re: *mut f64,
    im: *mut f64,
) -> *mut DeferentError {
    let parts = || read(value).and_then(|value| value.as_complex().ok_or_else(|| unfit(value, "a number")));
    // SAFETY: the header asks for writable results.
    unsafe { give_both((re, "re"), (im, "im"), parts) }
}

/// The text of a string, and its length in bytes. A zero byte follows it, and it may hold others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_string(
    value: Option<&DeferentValue>,
    text: *mut *mut c_char,
    length: *mut usize,
) -> *mut DeferentError {
    let copy = || {
        let string: String = read(value)?.to()?;
        Ok((owned_string(&string)?, string.len()))
    };
    // SAFETY: the header asks for writable results.
    unsafe { give_both((text, "text"), (length, "length"), copy) }
}

/// Copies out the `count` real numbers of an array, or of a matrix row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_doubles(
    value: Option<&DeferentValue>,
    output: *mut f64,
    count: usize,
) -> *mut DeferentError {
    guard(|| {
        let value = read(value)?;
        let found = element_count(value)?;
        if found != count {
            return Err(absent(&format!(
                "the element count is {found}, but the output has room for {count}"
            )));
        }
        // SAFETY: the header asks for `count` writable doubles.
        let output = unsafe { boundary::output(output, count) }?;
        match value.as_doubles() {
            Some(doubles) => output.copy_from_slice(doubles),
            None => {
                for (place, element) in output.iter_mut().zip(elements(value)?) {
                    *place = element.to()?;
                }
            }
        }
        Ok(())
    })
}

/// How many elements an array has, or how many cells a matrix has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_element_count(
    value: Option<&DeferentValue>,
    result: *mut usize,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || element_count(read(value)?)) }
}

/// The element of an array at `index`, counted from 0, or the cell of a matrix, counted row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_element(
    value: Option<&DeferentValue>,
    index: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    let element = || {
        let value = read(value)?;
        let count = element_count(value)?;
        value.element(index).map(owned).ok_or_else(|| absent(&format!("index {index} is not below {count}")))
    };
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, element) }
}

/// The numbers of rows and of columns of a matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_shape(
    value: Option<&DeferentValue>,
    rows: *mut usize,
    columns: *mut usize,
) -> *mut DeferentError {
    let shape = || read(value).and_then(|value| value.shape().ok_or_else(|| unfit(value, "a matrix")));
    // SAFETY: the header asks for writable results.
    unsafe { give_both((rows, "rows"), (columns, "columns"), shape) }
}

/// The labels of a record, as an array of strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_labels(
    value: Option<&DeferentValue>,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    let labels = || {
        let value = read(value)?;
        let fields = value.fields().ok_or_else(|| unfit(value, "a record"))?;
        Ok(owned(fields.into_iter().map(|(label, _)| label).collect::<Value>()))
    };
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, labels) }
}

/// The field of a record that has this label.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_field(
    value: Option<&DeferentValue>,
    label: *const c_char,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string and a writable result.
    unsafe {
        give(result, || {
            let (value, label) = (read(value)?, text(label, "label")?);
            value.field(label).map(owned).ok_or_else(|| match value.kind() {
                ValueKind::Record => absent(&format!("the record has no field `{label}`")),
                _ => unfit(value, "a record"),
            })
        })
    }
}

/// Any value as its language prints it. One made in C prints as in Ptolemy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_display(
    value: Option<&DeferentValue>,
    result: *mut *mut c_char,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || owned_string(&read(value)?.to_string())) }
}

/// The name of the value's type in its language, such as `arrayType(int,3)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_type_name(
    value: Option<&DeferentValue>,
    result: *mut *mut c_char,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || owned_string(&read(value)?.type_name())) }
}

/// The value as JSON. The numbers that JSON lacks are the strings "NaN", "Infinity" and "-Infinity".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_to_json(
    value: Option<&DeferentValue>,
    result: *mut *mut c_char,
) -> *mut DeferentError {
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || owned_string(&read(value)?.to_json())) }
}

/// Frees a `char *` that this library gave.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_string_free(string: *mut c_char) {
    // SAFETY: every such string is from `malloc`, and `free` ignores null.
    unsafe { boundary::free(string.cast()) }
}
