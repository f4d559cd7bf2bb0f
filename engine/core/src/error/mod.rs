//! Errors as data. Rendering them is left to the library.

mod place;
mod suggest;
mod wording;

use std::fmt;
use std::sync::Arc;

pub use place::{Source, Span};
pub use suggest::nearest;
pub use wording::{counted, excerpt};

/// The result of anything that an expression can make fail.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of fault an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The text is not of the language.
    Syntax,
    /// A name is unknown.
    Name,
    /// An operation does not take values of these types, or this many.
    Type,
    /// The types are right but a value is not: a zero divisor, a bad index, shapes that do not fit.
    Value,
    /// A limit was reached.
    Limit,
    /// The host has not granted what the expression asked for.
    Denied,
    /// A file could not be read.
    Io,
    /// A host's function failed.
    Host,
    /// The host asked for the evaluation to stop.
    Cancelled,
}

/// A fault, with its place. It is one pointer wide, to keep results small.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Option<Span>,
    /// What `span` refers to, if not to the statement being run.
    source: Option<Arc<Source>>,
    help: Vec<String>,
    /// Whether `help` already quotes the other source that the fault lies in.
    quoted: bool,
}

impl Error {
    /// An error with no place yet.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            span: None,
            source: None,
            help: Vec::new(),
            quoted: false,
        }))
    }

    /// An error of kind [`ErrorKind::Syntax`].
    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    /// An error of kind [`ErrorKind::Type`].
    pub fn wrong_type(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Type, message)
    }

    /// An error of kind [`ErrorKind::Value`].
    pub fn bad_value(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Value, message)
    }

    /// The error for work that the host has stopped.
    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "this was cancelled")
    }

    /// The error for something that the host has not granted.
    pub fn denied(what: &str) -> Self {
        Self::new(ErrorKind::Denied, format!("this expression has no access to {what}"))
    }

    /// Whether it ends all the work that it is part of, even work that goes on after other faults.
    pub fn is_final(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Limit | ErrorKind::Cancelled)
    }

    /// Gives the error a place, unless it has a more exact one already.
    #[cold]
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Says that the error's span refers to a file, unless it is known to lie in another.
    pub fn within(mut self, source: &Arc<Source>) -> Self {
        self.0.source.get_or_insert_with(|| source.clone());
        self
    }

    /// The file that the error lies in.
    pub fn file(&self) -> Option<&Arc<Source>> {
        self.0.source.as_ref()
    }

    /// Puts `context` and a colon in front of the message.
    pub fn in_context(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Adds a line of advice.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Proposes the candidate that is nearest to a misspelt `name`.
    pub fn suggesting<S: AsRef<str>>(self, name: &str, candidates: impl IntoIterator<Item = S>) -> Self {
        match nearest(name, candidates) {
            Some(best) => self.with_help(format!("did you mean `{best}`?")),
            None => self,
        }
    }

    /// Takes the error out of `source`, which is not the text that the user will be shown.
    /// The place becomes a quotation, and the caller's place can then be set.
    #[cold]
    pub fn leaving(mut self, source: &str) -> Self {
        if self.0.source.is_some() {
            return self;
        }
        let place = self.0.span.take().and_then(|span| source.get(span.range()));
        if let Some(place) = place.filter(|_| !self.0.quoted) {
            self.0.quoted = true;
            let (place, source) = (excerpt(place), excerpt(source));
            let whole = place.is_empty() || place == source;
            self.0.help.push(if whole {
                format!("the fault is in `{source}`")
            } else {
                format!("the fault is at `{place}` in `{source}`")
            });
        }
        self
    }

    /// What sort of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// Advice on mending it.
    pub fn help(&self) -> &[String] {
        &self.0.help
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
