//! What an actor sees while it fires.

use deferent_core::{BinaryOp, Context, Error, Result, Value};
use deferent_ptolemy::embedding::{Type, convert, is_nil};

use super::formula::Formula;
use super::port::{Port, Signal};
use super::world::World;

/// The latest token on one channel of a port.
#[derive(Clone, Default)]
pub(crate) struct Slot {
    pub token: Option<Value>,
    /// Whether it is of this firing.
    pub is_present: bool,
}

#[derive(Default)]
pub(crate) struct Clock {
    pub iterations_done: u64,
    pub period: f64,
    /// Whether an actor has asked for this iteration to be the last.
    pub is_stopping: bool,
}

/// One firing. Its inputs have been taken from their queues, and its outputs are passed on after it.
pub(crate) struct Firing<'a> {
    pub world: World<'a>,
    pub cx: Context<'a>,
    pub clock: &'a mut Clock,
    /// The value that the actor keeps until its next firing, where the run can count its memory.
    pub kept: Option<Value>,
    pub slots: &'a mut [Slot],
    pub formulas: &'a mut [Formula],
    /// The resolved types, by the index of each port.
    pub types: &'a [Type],
}

impl Firing<'_> {
    pub fn token(&self, port: Port, channel: usize) -> Option<Value> {
        let slot = &self.slots[port.slot(channel)?];
        slot.token.as_ref().filter(|_| slot.is_present).cloned()
    }

    /// The tokens of the channels that have one.
    pub fn tokens(&self, port: Port) -> Vec<Value> {
        (0..port.width).filter_map(|channel| self.token(port, channel)).collect()
    }

    /// A token that the actor cannot do without.
    pub fn require(&self, port: Port, channel: usize) -> Result<Value> {
        self.token(port, channel).ok_or_else(|| self.lacking(port, channel, "has no token"))
    }

    fn lacking(&self, port: Port, channel: usize, fault: &str) -> Error {
        let name = &self.world.tree()[port.id].name;
        Error::bad_value(match port.width {
            0 => format!("the port `{name}` is not connected"),
            1 => format!("the port `{name}` {fault}"),
            _ => format!("channel {channel} of the port `{name}` {fault}"),
        })
    }

    /// Sends on every channel.
    pub fn send(&mut self, port: Port, token: impl Into<Value>) {
        self.slots[port.slots()].fill(Slot { token: Some(token.into()), is_present: true });
    }

    /// Sends on one channel, if the port has it.
    pub fn send_on(&mut self, port: Port, channel: usize, token: Value) {
        if let Some(slot) = port.slot(channel) {
            self.slots[slot] = Slot { token: Some(token), is_present: true };
        }
    }

    /// Applies `op` from the left; `None` if there are no operands.
    pub fn reduce(
        &mut self,
        op: BinaryOp,
        operands: impl IntoIterator<Item = Value>,
    ) -> Result<Option<Value>> {
        let mut operands = operands.into_iter();
        let Some(first) = operands.next() else { return Ok(None) };
        operands.try_fold(first, |left, right| self.cx.binary(op, left, right)).map(Some)
    }

    /// Calls a built-in function, so that an actor and an expression agree to the last bit.
    pub fn call(&mut self, function: &str, argument: f64) -> Result<Value> {
        let language = self.cx.language;
        let builtin = language.library().get(function);
        let builtin = builtin.ok_or_else(|| self.cx.unknown_name(function, true, [].iter()))?;
        language.call(&mut self.cx, builtin, &mut [argument.into()])
    }

    /// The value of the formula at this position.
    pub fn evaluate(&mut self, formula: usize) -> Result<Value> {
        self.formulas[formula].follow_changes(&mut self.world)?;
        let (mut signals, mut silent) = (Vec::new(), None);
        for &signal in self.formulas[formula].signals() {
            signals.push(match (self.read(signal), signal) {
                (Some(value), _) => value,
                // `p_isPresent && p > 0` is sound before the first token, so a nil of the port's type stands in.
                (None, Signal::Token(port, channel)) => {
                    silent = Some((port, channel));
                    convert(&mut self.cx, Value::Nil, &self.types[port.id.index()]).unwrap_or_default()
                }
                (None, _) => Value::Nil,
            });
        }
        let result = self.formulas[formula].evaluate(&mut self.world, signals);
        match silent.filter(|_| result.as_ref().map_or(true, is_nil)) {
            Some((port, channel)) => {
                Err(self.formulas[formula].placed(self.lacking(port, channel, "has had no token yet")))
            }
            // Each formula is an evaluation of its own, but their results add up.
            None => self.cx.admit(result?),
        }
    }

    fn read(&self, signal: Signal) -> Option<Value> {
        match signal {
            Signal::Time => Some((self.clock.period * self.clock.iterations_done as f64).into()),
            Signal::Iteration => Some((self.clock.iterations_done as i32).wrapping_add(1).into()),
            Signal::Token(port, channel) => self.slots[port.slot(channel)?].token.clone(),
            Signal::Presence(port, channel) => Some(self.token(port, channel).is_some().into()),
        }
    }
}
