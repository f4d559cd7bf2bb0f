//! What an evaluation asks of a model, and which parameters it finds without a value.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use deferent_core::{Context, Error, Extent, Live, Object, Result, Value};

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
    pub sight: Sight,
}

impl Notebook {
    pub fn new(sight: Sight) -> Self {
        Self { notes: Mutex::default(), sight }
    }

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
