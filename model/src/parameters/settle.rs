//! The order in which parameters are evaluated, and the finding of cycles.
//!
//! A parameter first has all that it names evaluated, even in a branch that it will skip, since the type of that
//! branch counts. But it waits for another only if it really reads it, so only such reads make a cycle.

use deferent_core::{Budget, Error, Result};
use rustc_hash::FxHashMap;

use super::Environment;
use super::state::{Model, Outcome, State};
use crate::tree::Id;

#[derive(Default)]
struct Agenda {
    stack: Vec<Id>,
    /// For each parameter that is on its way, those that wait for it.
    waiters: FxHashMap<Id, Vec<Id>>,
    /// Every parameter that has had to wait.
    waited: Vec<Id>,
    /// What is left, if all these parameters share one budget.
    budget: Option<Budget>,
}

impl Model {
    /// Evaluates a parameter, if it is stale, and all that it needs.
    #[inline]
    pub(super) fn settle(&mut self, env: &Environment, id: Id) {
        if matches!(self.state(id), State::Stale) && self.tree.is_parameter(id) {
            let mut agenda = Agenda { stack: vec![id], ..Agenda::default() };
            while self.take_step(env, &mut agenda).is_some() {}
        }
    }

    /// Evaluates all the parameters as one piece of work, which ends at the first that passes a limit.
    /// The model is then of no more use.
    pub fn settle_all(&mut self, env: &Environment) -> Result<()> {
        let mut agenda = Agenda { budget: Some(Budget::whole(env.limits)), ..Agenda::default() };
        for id in self.tree.ids() {
            agenda.stack.extend(self.tree.is_parameter(id).then_some(id));
            while let Some(id) = self.take_step(env, &mut agenda) {
                if let Some(Err(error)) = self.settled(id)
                    && error.is_final()
                {
                    return Err(error.clone());
                }
            }
        }
        Ok(())
    }

    /// Gives the parameter that it worked on, unless nothing is left to do.
    fn take_step(&mut self, env: &Environment, agenda: &mut Agenda) -> Option<Id> {
        if let Some(id) = agenda.stack.pop() {
            self.advance(env, agenda, id);
            return Some(id);
        }
        let id = agenda.waited.pop()?;
        self.fail_cycle_ahead_of(agenda, id);
        Some(id)
    }

    fn advance(&mut self, env: &Environment, agenda: &mut Agenda, id: Id) {
        if !matches!(self.state(id), State::Stale | State::Started) {
            return;
        }
        self.set_state(id, State::Started);
        let mut own_budget = Budget::whole(env.limits);
        let (outcome, notes) = self.attempt(env, agenda.budget.as_mut().unwrap_or(&mut own_budget), id);
        if !notes.stale.is_empty() {
            agenda.stack.push(id);
            agenda.stack.extend(notes.stale.into_iter().rev());
            return;
        }
        self.set_questions(id, notes.questions);
        match notes.awaited.filter(|_| outcome.is_err()) {
            Some(other) => {
                self.set_state(id, State::Waiting(other));
                agenda.waiters.entry(other).or_default().push(id);
                agenda.waited.push(id);
            }
            None => self.conclude(agenda, id, outcome),
        }
    }

    fn conclude(&mut self, agenda: &mut Agenda, id: Id, outcome: Outcome) {
        self.set_state(id, State::Settled(outcome));
        for waiter in agenda.waiters.remove(&id).unwrap_or_default() {
            if matches!(self.state(waiter), State::Waiting(_)) {
                self.set_state(waiter, State::Started);
                agenda.stack.push(waiter);
            }
        }
    }

    /// With nothing left to try, whatever still waits is on a cycle or behind one.
    fn fail_cycle_ahead_of(&mut self, agenda: &mut Agenda, mut id: Id) {
        let (mut path, mut positions) = (Vec::new(), FxHashMap::default());
        while !positions.contains_key(&id) {
            let &State::Waiting(next) = self.state(id) else { return };
            positions.insert(id, path.len());
            path.push(std::mem::replace(&mut id, next));
        }
        let cycle = &path[positions[&id]..];
        for (start, &member) in cycle.iter().enumerate() {
            let error = self.tree.fault(member, self.cycle_error(cycle, start));
            self.set_state(member, State::Settled(Err(error)));
        }
        for &member in cycle {
            let outcome = self.settled(member).cloned().unwrap_or(Ok(None));
            self.conclude(agenda, member, outcome);
        }
    }

    fn cycle_error(&self, cycle: &[Id], start: usize) -> Error {
        const MOST_SHOWN: usize = 12;
        let path = |step: usize| self.tree.path(cycle[(start + step) % cycle.len()]);
        let mut steps: Vec<String> = (0..cycle.len().min(MOST_SHOWN)).map(path).collect();
        steps.extend((cycle.len() > MOST_SHOWN).then(|| format!("{} more", cycle.len() - MOST_SHOWN)));
        Error::bad_value(format!("`{}` depends on itself: {} -> {0}", path(0), steps.join(" -> ")))
    }
}
