//! A model as an expression inside one of its objects sees it.

use std::any::{Any, TypeId};
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deferent_core::{Builtin, Context, Error, Extent, Live, Object, Result, Scope, Value};

use super::objects;
use super::state::{Model, Question, State};
use crate::tree::Id;

/// Who is looking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sight {
    /// An actor, which sees parameters alone.
    Parameters,
    /// A host, which sees objects too.
    Objects,
    /// This parameter, which sees both, but not itself. What it asks is noted.
    Of(Id),
}

/// What one evaluation came across.
#[derive(Default)]
pub struct Notes {
    pub questions: Vec<Question>,
    /// The parameters that must be evaluated first.
    pub stale: Vec<Id>,
    /// A parameter that was read while it was itself being evaluated.
    pub awaited: Option<Id>,
}

/// Reached through the context, so that object tokens can add to it too.
pub struct Notebook {
    notes: Mutex<Notes>,
    sight: Sight,
}

impl Notebook {
    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn ask(&self, id: Id, name: &str) {
        if let Sight::Of(_) = self.sight {
            self.notes().questions.push((id, name.into()));
        }
    }

    /// A parameter's value, or what fails when it is read.
    pub fn peek(&self, model: &Model, id: Id) -> Value {
        match model.state(id) {
            State::Settled(Ok(Some(value))) => return value.clone(),
            State::Stale => self.notes().stale.push(id),
            _ => {}
        }
        Value::object(Absent { id, error: model.lack(id), is_final: model.settled(id).is_some() })
    }
}

/// Stands for a parameter that has no value. That is an error only if it is read.
#[derive(Debug)]
struct Absent {
    id: Id,
    error: Error,
    is_final: bool,
}

impl Object for Absent {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

impl Live for Absent {
    fn read(&self, cx: &mut Context) -> Result<Value> {
        if let Some(notebook) = cx.state::<Notebook>().filter(|_| !self.is_final) {
            notebook.notes().awaited = Some(self.id);
        }
        Err(self.error.clone())
    }
}

/// The model and the host's scope may each be borrowed or owned.
pub struct Inside<M, B> {
    model: M,
    base: B,
    within: Id,
    notebook: Notebook,
}

impl<M, B> Inside<M, B> {
    pub fn new(model: M, base: B, within: Id, sight: Sight) -> Self {
        Self { model, base, within, notebook: Notebook { notes: Mutex::default(), sight } }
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

impl<M: Deref<Target = Model>, B: Deref<Target: Scope>> Scope for Inside<M, B> {
    fn variable(&self, name: &str) -> Option<Value> {
        match self.model.tree.search(self.within, name, self.asker(), |id, name| self.notebook.ask(id, name))
        {
            Some(id) => Some(self.notebook.peek(&self.model, id)),
            None => self.base.variable(name),
        }
    }

    fn last_resort(&self, name: &str) -> Option<Value> {
        let tree = &self.model.tree;
        let named = |level| tree.any_child(level, name).filter(|&id| Some(id) != self.asker());
        let id = if name == "this" { Some(self.within) } else { tree.outward(self.within).find_map(named) };
        Some(objects::token(tree, id.filter(|_| self.notebook.sight != Sight::Parameters)?))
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
