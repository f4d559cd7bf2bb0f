//! Actors that make tokens.

use std::f64::consts::PI;

use deferent_core::{BinaryOp, Result, Value};
use deferent_ptolemy::embedding::{Type, convert, zero};

use crate::actors::actor::{ATOMIC, Actor, Class, fires};
use crate::actors::firing::Firing;
use crate::actors::setup::{Bound, Setup};
use crate::facts::{Flow, Shape};

const SOURCE: Shape = Shape {
    extends: "ptolemy.actor.lib.SequenceSource",
    ports: &[("output", Flow::Output), ("trigger", Flow::Inputs)],
    ..ATOMIC
};

/// A source that sends what `next` gives, and asks to stop at its `firingCountLimit`.
fn source(
    setup: &mut Setup,
    bounds: impl IntoIterator<Item = Bound>,
    mut next: impl FnMut(&mut Firing) -> Result<Value> + Send + 'static,
) -> Result<Box<dyn Actor>> {
    let output = setup.above(setup.output("output")?, bounds);
    let limit =
        setup.world.integer(setup.entity, "firingCountLimit")?.and_then(|limit| limit.try_into().ok());
    fires(move |firing| {
        let token = next(firing)?;
        firing.send(output, token);
        firing.clock.is_stopping |= limit == Some(firing.clock.iterations_done + 1);
        Ok(())
    })
}

pub(super) const CONST: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.Const",
        extends: "ptolemy.actor.lib.LimitedFiringSource",
        ..SOURCE
    },
    build: constant,
};

pub(super) const STRING_CONST: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.StringConst",
        extends: "ptolemy.actor.lib.Const",
        defaults: &[("value", ""), ("firingCountLimit", "NONE")],
        ..SOURCE
    },
    build: constant,
};

fn constant(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let value = setup.parameter("value")?;
    source(setup, [Bound::Parameter(value)], move |firing| firing.world.value(value))
}

pub(super) const RAMP: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.Ramp",
        ports: &[("output", Flow::Output), ("trigger", Flow::Inputs), ("step", Flow::Parameter)],
        ..SOURCE
    },
    build: ramp,
};

fn ramp(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (init, step, output) = (setup.parameter("init")?, setup.parameter("step")?, setup.output("output")?);
    source(setup, [Bound::Parameter(init), Bound::Parameter(step)], move |firing| {
        let token = match firing.kept.take() {
            Some(token) => token,
            None => convert(&mut firing.cx, firing.world.value(init)?, &firing.types[output.id.index()])?,
        };
        firing.kept = Some(firing.cx.binary(BinaryOp::Add, token.clone(), firing.world.value(step)?)?);
        Ok(token)
    })
}

pub(super) const PULSE: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.Pulse",
        defaults: &[
            ("indexes", "{0, 1}"),
            ("values", "{1, 0}"),
            ("repeat", "false"),
            ("firingCountLimit", "NONE"),
        ],
        ..SOURCE
    },
    build: pulse,
};

/// Sends each of `values` in the firing that `indexes` gives for it, and zero in the others.
fn pulse(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (indexes, values) = (setup.array("indexes")?, setup.array("values")?);
    let indexes: Option<Vec<u64>> = indexes.iter().map(|index| index.to_integer()?.try_into().ok()).collect();
    let Some(indexes) = indexes.filter(|indexes| indexes.is_sorted_by(|a, b| a < b)) else {
        return Err(setup
            .world
            .refusal(setup.parameter("indexes")?, "must be whole numbers that rise from 0 or more"));
    };
    let Some((&last, first)) = indexes.last().zip(values.get(0)).filter(|_| indexes.len() == values.len())
    else {
        return Err(setup
            .world
            .refusal(setup.entity, "needs as many `values` as `indexes`, and at least one"));
    };
    let period = if setup.flag("repeat")? { last + 1 } else { u64::MAX };
    source(setup, [Bound::elements_of(&values)], move |firing| {
        let position = indexes.binary_search(&(firing.clock.iterations_done % period)).ok();
        position.and_then(|position| values.get(position)).map_or_else(|| zero(&mut firing.cx, &first), Ok)
    })
}

pub(super) const SINEWAVE: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.Sinewave",
        extends: "ptolemy.actor.TypedCompositeActor",
        ports: &[("frequency", Flow::Parameter), ("phase", Flow::Parameter), ("output", Flow::Output)],
        ..ATOMIC
    },
    build: sinewave,
};

fn sinewave(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (frequency, phase) = (setup.parameter("frequency")?, setup.parameter("phase")?);
    let sampling_frequency = setup.parameter("samplingFrequency")?;
    let mut angle = 0.0;
    source(setup, [Bound::Type(Type::Double)], move |firing| {
        let shifted = angle + firing.world.real(phase)?;
        angle += firing.world.real(frequency)? * 2.0 * PI / firing.world.real(sampling_frequency)?;
        firing.call("sin", shifted)
    })
}
