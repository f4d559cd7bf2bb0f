//! Results go to standard output, as text or as JSON Lines. All else goes to standard error.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};

use deferent::{Error, Statement, Value};
use serde_json::json;

use crate::arguments::Options;
use crate::export::Export;

pub enum Answer {
    Value(Value),
    /// What `check` found: the name of a type, if the language infers one.
    Type(Option<String>),
}

pub struct Output {
    out: BufWriter<Stdout>,
    pub was_interrupted: bool,
    pub is_json: bool,
    keeps_going: bool,
    prompts: bool,
    has_failed: bool,
    export: Option<Export>,
    /// The warnings that have not been written yet.
    warnings: (Sender<Error>, Receiver<Error>),
}

/// Writes to standard error. If that fails there is nobody to tell.
pub fn complain(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}

impl Output {
    pub fn new(options: &Options, exports: bool) -> Self {
        Self {
            out: BufWriter::new(io::stdout()),
            was_interrupted: false,
            is_json: options.json,
            keeps_going: options.keep_going,
            prompts: false,
            has_failed: false,
            export: options.output.clone().filter(|_| exports).and_then(|file| Export::to(file).ok()),
            warnings: channel(),
        }
    }

    /// A person at a terminal gets a prompt, and may go on after an error.
    pub fn converse(&mut self, is_terminal: bool) -> io::Result<()> {
        self.prompts = is_terminal;
        self.keeps_going |= is_terminal;
        self.flush()
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed && !self.prompts
    }

    pub fn line(&mut self, text: impl std::fmt::Display) -> io::Result<()> {
        writeln!(self.out, "{text}")
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()?;
        if self.prompts { write!(io::stderr(), ">> ") } else { Ok(()) }
    }

    /// After an error, the file of `-o` is left as it was.
    pub fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        self.export.as_ref().filter(|_| !self.has_failed()).map_or(Ok(()), Export::write)
    }

    pub fn warning_handler(&self) -> impl Fn(Error) + Send + Sync + use<> {
        let sender = self.warnings.0.clone();
        move |warning| _ = sender.send(warning)
    }

    fn take_warnings(&self) -> Vec<Error> {
        self.warnings.1.try_iter().collect()
    }

    /// Gives the warnings so far their place in a script.
    pub fn locate_warnings(&self, statement: &Statement) {
        self.take_warnings()
            .into_iter()
            .map(|warning| statement.locate(warning))
            .for_each(self.warning_handler());
    }

    /// The warnings so far, for a line of JSON. Without JSON they are shown now.
    fn warnings(&self) -> serde_json::Value {
        let warnings = self.take_warnings();
        warnings.iter().filter(|_| !self.is_json).for_each(show);
        warnings.iter().map(describe).collect()
    }

    /// Tells how the loading of a file went, and says whether to go on. Its warnings are no expression's.
    pub fn loaded(&mut self, outcome: deferent::Result<()>) -> io::Result<bool> {
        self.take_warnings().iter().for_each(show);
        outcome.map_or_else(|error| self.error(&error).map(|()| false), |()| Ok(true))
    }

    pub fn checked(&mut self, file: &Path, faults: &[Error]) -> io::Result<()> {
        let warnings = self.warnings();
        faults.iter().try_for_each(|fault| self.error(fault))?;
        match (faults.len(), self.is_json) {
            (count, true) => {
                self.line(json!({"file": file.to_string_lossy(), "errors": count, "warnings": warnings}))
            }
            (0, false) => self.line(format_args!("{}: ok", file.display())),
            (count, false) => self.line(format_args!(
                "{}: {count} error{}",
                file.display(),
                if count == 1 { "" } else { "s" }
            )),
        }
    }

    /// Writes a result or an error, and says whether to go on.
    pub fn answer(&mut self, answer: deferent::Result<Answer>) -> io::Result<bool> {
        if let (Ok(Answer::Value(value)), Some(export)) = (&answer, &mut self.export)
            && deferent::spice::is_vector(value)
        {
            export.results.push(value.clone());
            self.take_warnings().iter().for_each(show);
            return self.flush().map(|()| true);
        }
        let warnings = self.warnings();
        match &answer {
            Ok(Answer::Value(value)) if self.is_json => {
                // The text of a long vector is large, so it is not copied.
                write!(self.out, r#"{{"text":"#)?;
                serde_json::to_writer(&mut self.out, &format_args!("{value}"))?;
                let ty = json!(value.type_name());
                self.line(format_args!(r#","type":{ty},"value":{},"warnings":{warnings}}}"#, value.to_json()))
            }
            Ok(Answer::Value(value)) if value.is_nil() && value.to_string().is_empty() => Ok(()),
            Ok(Answer::Value(value)) => self.line(value),
            Ok(Answer::Type(ty)) if self.is_json => self.line(json!({"type": ty, "warnings": warnings})),
            Ok(Answer::Type(ty)) => self.line(ty.as_deref().unwrap_or("ok")),
            Err(error) => self.error(error),
        }?;
        self.flush()?;
        Ok(answer.is_ok() || self.keeps_going)
    }

    /// Counts a fault that the caller has written itself.
    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    pub fn error(&mut self, error: &Error) -> io::Result<()> {
        self.out.flush()?;
        self.has_failed = true;
        if self.is_json {
            return self.line(json!({"error": describe(error)}));
        }
        show(error);
        Ok(())
    }
}

pub fn show(fault: &Error) {
    let is_colored =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    complain(&if is_colored { fault.report_in_color() } else { fault.report() });
}

pub fn describe(error: &Error) -> serde_json::Value {
    json!({
        "message": error.message(),
        "kind": error.kind().name(),
        "span": error.span().map(|span| json!({"start": span.start, "end": span.end})),
        "file": error.file(),
        "line": error.line(),
        "column": error.column(),
        "help": error.help(),
    })
}
