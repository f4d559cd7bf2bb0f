//! Results go to standard output, as text or as JSON Lines. All else goes to standard error.

use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};

use deferent::{Error, Statement, Value};
use serde_json::json;

use crate::arguments::{Options, assignment};
use crate::diagnostics::{describe, show};
use crate::export::Export;
use crate::plot::{Chart, is_plottable};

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
    /// The file of `--plot`, and each result for it with its expression.
    plot: Option<(PathBuf, Vec<(String, Value)>)>,
    has_failed: bool,
    export: Option<Export>,
    /// The warnings that have not been written yet.
    warnings: (Sender<Error>, Receiver<Error>),
}

impl Output {
    /// `exports` says whether the answers are what `-o` and `--plot` want.
    pub fn new(options: &Options, exports: bool) -> Self {
        Self {
            out: BufWriter::new(io::stdout()),
            was_interrupted: false,
            is_json: options.json,
            keeps_going: options.keep_going,
            plot: options.plot.clone().filter(|_| exports).map(|file| (file, Vec::new())),
            has_failed: false,
            export: options.output.as_deref().filter(|_| exports).and_then(Export::to),
            warnings: channel(),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub fn line(&mut self, text: impl std::fmt::Display) -> io::Result<()> {
        writeln!(self.out, "{text}")
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// After an error, the files of `-o` and `--plot` are left as they were.
    pub fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        if let Some((file, results)) = self.plot.as_ref().filter(|_| !self.has_failed) {
            Chart::of_results(results).map_err(io::Error::other)?.save(file)?;
        }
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

    /// Keeps a result that goes to a file, and says whether it does.
    fn divert(&mut self, source: &str, value: &Value) -> bool {
        let is_exported = self.export.as_mut().is_some_and(|export| export.take(value));
        let Some((_, results)) = self.plot.as_mut().filter(|_| is_plottable(value)) else {
            return is_exported;
        };
        // An array that is assigned is a step on the way, and no result.
        let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | ' '));
        if !assignment(source).is_ok_and(|(name, _)| is_name(&name)) {
            results.push((source.to_owned(), value.clone()));
        }
        true
    }

    /// Writes a result or an error, and says whether to go on.
    pub fn answer(&mut self, source: &str, answer: deferent::Result<Answer>) -> io::Result<bool> {
        if let Ok(Answer::Value(value)) = &answer
            && self.divert(source, value)
        {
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
