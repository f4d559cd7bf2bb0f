//! A language's view of an engine, for statements that change it.

use std::sync::Arc;

use crate::{Context, Error, Host, Language, Limits, Result, Variables};

/// The variables, open to change between evaluations.
pub struct Session<'a> {
    language: &'static dyn Language,
    variables: &'a mut Arc<Variables>,
    host: &'a dyn Host,
    limits: &'a Limits,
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
        Self { language, variables, host, limits, warnings: Vec::new() }
    }

    /// The variables, to change.
    pub fn variables(&mut self) -> &mut Variables {
        Arc::make_mut(self.variables)
    }

    /// Runs one evaluation among the variables as they are now.
    pub fn evaluate<T>(&mut self, work: impl FnOnce(&mut Context) -> T) -> T {
        let mut cx = Context::new(self.language, &**self.variables, self.host, self.limits);
        let result = work(&mut cx);
        self.warnings.append(&mut cx.take_warnings());
        result
    }

    /// Runs `work`, and undoes its changes to the variables if it fails.
    pub fn all_or_nothing<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.variables.clone();
        work(self).inspect_err(|_| *self.variables = before)
    }
}
