//! A language's view of an engine, for statements that change it.

use std::sync::Arc;

use super::context::Budget;
use crate::{Context, Error, Host, Label, Language, Limits, Result, Value, Variables};

/// The variables, open to change between evaluations. Those share one budget of steps and time, since a statement
/// or a file may hold any number of them.
pub struct Session<'a> {
    language: &'static dyn Language,
    variables: &'a mut Arc<Variables>,
    host: &'a dyn Host,
    limits: &'a Limits,
    budget: Budget,
    /// The warnings of the evaluations so far.
    pub warnings: Vec<Error>,
}

impl<'a> Session<'a> {
    /// A session on `variables`, which are copied before they are changed if anything else holds them.
    pub fn new(
        language: &'static dyn Language,
        variables: &'a mut Arc<Variables>,
        host: &'a dyn Host,
        limits: &'a Limits,
    ) -> Self {
        Self { language, variables, host, limits, budget: Budget::whole(limits), warnings: Vec::new() }
    }

    /// The variables, to change.
    pub fn variables(&mut self) -> &mut Variables {
        Arc::make_mut(self.variables)
    }

    /// Sets a variable to a statement's result, and gives that. A result that is too large sets nothing.
    pub fn assign(&mut self, name: Label, result: Value) -> Result<Value> {
        self.limits.check_output(&result)?;
        self.variables().set(name, result.clone());
        Ok(result)
    }

    /// Runs one evaluation among the variables as they are now.
    pub fn evaluate<T>(&mut self, work: impl FnOnce(&mut Context) -> T) -> T {
        let mut cx = Context::within(self.budget, self.language, &**self.variables, self.host, self.limits);
        let result = work(&mut cx);
        self.budget = cx.budget();
        self.warnings.append(&mut cx.take_warnings());
        result
    }

    /// Runs `work`, and undoes its changes to the variables if it fails.
    pub fn all_or_nothing<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        const STEPS_PER_VARIABLE: usize = 16;
        let copied = self.variables.iter().len();
        self.evaluate(|cx| cx.charge(copied * STEPS_PER_VARIABLE))?;
        let before = self.variables.clone();
        work(self).inspect_err(|_| *self.variables = before)
    }
}
