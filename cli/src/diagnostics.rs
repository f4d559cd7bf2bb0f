//! Errors, warnings and hints, for people and as JSON.

use std::io::{self, Write};

use deferent::{Engine, Error};
use serde_json::json;

use crate::arguments::Options;
use crate::terminal;

/// Writes to standard error. If that fails there is nobody to tell.
pub fn complain(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}

/// Points out the traps in an expression.
pub fn hint(engine: &Engine, source: &str, options: &Options) {
    if !options.quiet {
        engine.hints(source).iter().for_each(|hint| complain(&format!("hint: {hint}")));
    }
}

pub fn show(fault: &Error) {
    complain(&if terminal::has_color(&io::stderr()) { fault.report_in_color() } else { fault.report() });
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
