//! Actors that compute. Each passes over an input that has no token.

use deferent_core::{BinaryOp, Result};
use deferent_ptolemy::embedding::{Type, one, zero};

use crate::actors::actor::{ATOMIC, Actor, Class, TRANSFORMER, fires};
use crate::actors::port::Port;
use crate::actors::setup::{Bound, Setup};
use crate::actors::world::real;
use crate::facts::{Flow, Shape};

pub(super) const SCALE: Class =
    Class { shape: Shape { class: "ptolemy.actor.lib.Scale", ..TRANSFORMER }, build: scale };

fn scale(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (factor, on_left) = (setup.parameter("factor")?, setup.parameter("scaleOnLeft")?);
    let input = setup.input("input")?;
    let output = setup.above(setup.output("output")?, [Bound::Port(input.id), Bound::Parameter(factor)]);
    fires(move |firing| {
        let Some(token) = firing.token(input, 0) else { return Ok(()) };
        let factor = firing.world.value(factor)?;
        let (left, right) = if firing.world.truth(on_left)? { (factor, token) } else { (token, factor) };
        firing.cx.binary(BinaryOp::Multiply, left, right).map(|product| firing.send(output, product))
    })
}

/// Two multiports, and an output whose type is above both.
fn operands_and_output(setup: &mut Setup, first: &str, second: &str) -> Result<[Port; 3]> {
    let (first, second) = (setup.input(first)?, setup.input(second)?);
    Ok([first, second, setup.above(setup.output("output")?, [Bound::Port(first.id), Bound::Port(second.id)])])
}

pub(super) const ADD_SUBTRACT: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.AddSubtract",
        ports: &[("plus", Flow::Inputs), ("minus", Flow::Inputs), ("output", Flow::Output)],
        ..ATOMIC
    },
    build: add_subtract,
};

fn add_subtract(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let [plus, minus, output] = operands_and_output(setup, "plus", "minus")?;
    fires(move |firing| {
        let subtracted = firing.tokens(minus);
        let sum = match (firing.reduce(BinaryOp::Add, firing.tokens(plus))?, subtracted.first()) {
            (None, Some(first)) => Some(zero(&mut firing.cx, first)?),
            (sum, _) => sum,
        };
        if let Some(result) = firing.reduce(BinaryOp::Subtract, sum.into_iter().chain(subtracted))? {
            firing.send(output, result);
        }
        Ok(())
    })
}

pub(super) const MULTIPLY_DIVIDE: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.MultiplyDivide",
        ports: &[("multiply", Flow::Inputs), ("divide", Flow::Inputs), ("output", Flow::Output)],
        ..ATOMIC
    },
    build: multiply_divide,
};

fn multiply_divide(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let [multiply, divide, output] = operands_and_output(setup, "multiply", "divide")?;
    fires(move |firing| {
        let divisor = firing.reduce(BinaryOp::Multiply, firing.tokens(divide))?;
        let dividend = match (firing.reduce(BinaryOp::Multiply, firing.tokens(multiply))?, &divisor) {
            (None, Some(divisor)) => Some(one(&mut firing.cx, divisor)?),
            (product, _) => product,
        };
        if let Some(result) = firing.reduce(BinaryOp::Divide, dividend.into_iter().chain(divisor))? {
            firing.send(output, result);
        }
        Ok(())
    })
}

pub(super) const TRIG_FUNCTION: Class =
    Class { shape: Shape { class: "ptolemy.actor.lib.TrigFunction", ..TRANSFORMER }, build: trig_function };

fn trig_function(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    const FUNCTIONS: &[(&str, &str)] = &[
        ("sin", "sin"),
        ("cos", "cos"),
        ("tan", "tan"),
        ("asin", "asin"),
        ("acos", "acos"),
        ("atan", "atan"),
    ];
    let function = setup.choice("function", FUNCTIONS)?;
    let (input, output) = setup.typed_pair(Type::Double, Type::Double)?;
    fires(move |firing| {
        let Some(token) = firing.token(input, 0) else { return Ok(()) };
        let function = function.read(&mut firing.world)?;
        firing.call(function, real(token)).map(|result| firing.send(output, result))
    })
}
