//! A plan at work on one batch of rows.

mod evaluate;
mod output;

use std::collections::BTreeMap;
use std::sync::Arc;

use arrow_array::{ArrayRef, Int32Array, RecordBatch};
use deferent_core::{Error, Result, Source};

use crate::Summary;
use crate::cells::Cells;
use crate::plan::Plan;
use crate::source::Rows;

/// Where a batch starts in its input.
#[derive(Clone, Copy, Debug)]
pub struct Start<'a> {
    /// What the input is called, if it is a file or a stream.
    pub file: Option<&'a str>,
    /// How many rows come before.
    pub row: u64,
    /// How many lines come before.
    pub line: u64,
}

/// For each row that failed, why.
type Failures = BTreeMap<usize, Error>;

struct Work<'a> {
    plan: &'a Plan<'a>,
    rows: &'a Rows,
    start: Start<'a>,
    slots: Vec<Cells>,
    /// Those of each slot. A formula has those of its inputs too.
    failures: Vec<Failures>,
    /// What the evaluator's results take.
    bytes: usize,
    summary: Summary,
}

/// Gives the rows of the output, and what happened to the others.
pub fn run(plan: &Plan, rows: &Rows, start: Start) -> Result<(RecordBatch, Summary)> {
    let count = plan.first_formula() + plan.formulas.len();
    let mut work = Work {
        plan,
        rows,
        start,
        slots: (0..count).map(|_| Cells::Unread).collect(),
        failures: vec![Failures::new(); count],
        bytes: 0,
        summary: Summary { rows_in: rows.batch.num_rows() as u64, ..Summary::default() },
    };
    work.read()?;
    work.compute()?;
    let batch = work.output()?;
    Ok((batch, work.summary))
}

impl Work<'_> {
    fn len(&self) -> usize {
        self.rows.batch.num_rows()
    }

    fn read(&mut self) -> Result<()> {
        for (slot, conversion) in &self.plan.read {
            let array = if *slot == self.plan.iteration_slot() {
                self.iterations()?
            } else {
                self.rows.batch.column(*slot).clone()
            };
            let (array, faults) = conversion
                .as_ref()
                .map_or((array.clone(), Vec::new()), |conversion| (conversion.apply)(&array));
            self.slots[*slot] = Cells::Arrow(array);
            self.failures[*slot] = faults.into_iter().map(|fault| (fault.row, fault.error)).collect();
        }
        Ok(())
    }

    fn iterations(&self) -> Result<ArrayRef> {
        let last = i32::try_from(self.start.row + self.len() as u64).map_err(|_| {
            Error::bad_value("`iteration` is an int, and the table has more rows than that can count")
        })?;
        Ok(Arc::new(Int32Array::from_iter_values((last - self.len() as i32..last).map(|before| before + 1))))
    }

    /// Gives an error the line of its row, or else the row's number.
    fn locate(&self, row: usize, error: Error) -> Error {
        match self.start.file.zip(self.rows.lines.get(row)) {
            Some((file, &before)) => {
                let first_line = (self.start.line + u64::from(before) + 1) as usize;
                let source = Source { file: file.to_owned(), text: String::new(), first_line };
                error.in_context(format_args!("line {first_line}")).within(&Arc::new(source))
            }
            None => {
                let file = self.start.file.map(|file| format!(" of {file}")).unwrap_or_default();
                error.in_context(format_args!("row {}{file}", self.start.row + row as u64 + 1))
            }
        }
    }
}
