//! Formulas over record batches that the host has.

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{Schema, SchemaRef};
use deferent_core::{Error, ErrorKind, Result};

use crate::batch::{self, Start};
use crate::plan::{Ends, Plan};
use crate::source::{Column, Piece, Rows, Source};
use crate::{Environment, Job, Summary, pipeline};

/// Enough rows that a turn costs nothing, and few enough that threads share a table evenly.
const ROWS_PER_PIECE: usize = 1 << 16;

/// Gives `write` the output, a batch at a time and at least once. Columns that pass through are not copied.
/// With `types_ahead`, the schema is that of [`output_schema`], whatever the rows hold.
pub fn apply(
    env: Environment,
    job: &Job,
    batches: impl RecordBatchReader + Send,
    types_ahead: bool,
    mut write: impl FnMut(RecordBatch) + Send,
) -> Result<Summary> {
    let schema = batches.schema();
    let plan = Plan::new(env, job, &columns(&schema), Ends::default())?;
    if types_ahead {
        settle(&plan, &schema)?;
    }
    let mut source = Batches { columns: columns(&schema), batches, rest: RecordBatch::new_empty(schema) };
    pipeline::run(&plan, &mut source, None, job.threads, Ok, |batch, _| {
        write(batch);
        Ok(())
    })
}

/// The schema of the output, worked out with no rows.
pub fn output_schema(env: Environment, job: &Job, schema: &SchemaRef) -> Result<SchemaRef> {
    settle(&Plan::new(env, job, &columns(schema), Ends::default())?, schema)
}

fn settle(plan: &Plan, schema: &SchemaRef) -> Result<SchemaRef> {
    let none = Rows::of(RecordBatch::new_empty(schema.clone()));
    Ok(batch::run(plan, &none, Start { file: None, row: 0, line: 0 })?.0.schema())
}

fn columns(schema: &Schema) -> Vec<Column> {
    schema.fields().iter().cloned().map(Column::of).collect()
}

struct Batches<R> {
    columns: Vec<Column>,
    batches: R,
    rest: RecordBatch,
}

impl<R: RecordBatchReader + Send> Source for Batches<R> {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn next(&mut self) -> Result<Option<Piece>> {
        while self.rest.num_rows() == 0 {
            let Some(batch) = self.batches.next() else { return Ok(None) };
            self.rest = batch
                .map_err(|error| Error::new(ErrorKind::Io, format!("cannot read the table: {error}")))?;
            let types = self.columns.iter().map(|column| column.field.data_type());
            if !self.rest.columns().iter().map(|array| array.data_type()).eq(types) {
                return Err(Error::wrong_type("a batch does not have the schema of its table"));
            }
        }
        let rows = self.rest.num_rows().min(ROWS_PER_PIECE);
        let piece = self.rest.slice(0, rows);
        self.rest = self.rest.slice(rows, self.rest.num_rows() - rows);
        Ok(Some(Box::new(|| Ok(Rows::of(piece)))))
    }
}

/// The batches of one output as one.
pub fn concatenate(parts: &[RecordBatch]) -> Result<RecordBatch> {
    match parts {
        [only] => Ok(only.clone()),
        _ => arrow_select::concat::concat_batches(&parts[0].schema(), parts)
            .map_err(|error| Error::bad_value(format!("the output does not fit one batch: {error}"))),
    }
}
