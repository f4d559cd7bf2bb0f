//! FTM's message boxes, and what a host supplies to them.
//!
//! ```
//! use deferent::{Engine, Language};
//!
//! let mut engine = Engine::with_language(Language::Ftm);
//! engine.eval("const step = 0.25")?;
//! let mut phasor = engine.message_box("($phase = ($phase + $1 * $step) % 1)", "phase = 0")?;
//! assert_eq!(phasor.call(&[3.into()])?.to_string(), "0.75");
//! assert_eq!(phasor.call(&[2.into()])?.to_string(), "0.25");
//! # Ok::<(), deferent::Error>(())
//! ```

use std::sync::Arc;

use deferent_core::{Inputs, Label};
use deferent_ftm::{self as inner, Arguments, Console};

use crate::world::World;
use crate::{Backend, Engine, Error, Language, Program, Result, Value};

/// A text that is compiled once, and keeps its registers and private variables from call to call.
/// It sees the engine's variables and objects as they change, and its constants as they were.
#[derive(Debug)]
pub struct MessageBox {
    inner: inner::MessageBox,
    /// The same text, if it does nothing but read its registers. This is how it reaches the kernel.
    program: Option<Program>,
    text: String,
    world: World,
}

impl MessageBox {
    /// Puts `arguments` into the first registers, leaves the others as they were, and evaluates the text.
    pub fn call(&mut self, arguments: &[Value]) -> Result<Value> {
        let registers = self.inner.receive(adopted(&self.world, arguments)?).map_err(Error::unplaced)?;
        let own = |value| Value::new(value, Language::Ftm);
        match &self.program {
            Some(program) => {
                program.eval(&registers.into_iter().take(program.inputs().len()).map(own).collect::<Vec<_>>())
            }
            None => self
                .world
                .evaluate(&self.text, |cx| self.inner.run(cx))
                .and_then(|result| self.world.hand_over(result)),
        }
    }

    /// The back end that runs it when all its registers hold floats; `None` if the evaluator does.
    pub fn backend(&self) -> Option<Backend> {
        self.program.as_ref()?.backend()
    }
}

fn adopted(world: &World, values: &[Value]) -> Result<Vec<deferent_core::Value>> {
    let mut cx = world.context();
    values.iter().map(|value| value.clone().adopted(&mut cx).map_err(Error::unplaced)).collect()
}

/// The number that a word is, or else the word as a symbol.
pub fn atom(word: &str) -> Value {
    Value::new(Arguments::atom(word), Language::Ftm)
}

/// The messages in the result of a text, each as its values.
pub fn messages(result: &Value) -> Vec<Vec<Value>> {
    inner::messages(result.inner())
        .into_iter()
        .map(|message| message.into_iter().map(|value| result.sibling(value)).collect())
        .collect()
}

/// FTM
impl Engine {
    /// Compiles a message box. `init` is what its inspector would hold: a list presets the registers,
    /// `name = value` makes a private variable, and `*2 = list` gives an inlet its list. Commas part these.
    pub fn message_box(&self, text: &str, init: &str) -> Result<MessageBox> {
        self.world.require(Language::Ftm, "message boxes")?;
        let inner = self.world.evaluate(text, |cx| inner::MessageBox::new(cx, text, init))?;
        let inputs = inner
            .plain_registers()
            .map(|count| (1..=count).map(|number| number.to_string().into()).collect::<Vec<Label>>());
        let program = inputs.and_then(|inputs| Program::new(&self.world, text, Inputs::Named(&inputs)).ok());
        Ok(MessageBox { inner, program, text: text.to_owned(), world: self.world.clone() })
    }

    /// Sets what `$1`, `$2` and so on hold at the start of each [`Engine::eval`].
    pub fn set_arguments(&mut self, arguments: &[Value]) -> Result<()> {
        self.world.require(Language::Ftm, "numbered arguments")?;
        let arguments = Arguments(adopted(&self.world, arguments)?);
        *Arc::make_mut(&mut self.world.variables).state_mut() = arguments;
        Ok(())
    }

    /// Gives `console` each line that `print` and `info` write. Without one, those lines are dropped.
    pub fn on_console(&mut self, console: impl Fn(&str) + Send + Sync + 'static) {
        Arc::make_mut(&mut self.world.variables).state_mut::<Console>().sink = Some(Arc::new(console));
    }
}
