//! What is to be done to a table, and what came of it.

use deferent_core::{Context, Error, Host, Language, Limits, Variables};

use crate::ColumnType;

/// Formulas and a filter, as text.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// Each name with its expression. A later one sees the earlier ones.
    pub formulas: Vec<(String, String)>,
    /// The condition for keeping a row. It sees all the formulas.
    pub filter: Option<String>,
    /// The columns of the output; unless given, all.
    pub select: Option<Vec<String>>,
    /// The types that the user gives to columns and to formulas.
    pub types: Vec<(String, ColumnType)>,
    /// Whether a formula that cannot take its longs sees them as doubles.
    pub widens_longs: bool,
    /// What a failing row does.
    pub on_error: OnError,
    /// How many threads work; 0 is one for each core.
    pub threads: usize,
}

impl Job {
    pub(crate) fn type_of(&self, name: &str) -> Option<ColumnType> {
        self.types.iter().rfind(|(known, _)| known == name).map(|&(_, ty)| ty)
    }
}

/// What a failing row does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OnError {
    /// It ends the run.
    #[default]
    Stop,
    /// What failed is null.
    Nil,
    /// It is left out.
    Skip,
}

/// What formulas are evaluated in.
#[derive(Clone, Copy)]
pub struct Environment<'a> {
    /// Their language.
    pub language: &'static dyn Language,
    /// The constants and the functions.
    pub variables: &'a Variables,
    /// What the host grants.
    pub host: &'a dyn Host,
    /// The bounds on one formula for one row.
    pub limits: &'a Limits,
}

impl<'a> Environment<'a> {
    pub(crate) fn context(&self) -> Context<'a> {
        Context::new(self.language, self.variables, self.host, self.limits)
    }
}

/// What a run did.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The rows that were read.
    pub rows_in: u64,
    /// The rows that were written.
    pub rows_out: u64,
    /// The rows that failed.
    pub failed: u64,
    /// The error of the first of those.
    pub first_failure: Option<Error>,
    /// The language's warnings.
    pub warned: u64,
    /// The first few of those.
    pub warnings: Vec<Error>,
    /// The results that the evaluator gave, and not the kernel.
    pub evaluated: u64,
    /// The cells that were marked as text for spreadsheets.
    pub guarded: u64,
}

impl Summary {
    pub(crate) const MOST_WARNINGS: usize = 10;

    pub(crate) fn add(&mut self, later: Self) {
        self.rows_in += later.rows_in;
        self.rows_out += later.rows_out;
        self.failed += later.failed;
        self.warned += later.warned;
        self.evaluated += later.evaluated;
        self.first_failure = self.first_failure.take().or(later.first_failure);
        self.warnings.extend(later.warnings);
        self.warnings.truncate(Self::MOST_WARNINGS);
    }
}
