//! Formulas over the rows of a table. This needs the feature `table`; for files, `table-files`.
//!
//! ```
//! use std::sync::Arc;
//! use deferent::table::{Formulas, arrow_array::{ArrayRef, Float64Array, RecordBatch}};
//!
//! let price: ArrayRef = Arc::new(Float64Array::from(vec![Some(2.5), None, Some(40.0)]));
//! let sales = RecordBatch::try_from_iter([("price", price)]).unwrap();
//! let formulas = Formulas::new(&deferent::Engine::new()).with("gross", "price * 1.25").filter("gross != 50");
//! let gross = formulas.apply(&sales)?.column(1).clone();
//! assert_eq!(*gross, Float64Array::from(vec![Some(3.125), None]));
//! # Ok::<(), deferent::Error>(())
//! ```

#[cfg(feature = "table-files")]
mod files;
#[cfg(feature = "table-files")]
mod patient;

use std::str::FromStr;

use arrow_array::{RecordBatch, RecordBatchIterator, RecordBatchReader};
use arrow_schema::SchemaRef;
use deferent_table::{self as inner, Environment, Job};
#[cfg(feature = "table-files")]
pub use files::{Format, Input, Output};
/// The release of Arrow whose types this module takes and gives.
pub use {arrow_array, arrow_schema};

use crate::error::named;
use crate::world::World;
use crate::{Engine, Error, Result};

/// Named formulas and a filter, to run over rows in one pass.
///
/// Each column is a variable, and `col("Unit Price")` reaches any name. `iteration` counts rows from 1. In Ptolemy
/// a null is nil; in the other languages a formula that names a null gives null. The limits hold for each result by itself.
#[derive(Clone, Debug)]
pub struct Formulas {
    world: World,
    job: Job,
    types_ahead: bool,
}

/// Building. Faults in the text show when the formulas meet a table.
impl Formulas {
    /// No formula yet. They will see the engine's variables and functions as they are now.
    pub fn new(engine: &Engine) -> Self {
        Self { world: engine.world.clone(), job: Job::default(), types_ahead: false }
    }

    /// Adds a formula, which later ones see. It replaces a column of its name.
    #[must_use]
    pub fn with(mut self, name: &str, expression: &str) -> Self {
        self.job.formulas.push((name.to_owned(), expression.to_owned()));
        self
    }

    /// Keeps only the rows where this holds. It sees all the formulas, and a row that it drops cannot fail.
    /// It replaces any earlier filter.
    #[must_use]
    pub fn filter(mut self, condition: &str) -> Self {
        self.job.filter = Some(condition.to_owned());
        self
    }

    /// Gives only these columns, in this order.
    #[must_use]
    pub fn select(mut self, names: &[impl AsRef<str>]) -> Self {
        self.job.select = Some(names.iter().map(|name| name.as_ref().to_owned()).collect());
        self
    }

    /// Gives a column, or a formula's results, a type.
    #[must_use]
    pub fn with_type(mut self, name: &str, ty: ColumnType) -> Self {
        self.job.types.push((name.to_owned(), ty.inner()));
        self
    }

    /// Makes the output's schema that of [`Formulas::schema`], so that all parts of a table agree. Otherwise
    /// the first rows tell the type of a formula that is not numeric.
    #[must_use]
    pub fn with_types_ahead(self) -> Self {
        Self { types_ahead: true, ..self }
    }

    /// Where the language refuses to mix longs with doubles, has that formula see its longs as doubles.
    /// A long that no double equals is then a failing row.
    #[must_use]
    pub fn with_longs_as_doubles(mut self) -> Self {
        self.job.widens_longs = true;
        self
    }

    /// Says what a failing row does.
    #[must_use]
    pub fn on_error(mut self, choice: OnError) -> Self {
        self.job.on_error = match choice {
            OnError::Stop => inner::OnError::Stop,
            OnError::Nil => inner::OnError::Nil,
            OnError::Skip => inner::OnError::Skip,
        };
        self
    }

    /// Sets how many threads work. The default, 0, is one for each core. The results do not depend on it.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.job.threads = threads;
        self
    }
}

/// Running
impl Formulas {
    /// The output for one batch.
    pub fn apply(&self, batch: &RecordBatch) -> Result<RecordBatch> {
        let mut parts = Vec::new();
        self.apply_all(RecordBatchIterator::new([Ok(batch.clone())], batch.schema()), |part| {
            parts.push(part)
        })?;
        inner::concatenate(&parts).map_err(Error::in_file)
    }

    /// Gives `write` the output for a stream of batches, in order and at least once. Columns that pass through
    /// are not copied, unless rows are dropped.
    pub fn apply_all(
        &self,
        batches: impl RecordBatchReader + Send,
        write: impl FnMut(RecordBatch) + Send,
    ) -> Result<Summary> {
        self.conclude(inner::apply(self.environment(), &self.job, batches, self.types_ahead, write))
    }

    /// The schema of the output, worked out with no rows. A formula that is not numeric is tried on made-up ones.
    pub fn schema(&self, input: &SchemaRef) -> Result<SchemaRef> {
        inner::output_schema(self.environment(), &self.job, input).map_err(Error::in_file)
    }

    fn environment(&self) -> Environment<'_> {
        let World { language, variables, grants, limits, .. } = &self.world;
        Environment { language: language.rules(), variables, host: grants, limits: &limits.0 }
    }

    fn conclude(&self, outcome: deferent_core::Result<inner::Summary>) -> Result<Summary> {
        let mut summary = outcome.map_err(Error::in_file)?;
        self.world.conclude("", std::mem::take(&mut summary.warnings), Ok(Summary(summary)))
    }
}

/// A type for a column. It parses from its name in small letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnType {
    /// A 64-bit floating-point number.
    Double,
    /// A 64-bit integer.
    Long,
    /// A 32-bit integer.
    Int,
    /// True or false.
    Boolean,
    /// Text.
    String,
}

impl ColumnType {
    fn inner(self) -> inner::ColumnType {
        match self {
            Self::Double => inner::ColumnType::Double,
            Self::Long => inner::ColumnType::Long,
            Self::Int => inner::ColumnType::Int,
            Self::Boolean => inner::ColumnType::Boolean,
            Self::String => inner::ColumnType::String,
        }
    }
}

impl FromStr for ColumnType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [Self::Double, Self::Long, Self::Int, Self::Boolean, Self::String];
        named("type", name, all.map(|ty| (ty.inner().name(), ty)))
    }
}

/// What a failing row does. It parses from its name in small letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OnError {
    /// It ends the run with its error.
    #[default]
    Stop,
    /// What failed is null.
    Nil,
    /// It is left out.
    Skip,
}

impl FromStr for OnError {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        named("choice", name, [("stop", Self::Stop), ("nil", Self::Nil), ("skip", Self::Skip)])
    }
}

/// What a run did.
#[derive(Clone, Debug)]
pub struct Summary(inner::Summary);

impl Summary {
    /// The rows that were read.
    pub fn rows_in(&self) -> u64 {
        self.0.rows_in
    }

    /// The rows that were written.
    pub fn rows_out(&self) -> u64 {
        self.0.rows_out
    }

    /// The rows that failed, under [`OnError::Nil`] or [`OnError::Skip`].
    pub fn failed(&self) -> u64 {
        self.0.failed
    }

    /// The error of the first row that failed.
    pub fn first_failure(&self) -> Option<Error> {
        self.0.first_failure.clone().map(Error::in_file)
    }

    /// The language's warnings. [`Engine::on_warning`] hears the first ten.
    pub fn warnings(&self) -> u64 {
        self.0.warned
    }

    /// The results that took the slow path: the evaluator, and not the kernel.
    pub fn evaluated(&self) -> u64 {
        self.0.evaluated
    }

    /// The CSV cells that got a `'` in front, so that a spreadsheet does not run them.
    pub fn guarded(&self) -> u64 {
        self.0.guarded
    }
}
