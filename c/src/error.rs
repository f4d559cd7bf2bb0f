//! Errors and warnings.

use std::ffi::{CString, c_char};
use std::ops::Range;
use std::{fmt, ptr};

use deferent::ErrorKind;

pub type Result<T> = std::result::Result<T, Box<DeferentError>>;

/// What sort of fault an error is. Later versions may add kinds.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum DeferentErrorKind {
    /// The error is NULL.
    None = 0,
    /// The text is not of the language.
    Syntax = 1,
    /// A name is unknown.
    Name = 2,
    /// An operation does not take values of these types, or this many.
    Type = 3,
    /// The types are right but a value is not: a zero divisor, a bad index, shapes that do not fit.
    Value = 4,
    /// A limit was reached.
    Limit = 5,
    /// The expression asked for something that the host has not allowed.
    Denied = 6,
    /// A file could not be read or written.
    Io = 7,
    /// A function that the host defined gave an error.
    Host = 8,
    /// The host stopped the work.
    Cancelled = 9,
    /// The call broke a rule of this header.
    Argument = 10,
    /// A bug in the library. An engine that it happened in can only be freed.
    Internal = 11,
}

impl From<ErrorKind> for DeferentErrorKind {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Syntax => Self::Syntax,
            ErrorKind::Name => Self::Name,
            ErrorKind::Type => Self::Type,
            ErrorKind::Limit => Self::Limit,
            ErrorKind::Denied => Self::Denied,
            ErrorKind::Io => Self::Io,
            ErrorKind::Host => Self::Host,
            ErrorKind::Cancelled => Self::Cancelled,
            _ => Self::Value,
        }
    }
}

/// A fault, with its place.
pub struct DeferentError {
    kind: DeferentErrorKind,
    message: CString,
    report: CString,
    file: Option<CString>,
    span: Option<Range<usize>>,
    line: Option<usize>,
    column: Option<usize>,
}

impl DeferentError {
    #[cold]
    pub fn new(kind: DeferentErrorKind, message: &str) -> Box<Self> {
        let (message, report) = (c_string(message), c_string(&format!("error: {message}")));
        Box::new(Self { kind, message, report, file: None, span: None, line: None, column: None })
    }

    pub fn out_of_memory() -> Box<Self> {
        Self::new(DeferentErrorKind::Limit, "the system has no memory left")
    }
}

/// Text to lend to C, which would take a zero byte for its end.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// The error for an argument that breaks the header's rules.
#[cold]
pub fn refusal(argument: &str, fault: &str) -> Box<DeferentError> {
    DeferentError::new(DeferentErrorKind::Argument, &format!("`{argument}` {fault}"))
}

impl From<deferent::Error> for Box<DeferentError> {
    #[cold]
    fn from(error: deferent::Error) -> Self {
        Box::new(DeferentError {
            kind: error.kind().into(),
            message: c_string(error.message()),
            report: c_string(&error.report()),
            file: error.file().map(c_string),
            span: error.span(),
            line: error.line(),
            column: error.column(),
        })
    }
}

impl fmt::Display for DeferentError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message.to_string_lossy())
    }
}

/// Frees an error.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_free(error: Option<Box<DeferentError>>) {
    drop(error);
}

/// What sort of fault this is.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_kind(error: Option<&DeferentError>) -> DeferentErrorKind {
    error.map_or(DeferentErrorKind::None, |error| error.kind)
}

/// What is wrong, in one line; "" for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_message(error: Option<&DeferentError>) -> *const c_char {
    error.map_or(c"", |error| &error.message).as_ptr()
}

/// The message, the source with the fault marked, and any advice; "" for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_report(error: Option<&DeferentError>) -> *const c_char {
    error.map_or(c"", |error| &error.report).as_ptr()
}

/// The bytes of a text from `start` up to, but without, `end`.
#[repr(C)]
pub struct DeferentSpan {
    /// The first byte, counted from 0.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

/// The bytes at fault, in the text that was evaluated, compiled or loaded. Both ends are 0 if that is unknown,
/// and then the column is 0 too.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_span(error: Option<&DeferentError>) -> DeferentSpan {
    let Range { start, end } = error.and_then(|error| error.span.clone()).unwrap_or_default();
    DeferentSpan { start, end }
}

/// The line of the fault, counted from 1; 0 if it is unknown.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_line(error: Option<&DeferentError>) -> usize {
    error.and_then(|error| error.line).unwrap_or(0)
}

/// The column of the fault, in characters, counted from 1; 0 if it is unknown.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_column(error: Option<&DeferentError>) -> usize {
    error.and_then(|error| error.column).unwrap_or(0)
}

/// The file that the fault is in; NULL if it is in none.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_error_file(error: Option<&DeferentError>) -> *const c_char {
    error.and_then(|error| error.file.as_ref()).map_or(ptr::null(), |file| file.as_ptr())
}
