//! The values of a model's parameters, each evaluated when it is needed and again only when it is out of date.
//!
//! Nothing here recurses from one parameter to the next. An attempt that meets a parameter with no value yet is
//! dropped, and made again once that one has settled.

mod edit;
mod evaluate;
mod notebook;
mod objects;
mod scope;
mod settle;
mod state;
mod substitution;

use std::sync::Arc;

use deferent_core::{Context, Host, Limits, Result, Scope, Value, Variables};
use deferent_ptolemy::Ptolemy;

pub use edit::Addition;
pub use state::Model;

use crate::tree::Id;
use notebook::Sight;
use scope::Inside;

/// What evaluating needs besides the model.
pub struct Environment<'a> {
    /// The host's variables and functions, which parameters hide.
    pub base: &'a dyn Scope,
    /// What the host grants.
    pub host: &'a dyn Host,
    /// The bounds on each evaluation.
    pub limits: &'a Limits,
}

impl<'a> Environment<'a> {
    /// The start of an evaluation that sees no parameter.
    pub fn context(&self) -> Context<'a> {
        Context::new(&Ptolemy, self.base, self.host, self.limits)
    }
}

impl Model {
    /// A parameter's value; `None` if its expression is empty, or is in a class that lacks a name for it.
    pub fn outcome(&mut self, env: &Environment, id: Id) -> Result<Option<Value>> {
        self.settle(env, id);
        self.settled(id).cloned().unwrap_or(Ok(None))
    }

    /// As [`Model::outcome`], but it is an error if there is no value.
    pub(crate) fn value(&mut self, env: &Environment, id: Id) -> Result<Value> {
        self.outcome(env, id)?.ok_or_else(|| self.tree().fault(id, self.lack(id)))
    }

    pub(crate) fn find_parameter(&self, within: Id, name: &str) -> Option<Id> {
        self.tree().search(within, name, None, |_, _| ())
    }

    /// Does `work` among the parameters that are seen from inside an object. It may be done more than once.
    pub(crate) fn evaluate_in<T>(
        &mut self,
        env: &Environment,
        within: Id,
        mut work: impl FnMut(&mut Context) -> Result<T>,
    ) -> Result<T> {
        loop {
            let scope = Inside::new(&*self, env.base, within, Sight::Parameters);
            let result = work(&mut Context::new(&Ptolemy, &scope, env.host, env.limits));
            let wanted = scope.into_notes().stale;
            if wanted.is_empty() {
                return result;
            }
            wanted.into_iter().for_each(|id| self.settle(env, id));
        }
    }

    /// The parameters and the objects as they are now, seen from inside an object.
    pub fn into_scope(mut self, env: &Environment, within: Id) -> Result<Arc<dyn Scope + Send + Sync>> {
        self.settle_all(env)?;
        Ok(Arc::new(Inside::new(Box::new(self), Box::new(Variables::default()), within, Sight::Objects)))
    }
}
