//! From the states and transitions in a model to a machine that can fire.

use std::collections::{BTreeMap, BTreeSet};

use deferent_core::{Error, ErrorKind, Label, Result, excerpt};

use super::actions::{self, Action};
use super::states::{Destination, Guard, Machine, State, Transition};
use crate::actors::port::{Port, Signal};
use crate::actors::setup::{Bound, Setup};
use crate::text::placed;
use crate::tree::{Id, Role};

/// The machine whose states are in `machine`, and whose ports are those of the entity being set up.
pub(super) fn machine(setup: &mut Setup, machine: Id) -> Result<Machine> {
    let tree = setup.world.tree();
    let named = |ports: &[Port]| -> BTreeMap<Label, Port> {
        let plain = ports.iter().filter(|port| tree.port_parameter(port.id).is_none());
        plain.map(|&port| (tree[port.id].name.clone(), port)).collect()
    };
    let (mut readable, outputs) = (named(setup.inputs), named(setup.outputs));
    // An output that is flagged as an input too gives back what was last sent.
    let is_input = |name| tree.child(machine, Role::Port, name).is_some_and(|port| tree.flag(port, "input"));
    readable
        .extend(outputs.iter().filter(|(name, _)| is_input(name)).map(|(name, &port)| (name.clone(), port)));
    let states: Vec<Id> =
        tree.children(machine, Role::Entity).filter(|&id| !tree[id].is_definition).collect();
    let positions = states.iter().enumerate().map(|(position, &id)| (id, position)).collect();
    let is_modal = tree[setup.entity].class.starts_with("ptolemy.domains.modal.");
    Reader { setup, machine, is_modal, readable, outputs, positions }.read(&states)
}

struct Reader<'a, 's> {
    setup: &'a mut Setup<'s>,
    machine: Id,
    /// Whether it is of the newer family, where a blank guard is true and a default transition's guard counts.
    is_modal: bool,
    readable: BTreeMap<Label, Port>,
    outputs: BTreeMap<Label, Port>,
    positions: BTreeMap<Id, usize>,
}

impl Reader<'_, '_> {
    fn read(&mut self, ids: &[Id]) -> Result<Machine> {
        let mut states = Vec::new();
        for &id in ids {
            self.check_flat(id, ".kernel.State")?;
            states.push(State { is_final: self.setup.world.flag(id, "isFinalState")?, leaving: Vec::new() });
        }
        // The newer family keeps the list only for old files, and it goes stale once a state is flagged.
        if !(self.is_modal && states.iter().any(|state| state.is_final)) {
            let finals = self.named_states("finalStateNames")?;
            states.iter_mut().zip(ids).for_each(|(state, id)| state.is_final |= finals.contains(id));
        }
        for id in Vec::from_iter(self.setup.world.tree().children(self.machine, Role::Relation)) {
            self.check_flat(id, ".kernel.Transition")?;
            if let Some(source) = self.end(id, "outgoingPort") {
                states[source].leaving.push(self.transition(id)?);
            }
        }
        Ok(Machine { states, current: self.initial_state(ids)? })
    }

    fn check_flat(&self, id: Id, class_end: &str) -> Result<()> {
        let (world, class) = (&self.setup.world, &self.setup.world.tree()[id].class);
        if !class.ends_with(class_end) {
            return Err(
                world.refusal(id, format!("is of the class `{class}`, which a state machine cannot hold"))
            );
        }
        match world.setting(id, "refinementName") {
            Some(_) => Err(world.refusal(id, "has a refinement, but only flat state machines can be run")),
            None => Ok(()),
        }
    }

    /// The states that a setting of the machine lists.
    fn named_states(&mut self, setting: &str) -> Result<BTreeSet<Id>> {
        let world = &mut self.setup.world;
        let Some(setting) = world.setting(self.machine, setting) else { return Ok(BTreeSet::new()) };
        let names = world.string(setting)?;
        let state = |name| {
            let found = world.tree().child(self.machine, Role::Entity, name);
            found.ok_or_else(|| {
                world.refusal(setting, format!("names `{}`, which is no state", excerpt(name)))
            })
        };
        names.split(',').map(str::trim).filter(|name| !name.is_empty()).map(state).collect()
    }

    fn initial_state(&mut self, ids: &[Id]) -> Result<usize> {
        let named = self.named_states("initialStateName")?;
        for (position, &id) in ids.iter().enumerate() {
            if named.contains(&id) || (named.is_empty() && self.setup.world.flag(id, "isInitialState")?) {
                return Ok(position);
            }
        }
        Err(self.setup.world.refusal(self.setup.entity, "has no initial state"))
    }

    /// The state whose port of this name a transition is linked to.
    fn end(&self, transition: Id, port_name: &str) -> Option<usize> {
        let tree = self.setup.world.tree();
        let port = tree[transition].links.iter().find(|&&port| *tree[port].name == *port_name)?;
        self.positions.get(&tree[*port].container?).copied()
    }

    fn transition(&mut self, id: Id) -> Result<Transition> {
        let target =
            self.end(id, "incomingPort").ok_or_else(|| self.setup.world.refusal(id, "leads to no state"))?;
        let is_default = self.setup.world.flag(id, "defaultTransition")?;
        let is_nondeterministic = self.setup.world.flag(id, "nondeterministic")?;
        let guard = if is_default && !self.is_modal { Guard::Always } else { self.guard(id)? };
        let mut actions = self.actions(id, "outputActions", Self::output)?;
        actions.extend(self.actions(id, "setActions", Self::parameter)?);
        Ok(Transition { id, guard, is_default, is_nondeterministic, actions, target })
    }

    fn guard(&mut self, transition: Id) -> Result<Guard> {
        let source = self.setup.world.tree().text(transition, "guardExpression");
        Ok(match source.filter(|source| !source.text.trim().is_empty()).cloned() {
            Some(source) => Guard::Formula(
                self.setup.formula(source, self.machine, &|name| signal(&self.readable, name))?,
            ),
            None if self.is_modal => Guard::Always,
            None => Guard::Missing,
        })
    }

    fn actions(
        &mut self,
        transition: Id,
        list: &str,
        find: fn(&Self, &Action) -> Result<Destination>,
    ) -> Result<Vec<(Destination, usize)>> {
        let Some(source) = self.setup.world.tree().text(transition, list).cloned() else {
            return Ok(Vec::new());
        };
        let mut compiled = Vec::new();
        for action in actions::parse(&source).map_err(|error| self.setup.world.blame(transition, error))? {
            let destination = find(self, &action).map_err(|error| {
                self.setup.world.blame(transition, placed(error.at(action.target), &source))
            })?;
            let formula =
                self.setup.formula(action.expression, self.machine, &|name| signal(&self.readable, name))?;
            let (Destination::Port(Port { id, .. })
            | Destination::Channel(Port { id, .. }, _)
            | Destination::Parameter(id)) = destination;
            self.setup.declared.bounds.push((id, Bound::Formula(formula)));
            compiled.push((destination, formula));
        }
        Ok(compiled)
    }

    fn output(&self, action: &Action) -> Result<Destination> {
        let port = *self.outputs.get(action.name).ok_or_else(|| unknown("output", action))?;
        Ok(action.channel.map_or(Destination::Port(port), |channel| Destination::Channel(port, channel)))
    }

    fn parameter(&self, action: &Action) -> Result<Destination> {
        if action.channel.is_some() {
            return Err(Error::bad_value("a set action writes a whole parameter, which has no channels"));
        }
        let found = self.setup.world.model.find_parameter(self.machine, &action.name.replace('.', "::"));
        found.map(Destination::Parameter).ok_or_else(|| unknown("parameter", action))
    }
}

fn unknown(noun: &str, action: &Action) -> Error {
    Error::new(ErrorKind::Name, format!("unknown {noun} `{}`", excerpt(action.name)))
}

/// A port `p` gives the names `p`, `p_isPresent`, `p_0`, `p_0_isPresent` and so on.
fn signal(ports: &BTreeMap<Label, Port>, name: &str) -> Option<Signal> {
    let channel = |name: &str| {
        ports.get(name).map(|&port| (port, 0)).or_else(|| {
            let (port, channel) = name.rsplit_once('_')?;
            Some((*ports.get(port)?, channel.parse().ok()?))
        })
    };
    channel(name).map(|(port, channel)| Signal::Token(port, channel)).or_else(|| {
        channel(name.strip_suffix("_isPresent")?).map(|(port, channel)| Signal::Presence(port, channel))
    })
}
