//! The Expression actor.

use std::collections::BTreeMap;

use deferent_core::{Label, Result};

use crate::actors::actor::{ATOMIC, Actor, Class, fires};
use crate::actors::port::{Port, Signal};
use crate::actors::setup::{Bound, Setup};
use crate::facts::{Flow, Shape};

pub(super) const EXPRESSION: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.Expression", ports: &[("output", Flow::Output)], ..ATOMIC },
    build: expression,
};

fn expression(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    let tree = setup.world.tree();
    let Some(source) = tree.text(setup.entity, "expression").filter(|source| !source.text.trim().is_empty())
    else {
        return Err(setup.world.refusal(setup.entity, "has no expression"));
    };
    let mut inputs: Vec<Port> =
        setup.inputs.iter().copied().filter(|port| tree.port_parameter(port.id).is_none()).collect();
    let mut signals: BTreeMap<Label, Signal> =
        [("time".into(), Signal::Time), ("iteration".into(), Signal::Iteration)].into();
    for &port in &inputs {
        if signals.insert(tree[port.id].name.clone(), Signal::Token(port, 0)).is_some() {
            return Err(setup.world.refusal(port.id, "has a name that an Expression keeps for its own use"));
        }
    }
    let formula = setup.formula(source.clone(), setup.entity, &|name| signals.get(name).copied())?;
    let output = setup.above(setup.output("output")?, [Bound::Formula(formula)]);
    inputs.retain(|port| port.width > 0);
    fires(move |firing| {
        inputs.iter().try_for_each(|&port| firing.require(port, 0).map(drop))?;
        firing.evaluate(formula).map(|result| firing.send(output, result))
    })
}
