//! Actors that compare.

use deferent_core::{BinaryOp, Result};
use deferent_ptolemy::embedding::{Closeness, Type, are_close};

use crate::actors::actor::{ATOMIC, Actor, Class, TRANSFORMER, fires};
use crate::actors::setup::Setup;
use crate::actors::world::real;
use crate::facts::{Flow, Shape};

pub(super) const COMPARATOR: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.logic.Comparator",
        ports: &[("left", Flow::Input), ("right", Flow::Input), ("output", Flow::Output)],
        defaults: &[("comparison", ">"), ("tolerance", "0.0")],
        strings: &["comparison"],
        ..ATOMIC
    },
    build: comparator,
};

/// A test of `left` and `right`, which the tolerance makes easier to pass.
type Comparison = fn(f64, f64, f64) -> bool;

const COMPARISONS: &[(&str, Comparison)] = &[
    (">", |left, right, tolerance| left + tolerance > right),
    (">=", |left, right, tolerance| left + tolerance >= right),
    ("<", |left, right, tolerance| left < right + tolerance),
    ("<=", |left, right, tolerance| left <= right + tolerance),
    ("==", |left, right, tolerance| (right - tolerance..=right + tolerance).contains(&left)),
];

fn comparator(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (comparison, tolerance) = (setup.choice("comparison", COMPARISONS)?, setup.parameter("tolerance")?);
    let left = setup.typed(setup.input("left")?, Type::Double);
    let right = setup.typed(setup.input("right")?, Type::Double);
    let output = setup.typed(setup.output("output")?, Type::Bool);
    fires(move |firing| {
        let (left, right) = (real(firing.require(left, 0)?), real(firing.require(right, 0)?));
        let holds = comparison.read(&mut firing.world)?(left, right, firing.world.real(tolerance)?);
        firing.send(output, holds);
        Ok(())
    })
}

pub(super) const EQUALS: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.logic.Equals",
        ports: &[("input", Flow::Inputs), ("output", Flow::Output)],
        ..TRANSFORMER
    },
    build: equals,
};

fn equals(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (input, output) = (setup.input("input")?, setup.typed(setup.output("output")?, Type::Bool));
    fires(move |firing| {
        let (first, mut are_equal) = (firing.require(input, 0)?, true);
        for channel in 1..input.width {
            let other = firing.require(input, channel)?;
            are_equal &= are_close(&mut firing.cx, &first, &other, Closeness::Equal(BinaryOp::Equal))?;
        }
        firing.send(output, are_equal);
        Ok(())
    })
}

pub(super) const STRING_COMPARE: Class = Class {
    shape: Shape {
        class: "ptolemy.actor.lib.string.StringCompare",
        ports: &[
            ("firstString", Flow::Parameter),
            ("secondString", Flow::Parameter),
            ("output", Flow::Output),
        ],
        defaults: &[("firstString", ""), ("secondString", "")],
        ..ATOMIC
    },
    build: string_compare,
};

type StringTest = fn(&str, &str) -> bool;

const STRING_TESTS: &[(&str, StringTest)] = &[
    ("equals", |first, second| first == second),
    ("startsWith", |first, second| first.starts_with(second)),
    ("endsWith", |first, second| first.ends_with(second)),
    ("contains", |first, second| first.contains(second)),
];

fn string_compare(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let (test, ignore_case) = (setup.choice("function", STRING_TESTS)?, setup.parameter("ignoreCase")?);
    let (first, second) = (setup.parameter("firstString")?, setup.parameter("secondString")?);
    setup.typed(setup.input("firstString")?, Type::Text);
    setup.typed(setup.input("secondString")?, Type::Text);
    let output = setup.typed(setup.output("output")?, Type::Bool);
    fires(move |firing| {
        let mut strings = [firing.world.string(first)?, firing.world.string(second)?];
        if firing.world.truth(ignore_case)? {
            strings = strings.map(|string| string.to_lowercase());
        }
        let holds = test.read(&mut firing.world)?(&strings[0], &strings[1]);
        firing.send(output, holds);
        Ok(())
    })
}
