//! Results go to standard output, as text or as JSON Lines. All else goes to standard error.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use deferent::{Error, Value};
use serde_json::json;

use crate::arguments::Options;

pub enum Answer {
    Value(Value),
    /// What `check` found: the name of a type, if the language infers one.
    Type(Option<String>),
}

pub struct Output {
    out: BufWriter<StdoutLock<'static>>,
    pub is_json: bool,
    keeps_going: bool,
    prompts: bool,
    has_failed: bool,
}

/// Writes to standard error. If that fails there is nobody to tell.
pub fn complain(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}

impl Output {
    pub fn new(options: &Options) -> Self {
        Self {
            out: BufWriter::new(io::stdout().lock()),
            is_json: options.json,
            keeps_going: options.keep_going,
            prompts: false,
            has_failed: false,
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

    /// Writes a result or an error, and says whether to go on.
    pub fn answer(&mut self, answer: deferent::Result<Answer>) -> io::Result<bool> {
        match &answer {
            Ok(Answer::Value(value)) if self.is_json => {
                let (text, ty) = (json!(value.to_string()), json!(value.type_name()));
                self.line(format_args!(
                    r#"{{"text":{text},"type":{ty},"value":{},"warnings":[]}}"#,
                    value.to_json()
                ))
            }
            Ok(Answer::Value(value)) => self.line(value),
            Ok(Answer::Type(ty)) if self.is_json => self.line(json!({"type": ty, "warnings": []})),
            Ok(Answer::Type(ty)) => self.line(ty.as_deref().unwrap_or("ok")),
            Err(error) => self.error(error),
        }?;
        self.flush()?;
        Ok(answer.is_ok() || self.keeps_going)
    }

    pub fn error(&mut self, error: &Error) -> io::Result<()> {
        self.has_failed = true;
        if self.is_json {
            return self.line(json!({"error": describe(error)}));
        }
        let is_colored =
            io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        complain(&if is_colored { error.report_in_color() } else { error.report() });
        Ok(())
    }
}

fn describe(error: &Error) -> serde_json::Value {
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
