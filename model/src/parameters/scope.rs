//! A model as an expression inside one of its objects sees it.

use std::any::{Any, TypeId};
use std::ops::Deref;
use std::sync::Arc;

use deferent_core::{Builtin, Scope, Value};

use super::notebook::{Notebook, Notes, Sight};
use super::objects;
use super::state::{Model, State};
use crate::tree::Id;

/// The model and the host's scope may each be borrowed or owned.
pub struct Inside<M, B> {
    model: M,
    base: B,
    within: Id,
    notebook: Notebook,
}

impl<M, B> Inside<M, B> {
    pub fn new(model: M, base: B, within: Id, sight: Sight) -> Self {
        Self { model, base, within, notebook: Notebook::new(sight) }
    }

    pub fn has_met_stale(&self) -> bool {
        !self.notebook.notes().stale.is_empty()
    }

    pub fn into_notes(self) -> Notes {
        std::mem::take(&mut self.notebook.notes())
    }

    fn asker(&self) -> Option<Id> {
        if let Sight::Of(id) = self.notebook.sight { Some(id) } else { None }
    }
}

impl<M: Deref<Target = Model>, B> Inside<M, B> {
    /// The nearest object of this name.
    fn object(&self, name: &str) -> Option<Id> {
        let tree = &self.model.tree;
        let named = |level| tree.any_child(level, name).filter(|&id| Some(id) != self.asker());
        if name == "this" { Some(self.within) } else { tree.outward(self.within).find_map(named) }
    }

    /// Notes the stale parameters that a text seems to read as `C.x`. An evaluation would find only one at a time.
    pub fn note_members_in(&self, text: &str) {
        let tree = &self.model.tree;
        let member = |(first, rest): (&str, &str)| {
            rest.split('.').try_fold(self.object(first)?, |id, name| tree.any_child(id, name))
        };
        let words = text.split(|c: char| !(c.is_alphanumeric() || matches!(c, '_' | '.')));
        let members = words.filter_map(|word| member(word.split_once('.')?));
        let stale =
            members.filter(|&id| tree.is_parameter(id) && matches!(self.model.state(id), State::Stale));
        self.notebook.notes().stale.extend(stale);
    }
}

impl<M: Deref<Target = Model>, B: Deref<Target: Scope>> Scope for Inside<M, B> {
    fn variable(&self, name: &str) -> Option<Value> {
        match self.model.tree.search(self.within, name, self.asker(), |id, name| self.notebook.ask(id, name))
        {
            Some(id) => Some(self.notebook.peek(&self.model, id)),
            None => self.base.variable(name),
        }
    }

    fn last_resort(&self, name: &str) -> Option<Value> {
        let id = self.object(name).filter(|_| self.notebook.sight != Sight::Parameters)?;
        Some(objects::token(&self.model.tree, id))
    }

    fn function(&self, name: &str) -> Option<Arc<Builtin>> {
        self.base.function(name)
    }

    fn names(&self) -> Vec<String> {
        /// A model with a fault in each parameter would otherwise take quadratic time.
        const MOST_SUGGESTIONS: usize = 500;
        let others = self.model.tree.visible(self.within).filter(|&id| Some(id) != self.asker());
        let names = others.take(MOST_SUGGESTIONS).map(|id| self.model.tree[id].name.to_string());
        names.chain(self.base.names()).collect()
    }

    fn state(&self, wanted: TypeId) -> Option<&(dyn Any + Send + Sync)> {
        let states: [&(dyn Any + Send + Sync); 2] = [&*self.model, &self.notebook];
        states.into_iter().find(|state| (**state).type_id() == wanted)
    }

    fn bytes(&self) -> usize {
        self.model.bytes().saturating_add(self.base.bytes())
    }
}
