//! The sinks that compare their tokens with a list, and fail the run if they differ.

use std::sync::Arc;

use deferent_core::{Array, Context, Error, Result, Value, counted, with_stack};
use deferent_ptolemy::embedding::{Closeness, Type, are_close, is_nil};

use super::sinks::SINK;
use crate::actors::actor::{Actor, Class};
use crate::actors::firing::Firing;
use crate::actors::port::Port;
use crate::actors::setup::Setup;
use crate::actors::world::shown;
use crate::facts::{Flow, Shape};

pub(super) const TEST: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.Test",
        extends: NON_STRICT_TEST.shape.class,
        ports: &[("input", Flow::Inputs), ("output", Flow::Output)],
        ..SINK
    },
    build: |setup| {
        let output = setup.typed(setup.output("output")?, Type::Bool);
        Ok(Box::new(Test { output, check: Check::new(setup)? }))
    },
};

pub(super) const NON_STRICT_TEST: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.NonStrictTest", ports: &[("input", Flow::Input)], ..SINK },
    build: |setup| Ok(Box::new(Check::new(setup)?)),
};

/// By itself, this is a NonStrictTest.
struct Check {
    input: Port,
    /// `None` in training mode, where anything passes.
    correct: Option<Arc<Array>>,
    tolerance: f64,
    requires_all: bool,
    seen: usize,
}

impl Check {
    fn new(setup: &mut Setup) -> Result<Self> {
        let input = setup.input("input")?;
        if input.width == 0 {
            return Err(setup.world.refusal(input.id, "is not connected, so there is nothing to test"));
        }
        setup.declared.sinks.push((input, None));
        Ok(Self {
            input,
            correct: if setup.flag("trainingMode")? { None } else { Some(setup.array("correctValues")?) },
            tolerance: setup.real("tolerance")?,
            requires_all: setup.flag("requireAllCorrectValues")?,
            seen: 0,
        })
    }

    fn next_correct(&mut self) -> Option<Value> {
        let next = self.correct.as_ref()?.get(self.seen)?;
        self.seen += 1;
        Some(next)
    }

    fn compare(&self, firing: &mut Firing, channel: usize, correct: &Value) -> Result<()> {
        let token = firing.require(self.input, channel)?;
        if matches(&mut firing.cx, &token, correct, self.tolerance)? {
            return Ok(());
        }
        let [token, correct] = [&token, correct].map(shown);
        let place = if self.input.width > 1 { format!(" on channel {channel}") } else { String::new() };
        Err(Error::bad_value(format!("the token{place} is {token}, but should be {correct}")))
    }
}

impl Actor for Check {
    fn fire(&mut self, firing: &mut Firing) -> Result<()> {
        match firing.token(self.input, 0).and_then(|_| self.next_correct()) {
            Some(correct) if !is_nil(&correct) => self.compare(firing, 0, &correct),
            _ => Ok(()),
        }
    }

    fn finish(&self) -> Result<()> {
        match &self.correct {
            Some(correct) if self.requires_all && self.seen < correct.len() => Err(Error::bad_value(
                format!("{} came, but `correctValues` has {}", counted(self.seen, "token"), correct.len()),
            )),
            _ => Ok(()),
        }
    }
}

struct Test {
    check: Check,
    output: Port,
}

impl Actor for Test {
    fn fire(&mut self, firing: &mut Firing) -> Result<()> {
        let (correct, width) = (self.check.next_correct(), self.check.input.width);
        firing.send(self.output, correct.is_none());
        let by_channel: Vec<Value> = match correct {
            None => return Ok(()),
            Some(Value::Array(array)) => array.iter().collect(),
            Some(single) => vec![single],
        };
        if by_channel.len() != width {
            let (values, channels) = (counted(by_channel.len(), "correct value"), counted(width, "channel"));
            return Err(Error::bad_value(format!("this firing has {values}, but the input has {channels}"))
                .with_help("an array in `correctValues` holds one value for each channel"));
        }
        by_channel
            .iter()
            .enumerate()
            .try_for_each(|(channel, correct)| self.check.compare(firing, channel, correct))
    }

    fn finish(&self) -> Result<()> {
        self.check.finish()
    }
}

/// As `isCloseTo`, but nil matches nil at any depth.
fn matches(cx: &mut Context, token: &Value, correct: &Value, tolerance: f64) -> Result<bool> {
    if are_close(cx, token, correct, Closeness::Within(tolerance))? {
        return Ok(true);
    }
    let mut all = |pairs: &mut dyn Iterator<Item = (Value, Value)>| {
        let mut results = pairs.map(|(a, b)| with_stack(|| matches(cx, &a, &b, tolerance)));
        results.find(|result| !matches!(result, Ok(true))).unwrap_or(Ok(true))
    };
    match (token, correct) {
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => all(&mut a.iter().zip(b.iter())),
        (Value::Record(a), Value::Record(b)) if a.labels() == b.labels() => {
            all(&mut a.values().iter().cloned().zip(b.values().iter().cloned()))
        }
        _ => Ok(is_nil(token) && is_nil(correct)),
    }
}
