//! What an engine and its programs evaluate in: the language, the variables, the limits and the grants.

use std::sync::Arc;

use deferent_core::{self as core, Context, Session, Variables};

use crate::grants::Grants;
use crate::{Error, ErrorKind, Language, Limits};

type WarningHandler = dyn Fn(Error) + Send + Sync;

#[derive(Clone)]
pub(crate) struct World {
    pub language: Language,
    /// Shared with programs, and copied when the engine changes it.
    pub variables: Arc<Variables>,
    pub limits: Limits,
    pub grants: Grants,
    pub on_warning: Option<Arc<WarningHandler>>,
}

impl World {
    pub fn new(language: Language) -> Self {
        let mut variables = Variables::default();
        language.rules().prepare(&mut variables);
        Self {
            language,
            variables: Arc::new(variables),
            limits: Limits::default(),
            grants: Grants::new(),
            on_warning: None,
        }
    }

    /// Refuses `features` that only the language `owner` has.
    pub fn require(&self, owner: Language, features: &str) -> Result<(), Error> {
        if self.language == owner {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Type,
            format!("{features} belong to {owner}, and {} has none", self.language),
        ))
    }

    /// The start of one evaluation, whose warnings nobody will hear.
    pub fn context(&self) -> Context<'_> {
        Context::new(self.language.rules(), &*self.variables, &self.grants, &self.limits.0)
    }

    /// Runs one evaluation of `source`, and tells the host of its warnings.
    pub fn evaluate<T>(
        &self,
        source: &str,
        work: impl FnOnce(&mut Context) -> core::Result<T>,
    ) -> Result<T, Error> {
        let mut cx = self.context();
        let result = work(&mut cx);
        self.conclude(source, cx.take_warnings(), result)
    }

    /// As [`World::evaluate`], for work that may change the variables.
    pub fn change<T>(
        &mut self,
        source: &str,
        work: impl FnOnce(&mut Session) -> core::Result<T>,
    ) -> Result<T, Error> {
        let mut session =
            Session::new(self.language.rules(), &mut self.variables, &self.grants, &self.limits.0);
        let (result, warnings) = (work(&mut session), session.warnings);
        self.conclude(source, warnings, result)
    }

    /// As [`World::change`], with leave to read the one file that the host names.
    pub fn with_file<T>(
        &mut self,
        path: &std::path::Path,
        work: impl FnOnce(&mut Session) -> core::Result<T>,
    ) -> Result<T, Error> {
        self.grants.named_file = Some(path.to_owned());
        let result = self.change("", work);
        self.grants.named_file = None;
        result
    }

    /// A result as the host gets it, unless it is too large to print.
    #[inline]
    pub fn hand_over(&self, result: core::Value) -> Result<crate::Value, Error> {
        self.limits.0.check_output(&result).map_err(Error::unplaced)?;
        Ok(crate::Value::new(result, self.language))
    }

    /// Tells the host of the warnings, and gives an error its source.
    pub fn conclude<T>(
        &self,
        source: &str,
        warnings: Vec<core::Error>,
        result: core::Result<T>,
    ) -> Result<T, Error> {
        let explained =
            |fault| Error::in_source(core::advice::explain(self.language.rules(), fault, source), source);
        if let Some(handler) = &self.on_warning {
            warnings
                .into_iter()
                .take(core::MOST_WARNINGS)
                .for_each(|warning| handler(explained(warning).into_warning()));
        }
        result.map_err(explained)
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("World")
            .field("language", &self.language)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
