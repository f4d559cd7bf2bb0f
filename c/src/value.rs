//! Making values.

use std::ffi::c_char;

use deferent::Value;

use crate::boundary::{give, release, required, slice, texts, utf8};
use crate::error::{DeferentError, DeferentErrorKind, Result};

/// A value of any type.
pub struct DeferentValue(pub Value);

/// A handle for C to own.
pub fn owned(value: impl Into<Value>) -> *mut DeferentValue {
    Box::into_raw(Box::new(DeferentValue(value.into())))
}

pub fn read(value: Option<&DeferentValue>) -> Result<&Value> {
    Ok(&required(value, "value")?.0)
}

/// # Safety
/// `start` is null or points to `count` handles, each null or live.
pub unsafe fn values(start: *const *const DeferentValue, count: usize, name: &str) -> Result<Vec<Value>> {
    // SAFETY: the caller's promise.
    unsafe {
        slice(start, count, name)?.iter().map(|each| Ok(required(each.as_ref(), name)?.0.clone())).collect()
    }
}

/// The error for a value that is not of the `wanted` kind.
pub fn unfit(value: &Value, wanted: &str) -> Box<DeferentError> {
    let message = format!("expected {wanted}, but the value is of type {}", value.type_name());
    DeferentError::new(DeferentErrorKind::Type, &message)
}

pub fn element_count(value: &Value) -> Result<usize> {
    value.element_count().ok_or_else(|| unfit(value, "an array or a matrix"))
}

/// The elements of an array, or the cells of a matrix row by row.
pub fn elements(value: &Value) -> Result<impl Iterator<Item = Value>> {
    // Made plain once here, and not again for each element.
    let plain = value.to_plain();
    Ok((0..element_count(value)?).filter_map(move |index| plain.element(index)))
}

/// No value.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_nil() -> *mut DeferentValue {
    owned(Value::nil())
}

/// A boolean.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_boolean(truth: bool) -> *mut DeferentValue {
    owned(truth)
}

/// An integer of 32 bits: Ptolemy's int.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_int(number: i32) -> *mut DeferentValue {
    owned(number)
}

/// An integer of 64 bits: Ptolemy's long.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_long(number: i64) -> *mut DeferentValue {
    owned(number)
}

/// A double.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_double(number: f64) -> *mut DeferentValue {
    owned(number)
}

/// A complex number.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_complex(re: f64, im: f64) -> *mut DeferentValue {
    owned(Value::complex(re, im))
}

/// A string of `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_string(
    text: *const c_char,
    length: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for `length` bytes and a writable result.
    unsafe { give(result, || Ok(owned(utf8(slice(text.cast(), length, "text")?, "text")?))) }
}

/// An array of doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_doubles(
    numbers: *const f64,
    count: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for `count` doubles and a writable result.
    unsafe { give(result, || slice(numbers, count, "numbers").map(owned)) }
}

/// An array of any values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_array(
    elements: *const *const DeferentValue,
    count: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for `count` values and a writable result.
    unsafe { give(result, || values(elements, count, "elements").map(owned)) }
}

/// A matrix of the elements of the array `cells`, row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_matrix(
    rows: usize,
    columns: usize,
    cells: Option<&DeferentValue>,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    let matrix = || Ok(owned(Value::matrix(rows, columns, elements(&required(cells, "cells")?.0)?)?));
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, matrix) }
}

/// A record of `count` fields. Of two with one label, the later is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_value_record(
    labels: *const *const c_char,
    fields: *const *const DeferentValue,
    count: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for `count` terminated strings, as many values, and a writable result.
    unsafe {
        give(result, || {
            let (labels, fields) = (texts(labels, count, "labels")?, values(fields, count, "fields")?);
            Ok(owned(Value::record(labels.into_iter().zip(fields))))
        })
    }
}

/// Another handle to the same value, with no copy of its elements; NULL for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_clone(value: Option<&DeferentValue>) -> *mut DeferentValue {
    value.map_or(std::ptr::null_mut(), |value| owned(value.0.clone()))
}

/// Frees a value.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_value_free(value: Option<Box<DeferentValue>>) {
    release(value);
}
