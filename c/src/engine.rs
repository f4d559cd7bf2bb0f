//! Engines: evaluating, variables and settings.

use deferent::Engine;
use std::ffi::c_char;
use std::sync::{Mutex, MutexGuard, TryLockError};

use crate::boundary::{give, guard, release, required, text};
use crate::error::{DeferentError, DeferentErrorKind, Result, refusal};
use crate::value::{DeferentValue, owned, read};

/// A scope of variables and functions, with its settings. A program keeps them as they were when it was
/// compiled. An engine guards its own state, so even the functions that change it take it as `const`.
pub struct DeferentEngine(Mutex<Engine>);

/// The engine, for one call. To wait for it would hang a callback that uses its own engine.
pub fn lock(engine: Option<&DeferentEngine>) -> Result<MutexGuard<'_, Engine>> {
    required(engine, "engine")?.0.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => refusal("engine", "is in use by another call"),
        TryLockError::Poisoned(_) => {
            DeferentError::new(DeferentErrorKind::Internal, "a bug in Deferent has left this engine unusable")
        }
    })
}

/// Makes an engine for "ptolemy", "mworks", "ftm" or "spice". It allows no files and no environment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_new(
    language: *const c_char,
    result: *mut *mut DeferentEngine,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string and a writable result.
    unsafe {
        give(result, || {
            let engine = Engine::with_language(text(language, "language")?.parse()?);
            Ok(Box::into_raw(Box::new(DeferentEngine(Mutex::new(engine)))))
        })
    }
}

/// Frees an engine. Its programs and values live on.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_engine_free(engine: Option<Box<DeferentEngine>>) {
    release(engine);
}

/// Evaluates an expression, or carries out an assignment. A statement that fails changes nothing, but for what
/// an FTM text did before its fault. `result` may be NULL, to discard the value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_eval(
    engine: Option<&DeferentEngine>,
    source: *const c_char,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string.
    let eval = || Ok(lock(engine)?.eval(unsafe { text(source, "source") }?)?);
    if result.is_null() {
        return guard(|| eval().map(drop));
    }
    // SAFETY: the header asks for a writable result.
    unsafe { give(result, || eval().map(owned)) }
}

/// Takes in the definitions of a Ptolemy model, an MWorks experiment, a Max patch or a SPICE rawfile.
/// Only the files that it includes need `deferent_engine_allow_files`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_load(
    engine: Option<&DeferentEngine>,
    path: *const c_char,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string.
    guard(|| Ok(lock(engine)?.load(unsafe { text(path, "path") }?)?))
}

/// Creates or replaces a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_set(
    engine: Option<&DeferentEngine>,
    name: *const c_char,
    value: Option<&DeferentValue>,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string.
    guard(|| Ok(lock(engine)?.set(unsafe { text(name, "name") }?, read(value)?.clone())?))
}

/// The value of a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_get(
    engine: Option<&DeferentEngine>,
    name: *const c_char,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string and a writable result.
    unsafe {
        give(result, || {
            let (engine, name) = (lock(engine)?, text(name, "name")?);
            let unknown =
                || DeferentError::new(DeferentErrorKind::Name, &format!("unknown variable `{name}`"));
            engine.get(name).map(owned).ok_or_else(unknown)
        })
    }
}

/// Lets expressions read any file that this process can.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_engine_allow_files(
    engine: Option<&DeferentEngine>,
    allowed: bool,
) -> *mut DeferentError {
    guard(|| lock(engine).map(|mut engine| engine.allow_files(allowed)))
}

/// Lets expressions read environment variables.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_engine_allow_environment(
    engine: Option<&DeferentEngine>,
    allowed: bool,
) -> *mut DeferentError {
    guard(|| lock(engine).map(|mut engine| engine.allow_environment(allowed)))
}

/// Makes the random draws from here on repeatable.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_engine_set_seed(engine: Option<&DeferentEngine>, seed: u64) -> *mut DeferentError {
    guard(|| lock(engine).map(|mut engine| engine.set_seed(seed)))
}

/// Sets one bound on each evaluation: "source_size", "memory" or "output_size" in bytes, "nesting",
/// "call_depth", "steps", or "time" in seconds. INFINITY is as much as there can be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_set_limit(
    engine: Option<&DeferentEngine>,
    name: *const c_char,
    amount: f64,
) -> *mut DeferentError {
    guard(|| {
        let mut engine = lock(engine)?;
        // SAFETY: the header asks for a terminated string.
        let limits = engine.limits().with(unsafe { text(name, "name") }?, amount)?;
        engine.set_limits(limits);
        Ok(())
    })
}
