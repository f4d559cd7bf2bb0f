//! What an engine calls in the host: functions, the test for cancellation, and the handler of warnings.

use std::ffi::{c_char, c_void};
use std::ptr;

use deferent::Value;

use crate::boundary::{guard, required, text};
use crate::engine::{DeferentEngine, lock};
use crate::error::{DeferentError, DeferentErrorKind, Result, refusal};
use crate::value::DeferentValue;

/// As many as `Engine::define_variadic` takes.
const MOST_ARGUMENTS: usize = 32;

/// Releases a callback's `data`.
pub type DeferentDestroy = Option<unsafe extern "C" fn(data: *mut c_void)>;

/// A host function. It sets `*result` and returns NULL, or returns an error. The library takes over both, so
/// to give back an argument, clone it.
pub type DeferentFunction = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        arguments: *const *const DeferentValue,
        count: usize,
        result: *mut *mut DeferentValue,
    ) -> *mut DeferentError,
>;

/// Says whether to stop the work.
pub type DeferentIsCancelled = Option<unsafe extern "C" fn(data: *mut c_void) -> bool>;

/// Is told of a warning.
pub type DeferentWarningHandler =
    Option<unsafe extern "C" fn(data: *mut c_void, warning: *const DeferentError)>;

/// The host's pointer. It is made before any check, so that a refusal destroys it too.
struct UserData {
    data: *mut c_void,
    destroy: DeferentDestroy,
}

// SAFETY: the header says that callbacks run on whichever thread evaluates.
unsafe impl Send for UserData {}
// SAFETY: the header says that they may run on several at once.
unsafe impl Sync for UserData {}

impl UserData {
    /// A closure that named the field would capture it alone, and not keep the destructor waiting.
    fn get(&self) -> *mut c_void {
        self.data
    }
}

impl Drop for UserData {
    fn drop(&mut self) {
        if let Some(destroy) = self.destroy {
            // SAFETY: the host gave this function for this pointer, and no callback can use it again.
            unsafe { destroy(self.data) }
        }
    }
}

/// Creates or replaces a function of `fewest` to `most` arguments, at most 32. They arrive unconverted.
/// It is called each time that an expression reaches it, never ahead of time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_define(
    engine: Option<&DeferentEngine>,
    name: *const c_char,
    fewest: usize,
    most: usize,
    function: DeferentFunction,
    data: *mut c_void,
    destroy: DeferentDestroy,
) -> *mut DeferentError {
    let data = UserData { data, destroy };
    guard(|| {
        // SAFETY: the header asks for a terminated string.
        let name = unsafe { text(name, "name") }?;
        required(function, "function")?;
        if !(fewest..=MOST_ARGUMENTS).contains(&most) {
            return Err(refusal("most", &format!("must be from `fewest` to {MOST_ARGUMENTS}")));
        }
        lock(engine)?.define_variadic(name, fewest..=most, move |arguments| call(function, &data, arguments));
        Ok(())
    })
}

/// An error for a host function to return.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_error_new(message: *const c_char) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string.
    guard(|| Err(DeferentError::new(DeferentErrorKind::Host, unsafe { text(message, "message") }?)))
}

fn call(function: DeferentFunction, data: &UserData, arguments: &[Value]) -> Result<Value> {
    let function = required(function, "function")?;
    let handles: Vec<_> = arguments.iter().cloned().map(DeferentValue).collect();
    let pointers: Vec<_> = handles.iter().map(ptr::from_ref).collect();
    let mut result = ptr::null_mut();
    // SAFETY: the arguments outlive the call, and the header has the function give up what it returns.
    let (error, result) = unsafe {
        let error = function(data.get(), pointers.as_ptr(), pointers.len(), &mut result);
        (take(error), take(result))
    };
    match (error, result) {
        (Some(error), _) => Err(error),
        (None, Some(result)) => Ok(result.0),
        (None, None) => Err(DeferentError::new(DeferentErrorKind::Host, "it gave no result and no error")),
    }
}

/// # Safety
/// `handle` is null, or this library made it and the host has given it up.
unsafe fn take<T>(handle: *mut T) -> Option<Box<T>> {
    // SAFETY: every handle is a box.
    (!handle.is_null()).then(|| unsafe { Box::from_raw(handle) })
}

/// Has `is_cancelled` asked about once a millisecond during long work, which fails when it returns true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_cancel_when(
    engine: Option<&DeferentEngine>,
    is_cancelled: DeferentIsCancelled,
    data: *mut c_void,
    destroy: DeferentDestroy,
) -> *mut DeferentError {
    let data = UserData { data, destroy };
    guard(|| {
        let is_cancelled = required(is_cancelled, "is_cancelled")?;
        // SAFETY: the host gave this function for this pointer.
        lock(engine)?.cancel_when(move || unsafe { is_cancelled(data.get()) });
        Ok(())
    })
}

/// Has `handler` told of each fault after which evaluation goes on. Without one, warnings are dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_on_warning(
    engine: Option<&DeferentEngine>,
    handler: DeferentWarningHandler,
    data: *mut c_void,
    destroy: DeferentDestroy,
) -> *mut DeferentError {
    let data = UserData { data, destroy };
    guard(|| {
        let handler = required(handler, "handler")?;
        lock(engine)?.on_warning(move |warning| {
            let warning: Box<DeferentError> = warning.into();
            // SAFETY: the host gave this function for this pointer, and the warning outlives the call.
            unsafe { handler(data.get(), &*warning) }
        });
        Ok(())
    })
}
