//! Checks what C passes in, hands results out, and stops panics.

use std::any::Any;
use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use crate::error::{DeferentError, DeferentErrorKind, Result, refusal};

/// More than a process can address. This catches a negative length that was cast to `size_t`.
const MOST_BYTES: usize = if usize::BITS > 48 { usize::MAX >> 17 } else { isize::MAX as usize };

// A string may hold zero bytes, so only an allocator that needs no length can free it.
unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    pub fn free(memory: *mut c_void);
}

/// Does `work`, and gives its error or its panic to the caller.
#[inline]
pub fn guard(work: impl FnOnce() -> Result<()>) -> *mut DeferentError {
    caught(work).err().map_or(ptr::null_mut(), Box::into_raw)
}

// Only an engine can be left half changed, and its lock is then poisoned.
#[inline]
fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(internal(&*panic)))
}

#[cold]
fn internal(panic: &(dyn Any + Send)) -> Box<DeferentError> {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    let message = format!("a bug in Deferent: {}", message.unwrap_or("it panicked"));
    DeferentError::new(DeferentErrorKind::Internal, &message)
}

/// Drops a handle. A `_free` function has no way to tell of a panic.
pub fn release<T>(handle: Option<Box<T>>) {
    _ = catch_unwind(AssertUnwindSafe(|| drop(handle)));
}

/// As [`guard`], for work with a result. That is written last, so it may take the place of an argument.
///
/// # Safety
/// `result` is null or writable.
#[inline]
pub unsafe fn give<T: Default>(result: *mut T, work: impl FnOnce() -> Result<T>) -> *mut DeferentError {
    let outcome = caught(|| check(result, 1, "result").and_then(|()| work()));
    // SAFETY: the caller's promise.
    settle(outcome, |value| unsafe { store(result, value) })
}

/// As [`give`], for two results.
///
/// # Safety
/// Each pointer is null or writable.
pub unsafe fn give_both<A: Default, B: Default>(
    (first, first_name): (*mut A, &str),
    (second, second_name): (*mut B, &str),
    work: impl FnOnce() -> Result<(A, B)>,
) -> *mut DeferentError {
    let outcome =
        caught(|| check(first, 1, first_name).and(check(second, 1, second_name)).and_then(|()| work()));
    // SAFETY: the caller's promise.
    settle(outcome, |(a, b)| unsafe {
        store(first, a);
        store(second, b);
    })
}

#[inline]
fn settle<T: Default>(outcome: Result<T>, write: impl FnOnce(T)) -> *mut DeferentError {
    let (value, error) = match outcome {
        Ok(value) => (value, ptr::null_mut()),
        Err(error) => (T::default(), Box::into_raw(error)),
    };
    write(value);
    error
}

/// # Safety
/// `place` is null or writable.
#[inline]
unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() && place.is_aligned() {
        // SAFETY: the caller's promise, and the test above.
        unsafe { place.write(value) }
    }
}

/// Refuses a null handle or callback.
#[inline]
pub fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| refusal(name, "is null"))
}

/// Refuses what cannot be the address of `count` elements.
#[inline]
fn check<T>(start: *const T, count: usize, name: &str) -> Result<()> {
    if start.is_null() {
        Err(refusal(name, "is null"))
    } else if !start.is_aligned() {
        Err(refusal(name, "is not aligned"))
    } else if count > MOST_BYTES / size_of::<T>() {
        Err(refusal(name, "is longer than any memory"))
    } else {
        Ok(())
    }
}

/// # Safety
/// `start` is null, or `count` elements there stay readable and unchanged for `'a`.
#[inline]
pub unsafe fn slice<'a, T>(start: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check(start, count, name)?;
    // SAFETY: the caller's promise, and the check above.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// # Safety
/// `start` is null, or `count` doubles there are writable, and nothing else uses them for `'a`.
pub unsafe fn output<'a>(start: *mut f64, count: usize) -> Result<&'a mut [f64]> {
    if count == 0 {
        return Ok(&mut []);
    }
    check(start, count, "output")?;
    // SAFETY: the caller's promise, and the check above. What the doubles held before is never read.
    Ok(unsafe { std::slice::from_raw_parts_mut(start, count) })
}

/// # Safety
/// `start` is null, or a string there ends in a zero byte and stays unchanged for `'a`.
pub unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a str> {
    check(start, 1, name)?;
    // SAFETY: the caller's promise, and the check above.
    utf8(unsafe { CStr::from_ptr(start) }.to_bytes(), name)
}

/// # Safety
/// As for [`slice`], and for [`text`] of each element.
pub unsafe fn texts<'a>(start: *const *const c_char, count: usize, name: &str) -> Result<Vec<&'a str>> {
    // SAFETY: the caller's promise.
    unsafe { slice(start, count, name)?.iter().map(|&each| text(each, name)).collect() }
}

pub fn utf8<'a>(bytes: &'a [u8], name: &str) -> Result<&'a str> {
    str::from_utf8(bytes)
        .map_err(|error| refusal(name, &format!("is not UTF-8 at byte {}", error.valid_up_to())))
}

/// A copy of `text` for C to own, with a zero byte after it.
pub fn owned_string(text: &str) -> Result<*mut c_char> {
    let copy = malloc(text.len() + 1).cast::<u8>();
    if copy.is_null() {
        return Err(DeferentError::out_of_memory());
    }
    // SAFETY: the new block has room for the text and one byte more.
    unsafe {
        copy.copy_from_nonoverlapping(text.as_ptr(), text.len());
        copy.add(text.len()).write(0);
    }
    Ok(copy.cast())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let error = caught::<()>(|| panic!("row {}", 1)).unwrap_err();
        assert_eq!(error.to_string(), "a bug in Deferent: row 1");
    }
}
