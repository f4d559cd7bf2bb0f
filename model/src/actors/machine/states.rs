//! One firing of a state machine.

use deferent_core::{Error, Result};
use rand::RngExt;

use crate::actors::actor::Actor;
use crate::actors::firing::Firing;
use crate::actors::port::Port;
use crate::tree::Id;

pub(super) struct Machine {
    pub states: Vec<State>,
    pub current: usize,
}

pub(super) struct State {
    pub is_final: bool,
    pub leaving: Vec<Transition>,
}

pub(super) struct Transition {
    pub id: Id,
    pub guard: Guard,
    pub is_default: bool,
    pub is_nondeterministic: bool,
    /// The output actions, then the set actions, each with its formula.
    pub actions: Vec<(Destination, usize)>,
    pub target: usize,
}

pub(super) enum Guard {
    Always,
    Formula(usize),
    /// Blank, in the family where that is an error once the guard is needed.
    Missing,
}

#[derive(Clone, Copy)]
pub(super) enum Destination {
    Port(Port),
    Channel(Port, usize),
    Parameter(Id),
}

impl Actor for Machine {
    fn fire(&mut self, firing: &mut Firing) -> Result<()> {
        let Some(transition) = self.states[self.current].choose(firing)? else { return Ok(()) };
        for &(destination, formula) in &transition.actions {
            let value = firing.evaluate(formula)?;
            match destination {
                Destination::Port(port) => firing.send(port, value),
                Destination::Channel(port, channel) => firing.send_on(port, channel, value),
                Destination::Parameter(id) => firing.world.model.assign(firing.world.env, id, value)?,
            }
        }
        self.current = transition.target;
        firing.clock.is_stopping |= self.states[self.current].is_final;
        Ok(())
    }
}

impl State {
    fn choose(&self, firing: &mut Firing) -> Result<Option<&Transition>> {
        let mut enabled = self.enabled(firing, false)?;
        if enabled.is_empty() {
            enabled = self.enabled(firing, true)?;
        }
        match enabled[..] {
            [] | [_] => Ok(enabled.pop()),
            _ if enabled.iter().all(|transition| transition.is_nondeterministic) => {
                Ok(Some(enabled[firing.cx.random().random_range(0..enabled.len())]))
            }
            [first, second, ..] => {
                let [first, second] = [first, second].map(|transition| firing.world.name(transition.id));
                Err(Error::bad_value(format!("the transitions {first} and {second} are both enabled"))
                    .with_help("to choose at random, mark every enabled transition as `nondeterministic`"))
            }
        }
    }

    fn enabled(&self, firing: &mut Firing, defaults: bool) -> Result<Vec<&Transition>> {
        let mut enabled = Vec::new();
        for transition in self.leaving.iter().filter(|transition| transition.is_default == defaults) {
            if transition.is_enabled(firing)? {
                enabled.push(transition);
            }
        }
        Ok(enabled)
    }
}

impl Transition {
    fn is_enabled(&self, firing: &mut Firing) -> Result<bool> {
        match self.guard {
            Guard::Always => Ok(true),
            Guard::Missing => Err(firing.world.refusal(self.id, "has no guard")),
            Guard::Formula(formula) => {
                let value = firing.evaluate(formula)?;
                firing.cx.language.truth(&value).map_err(|error| firing.formulas[formula].placed(error))
            }
        }
    }
}
