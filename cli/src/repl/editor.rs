//! What the line editor asks as the user types.

use std::borrow::Cow;

use deferent::Engine;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::{commands, complete, highlight};

pub struct Assistant {
    engine: Engine,
    has_color: bool,
}

impl Assistant {
    pub fn new(engine: Engine, has_color: bool) -> Self {
        Self { engine, has_color }
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pairs = |(start, names): (usize, Vec<String>)| {
            (start, names.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect())
        };
        match complete::names(&self.engine, &line[..cursor]) {
            Some(found) => Ok(pairs(found)),
            None => FilenameCompleter::new().complete_path(line, cursor),
        }
    }
}

/// It is only shown: the right arrow does not take it in.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let signature = complete::signature(self.engine.language(), line).filter(|_| cursor == line.len())?;
        Some(Signature(format!("   {signature}")))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.has_color {
            highlight::paint(self.engine.language(), line, cursor).into()
        } else {
            line.into()
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.has_color { highlight::faint(hint).into() } else { hint.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}

impl Validator for Assistant {
    /// An empty line ends a statement that is still open, so that its error shows.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        let source = match commands::split(text) {
            Some((name, source)) => {
                commands::find(name).filter(|command| command.argument == "EXPR").map_or("", |_| source)
            }
            None => text,
        };
        let goes_on = self.engine.is_unfinished(source) && !text.ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
