//! Work with the interpreter released: its errors, its warnings, and Ctrl-C.

use std::cell::Cell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;

/// What an engine, and all that is made from it, has to tell Python. Any thread may add to it.
#[derive(Clone, Default)]
pub struct Mailbox(Arc<Mutex<Mail>>);

#[derive(Default)]
struct Mail {
    warnings: Vec<deferent::Error>,
    /// What a Python function raised last.
    cause: Option<PyErr>,
    /// Whether the thread that Python called has been interrupted, so that its workers must stop too.
    is_stopping: bool,
}

thread_local! {
    /// While this thread works for Python: when it last looked for signals, once it has been asked to.
    static LAST_LOOK: Cell<Option<Option<Instant>>> = const { Cell::new(None) };
    /// What a signal's handler raised.
    static INTERRUPT: Cell<Option<PyErr>> = const { Cell::new(None) };
}

impl Mailbox {
    pub fn attach(&self, engine: &mut deferent::Engine) {
        const MOST_WARNINGS: usize = 100;
        let mailbox = self.clone();
        engine.on_warning(move |warning| {
            let warnings = &mut mailbox.open().warnings;
            warnings.extend((warnings.len() < MOST_WARNINGS).then_some(warning));
        });
        let mailbox = self.clone();
        engine.cancel_when(move || mailbox.is_cancelled());
    }

    fn is_cancelled(&self) -> bool {
        if LAST_LOOK.get().is_none() {
            return self.open().is_stopping;
        }
        let is_interrupted = is_interrupted();
        if is_interrupted {
            self.open().is_stopping = true;
        }
        is_interrupted
    }

    fn open(&self) -> MutexGuard<'_, Mail> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps a Python function's exception for the error that it leads to, and gives its text.
    pub fn keep(&self, py: Python, exception: PyErr) -> String {
        let text = exception.to_string();
        if !exception.is_instance_of::<PyException>(py) && LAST_LOOK.get().is_some() {
            INTERRUPT.set(Some(exception));
        } else {
            // The old one is dropped after the lock is, since that can run any Python code.
            let _old = self.open().cause.replace(exception);
        }
        text
    }

    /// Does `work` while other Python threads run.
    pub fn detached<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce() -> deferent::Result<T> + Send,
    ) -> PyResult<T> {
        let outer = LAST_LOOK.replace(Some(None));
        let outcome = py.detach(work);
        LAST_LOOK.set(outer);
        self.deliver(py, outcome)
    }

    pub fn deliver<T>(&self, py: Python, outcome: deferent::Result<T>) -> PyResult<T> {
        let Mail { warnings, cause, .. } = std::mem::take(&mut *self.open());
        INTERRUPT.take().map_or(Ok(()), Err)?;
        warnings.iter().try_for_each(|warning| describe(py, "warn", warning, warning.message()).map(drop))?;
        outcome.map_err(|error| {
            let exception = exception(py, &error);
            exception.set_cause(py, cause.filter(|_| error.kind() == deferent::ErrorKind::Host));
            exception
        })
    }
}

/// Only the thread that Python called can see its signals. The others stop when that one does.
fn is_interrupted() -> bool {
    const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
    let Some(last_look) = LAST_LOOK.get() else { return false };
    let is_due = last_look.is_some_and(|last| last.elapsed() > BETWEEN_LOOKS);
    let interrupt =
        INTERRUPT.take().or_else(|| is_due.then(|| Python::attach(|py| py.check_signals().err()))?);
    if is_due || last_look.is_none() {
        LAST_LOOK.set(Some(Some(Instant::now())));
    }
    let is_interrupted = interrupt.is_some();
    INTERRUPT.set(interrupt);
    is_interrupted
}

/// Calls a function of `deferent._errors` with the parts of an error.
pub fn describe<'py>(
    py: Python<'py>,
    function: &str,
    error: &deferent::Error,
    message: &str,
) -> PyResult<Bound<'py, PyAny>> {
    let (span, report) = (
        error.span().map(|span| (span.start, span.end)),
        error.report().replacen(error.message(), message, 1),
    );
    let parts = (
        error.kind().name(),
        message,
        report,
        error.help(),
        span,
        error.file(),
        error.line(),
        error.column(),
    );
    py.import("deferent._errors")?.call_method1(function, parts)
}

pub fn exception(py: Python, error: &deferent::Error) -> PyErr {
    describe(py, "make", error, error.message()).map_or_else(|failure| failure, PyErr::from_value)
}

/// An error that this module finds itself.
pub fn refusal(py: Python, kind: deferent::ErrorKind, message: String) -> PyErr {
    py.import("deferent._errors")
        .and_then(|errors| errors.call_method1("unplaced", (kind.name(), message)))
        .map_or_else(|failure| failure, PyErr::from_value)
}

pub fn parsed<T: std::str::FromStr<Err = deferent::Error>>(py: Python, name: &str) -> PyResult<T> {
    name.parse().map_err(|error| exception(py, &error))
}
