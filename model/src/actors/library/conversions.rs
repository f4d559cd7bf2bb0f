//! Actors that pass each token on: in other units, as text, or later.

use deferent_core::{BinaryOp, Error, Result};
use deferent_ptolemy::embedding::{Type, has_unit, to_string};

use crate::actors::actor::{ATOMIC, Actor, Class, TRANSFORMER, fires};
use crate::actors::setup::{Bound, Setup};
use crate::actors::world::shown;
use crate::facts::Shape;

pub(super) const IN_UNITS_OF: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.conversions.InUnitsOf", ..TRANSFORMER },
    build: in_units_of,
};

fn in_units_of(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let units = setup.parameter("units")?;
    let (input, output) = setup.typed_pair(Type::Double, Type::Double)?;
    fires(move |firing| {
        let (token, units) = (firing.require(input, 0)?, firing.world.value(units)?);
        let quotient = firing.cx.binary(BinaryOp::Divide, token.clone(), units.clone())?;
        if has_unit(&quotient) {
            let [token, units] = [&token, &units].map(shown);
            return Err(Error::bad_value(format!("the input {token} does not have the units of {units}")));
        }
        firing.send(output, quotient);
        Ok(())
    })
}

pub(super) const TOKEN_TO_EXPRESSION: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.conversions.TokenToExpression",
        extends: ATOMIC.extends,
        ..TRANSFORMER
    },
    build: token_to_expression,
};

fn token_to_expression(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (input, output) = setup.typed_pair(Type::General, Type::Text)?;
    fires(move |firing| {
        let text = to_string(&firing.require(input, 0)?);
        firing.cx.admit(text.into()).map(|text| firing.send(output, text))
    })
}

pub(super) const SAMPLE_DELAY: Class = Class {
    shape: Shape { class: "ptolemy.domains.sdf.lib.SampleDelay", ..TRANSFORMER },
    build: sample_delay,
};

fn sample_delay(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (input, initial) = (setup.input("input")?, setup.array("initialOutputs")?);
    let output = setup.above(setup.output("output")?, [Bound::Port(input.id), Bound::elements_of(&initial)]);
    setup.declared.initial_tokens.push((output, initial));
    fires(move |firing| firing.require(input, 0).map(|token| firing.send(output, token)))
}
