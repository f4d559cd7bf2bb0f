//! The one error type.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use deferent_core as core;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not of the language.
    Syntax,
    /// A name is unknown.
    Name,
    /// An operation does not take values of these types, or this many.
    Type,
    /// The types are right but a value is not: a zero divisor, a bad index, shapes that do not fit.
    Value,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// The expression asked for something that the host has not allowed.
    Denied,
    /// A file could not be read or written.
    Io,
    /// A function that the host defined gave an error.
    Host,
    /// The host stopped the work. See [`Engine::cancel_when`](crate::Engine::cancel_when).
    Cancelled,
}

impl ErrorKind {
    /// Its name in small letters.
    pub fn name(self) -> &'static str {
        KINDS.iter().find(|&&(kind, ..)| kind == self).map_or("", |&(.., name)| name)
    }
}

const KINDS: [(ErrorKind, core::ErrorKind, &str); 9] = [
    (ErrorKind::Syntax, core::ErrorKind::Syntax, "syntax"),
    (ErrorKind::Name, core::ErrorKind::Name, "name"),
    (ErrorKind::Type, core::ErrorKind::Type, "type"),
    (ErrorKind::Value, core::ErrorKind::Value, "value"),
    (ErrorKind::Limit, core::ErrorKind::Limit, "limit"),
    (ErrorKind::Denied, core::ErrorKind::Denied, "denied"),
    (ErrorKind::Io, core::ErrorKind::Io, "io"),
    (ErrorKind::Host, core::ErrorKind::Host, "host"),
    (ErrorKind::Cancelled, core::ErrorKind::Cancelled, "cancelled"),
];

/// A fault, with its place. It prints as one line; [`Error::report`] shows the source as well.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Vec<String>,
    /// The text that was evaluated, and the bytes of it that are at fault. The errors in a file share its text.
    place: Option<(Arc<core::Source>, Range<usize>)>,
    /// The script that this text is from, and its first line there.
    script: Option<(Arc<str>, usize)>,
    is_warning: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            help: Vec::new(),
            place: None,
            script: None,
            is_warning: false,
        }))
    }

    pub(crate) fn unplaced(fault: core::Error) -> Self {
        let kind = KINDS
            .iter()
            .find(|(_, inner, _)| *inner == fault.kind())
            .map_or(ErrorKind::Value, |&(kind, ..)| kind);
        let mut error = Self::new(kind, fault.message().to_owned());
        error.0.help = fault.help().to_vec();
        error
    }

    /// For a fault that carries its own source, if it has any.
    pub(crate) fn in_file(fault: core::Error) -> Self {
        Self::in_source(fault, "")
    }

    pub(crate) fn in_source(fault: core::Error, source: &str) -> Self {
        let file = fault.file().cloned();
        let text = file.as_ref().map_or(source, |file| &file.text);
        let span = fault.span().map(core::Span::range).filter(|span| text.get(span.clone()).is_some());
        let unnamed =
            || Arc::new(core::Source { file: String::new(), text: source.to_owned(), first_line: 1 });
        let mut error = Self::unplaced(fault);
        error.0.place = span.map(|span| (file.clone().unwrap_or_else(unnamed), span));
        error.0.script = file.map(|file| (file.file.as_str().into(), file.first_line));
        error
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    /// Whether evaluation went on, with a stand-in value. See [`Engine::on_warning`](crate::Engine::on_warning).
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    pub(crate) fn in_script(mut self, script: Arc<str>, line: usize) -> Self {
        self.0.script.get_or_insert((script, line));
        self
    }

    pub(crate) fn in_row(mut self, row: usize) -> Self {
        self.0.message = format!("row {row}: {}", self.0.message);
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

    /// Advice on mending it: the nearest name, the signatures that exist, how to convert.
    pub fn help(&self) -> &[String] {
        &self.0.help
    }

    /// The bytes at fault, in the text that was evaluated, compiled or loaded.
    pub fn span(&self) -> Option<Range<usize>> {
        Some(self.0.place.as_ref()?.1.clone())
    }

    /// The name of the script or the file that the fault is in.
    pub fn file(&self) -> Option<&str> {
        Some(&self.0.script.as_ref()?.0)
    }

    /// The line of the fault, counted from 1: in its script if there is one, and otherwise in its text.
    pub fn line(&self) -> Option<usize> {
        let first = self.0.script.as_ref().map(|&(_, line)| line);
        self.text_before().map(|before| first.unwrap_or(1) + before.matches('\n').count()).or(first)
    }

    /// The column of the fault, in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        Some(1 + self.text_before()?.chars().rev().take_while(|&c| c != '\n').count())
    }

    fn text_before(&self) -> Option<&str> {
        self.0.place.as_ref().map(|(source, span)| &source.text[..span.start])
    }

    pub(crate) fn place(&self) -> Option<(&str, Range<usize>)> {
        self.0.place.as_ref().map(|(source, span)| (&*source.text, span.clone()))
    }
}

/// The one of `all` that has this name. `noun` says what they are.
pub(crate) fn named<T>(
    noun: &str,
    name: &str,
    all: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T> {
    let (names, mut choices): (Vec<&str>, Vec<T>) = all.into_iter().unzip();
    let position = names.iter().position(|known| *known == name).ok_or_else(|| {
        let message = format!("unknown {noun} `{}`: there is {}", core::excerpt(name), names.join(", "));
        Error::new(ErrorKind::Name, message)
    })?;
    Ok(choices.swap_remove(position))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((file, line)) = self.file().zip(self.line()) {
            write!(f, "{file}:{line}: ")?;
        }
        f.write_str(self.message())
    }
}

/// The report, so that `unwrap` and `?` in `main` show the place.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.report())
    }
}

impl std::error::Error for Error {}
