//! What the interactive evaluator keeps from line to line.

use std::io::{self, Write};

use deferent::{Engine, ErrorKind, Language, Statements};

use super::layout;
use crate::arguments::Options;
use crate::diagnostics::{complain, hint, show};
use crate::{interrupt, setup, terminal};

pub struct State<'a> {
    pub engine: Engine,
    /// The engines of the other languages that have been used.
    resting: Vec<Engine>,
    pub options: &'a Options,
    pub has_ended: bool,
}

/// Why a line gave nothing.
pub enum Fault {
    Engine(deferent::Error),
    Usage(String),
    Output(io::Error),
}

pub type Outcome = Result<(), Fault>;

impl From<deferent::Error> for Fault {
    fn from(error: deferent::Error) -> Self {
        Self::Engine(error)
    }
}

impl Fault {
    /// Only a failure to write ends the evaluator.
    pub fn tell(self) -> io::Result<()> {
        match self {
            Self::Engine(error) if error.kind() == ErrorKind::Cancelled => complain("\ninterrupted"),
            Self::Engine(error) => show(&error),
            Self::Usage(message) => complain(&format!("error: {message}")),
            Self::Output(error) => return Err(error),
        }
        Ok(())
    }
}

pub fn say(text: &str) -> Outcome {
    if text.is_empty() { Ok(()) } else { writeln!(io::stdout(), "{text}").map_err(Fault::Output) }
}

impl<'a> State<'a> {
    pub fn new(engine: Engine, options: &'a Options) -> Self {
        Self { engine: attended(engine), resting: Vec::new(), options, has_ended: false }
    }

    /// Each language keeps its own variables.
    pub fn speak(&mut self, language: Language) {
        if language != self.engine.language() {
            let next = match self.resting.iter().position(|engine| engine.language() == language) {
                Some(position) => self.resting.swap_remove(position),
                None => attended(setup::plain_engine(language, self.options)),
            };
            self.resting.push(std::mem::replace(&mut self.engine, next));
        }
    }

    /// A line may hold several statements, when it was pasted.
    pub fn evaluate(&mut self, text: &str) -> Outcome {
        let statements: Vec<_> =
            self.engine.statements("the input", text.as_bytes()).collect::<Result<_, _>>()?;
        statements.iter().try_for_each(|statement| {
            hint(&self.engine, statement.text(), self.options);
            say(&layout::fitted(&self.engine.eval(statement.text())?, terminal::size()))
        })
    }

    pub fn run_quietly(&mut self, mut script: Statements) -> Outcome {
        script.try_for_each(|statement| {
            let statement = statement?;
            self.engine.eval(statement.text()).map(drop).map_err(|error| statement.locate(error).into())
        })
    }
}

fn attended(mut engine: Engine) -> Engine {
    interrupt::cancel_on_ctrl_c(&mut engine);
    engine.on_warning(|warning| show(&warning));
    engine
}
