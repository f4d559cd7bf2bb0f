//! The columns of the output, and which rows it has.

use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, RecordBatch, RecordBatchOptions};
use arrow_buffer::BooleanBuffer;
use arrow_schema::{DataType, Field, FieldRef, Schema};
use arrow_select::filter::filter_record_batch;
use deferent_core::{Elements, Error, Result, Value, excerpt};

use super::{Failures, Work};
use crate::OnError;
use crate::cells::{Cells, data_type};
use crate::results::{build, common_type, fits, of_numbers};

impl Work<'_> {
    pub(super) fn output(&mut self) -> Result<RecordBatch> {
        let plan = self.plan;
        let mut keeps = self.verdicts();
        let mut failures: Vec<Failures> = self.failures.drain(plan.first_formula()..).collect();
        // A row that the filter drops has not failed, unless the filter itself has.
        let of_filter = failures.pop_if(|_| keeps.is_some());
        let mut unfit = Failures::new();
        let (fields, arrays): (Vec<FieldRef>, _) =
            plan.outputs.iter().map(|&slot| self.column(slot, &mut unfit)).unzip();
        let of_kept_rows = failures
            .into_iter()
            .chain([unfit])
            .flatten()
            .filter(|&(row, _)| keeps.as_ref().is_none_or(|keeps| keeps[row]));
        let malformed = self.rows.faults.iter().map(|fault| (fault.row, fault.error.clone()));
        let mut failed = Failures::new();
        for (row, error) in malformed.chain(of_kept_rows).chain(of_filter.into_iter().flatten()) {
            failed.entry(row).or_insert(error);
        }
        self.count(&failed)?;
        for &row in failed.keys().filter(|_| plan.on_error == OnError::Skip) {
            keeps.get_or_insert_with(|| vec![true; self.len()])[row] = false;
        }
        let options = RecordBatchOptions::new().with_row_count(Some(self.len()));
        let batch = RecordBatch::try_new_with_options(Arc::new(Schema::new(fields)), arrays, &options)
            .and_then(|batch| match keeps {
                Some(keeps) => filter_record_batch(
                    &batch,
                    &BooleanArray::new(BooleanBuffer::collect_bool(keeps.len(), |row| keeps[row]), None),
                ),
                None => Ok(batch),
            });
        let batch =
            batch.map_err(|error| Error::bad_value(format!("cannot put the columns together: {error}")))?;
        self.summary.rows_out = batch.num_rows() as u64;
        Ok(batch)
    }

    /// For each row, whether the filter holds, if there is one.
    fn verdicts(&mut self) -> Option<Vec<bool>> {
        self.plan.formulas.last().filter(|formula| formula.name.is_none())?;
        Some(match self.slots.pop()? {
            Cells::Numbers(Elements::Bool(mut holds), is_nil) => {
                holds.iter_mut().zip(is_nil).for_each(|(holds, is_nil)| *holds &= !is_nil);
                holds
            }
            cells => (0..self.len()).map(|row| matches!(cells.get(row), Value::Bool(true))).collect(),
        })
    }

    fn count(&mut self, failed: &Failures) -> Result<()> {
        let first = failed.first_key_value().map(|(&row, error)| self.locate(row, error.clone()));
        self.summary.failed = failed.len() as u64;
        match first {
            Some(error) if self.plan.on_error == OnError::Stop => return Err(error),
            first => self.summary.first_failure = first,
        }
        Ok(())
    }

    /// The cells that do not fit the column's type are null, and are added to `unfit`.
    fn column(&mut self, slot: usize, unfit: &mut Failures) -> (FieldRef, ArrayRef) {
        let plan = self.plan;
        if let Some(column) = plan.columns.get(slot) {
            let array = self.rows.batch.column(slot);
            let Some(conversion) = (if plan.writes_text { &column.text } else { &column.typed }) else {
                return (column.field.clone(), array.clone());
            };
            let (array, faults) = (conversion.apply)(array);
            unfit.extend(faults.into_iter().map(|fault| (fault.row, fault.error)));
            return (Arc::new(Field::new(column.field.name(), array.data_type().clone(), true)), array);
        }
        let (name, array) = match std::mem::take(&mut self.slots[slot]) {
            Cells::Arrow(iterations) => ("iteration", iterations),
            results => {
                let formula = slot - plan.first_formula();
                (
                    plan.formulas[formula].name.as_deref().unwrap_or_default(),
                    self.results(formula, results, unfit),
                )
            }
        };
        (Arc::new(Field::new(name, array.data_type().clone(), true)), array)
    }

    fn results(&self, formula: usize, cells: Cells, unfit: &mut Failures) -> ArrayRef {
        let (plan, language) = (self.plan, self.plan.env.language);
        let values = || (0..self.len()).map(|row| cells.get(row));
        let of_kernel = plan
            .fused
            .type_of(plan.first_formula() + formula)
            .filter(|_| matches!(cells, Cells::Numbers(..)))
            .map(data_type);
        let ty = plan.settle_type(formula, || of_kernel.clone().unwrap_or_else(|| self.type_for(values())));
        if of_kernel.as_ref() == Some(&ty)
            && let Cells::Numbers(numbers, is_nil) = cells
        {
            return of_numbers(numbers, &is_nil);
        }
        let mut values: Vec<Value> = values().collect();
        for (row, value) in values.iter_mut().enumerate().filter(|(_, value)| !fits(value, &ty)) {
            let (formula, mut text) = (&plan.formulas[formula], String::new());
            language.print(&value.take(), &mut text);
            let error = Error::wrong_type(format!(
                "the result {} does not fit its column, whose type is {ty}",
                excerpt(&text)
            ));
            let advice = format!(
                "`--type {}=...` gives the column a type, and string holds anything",
                formula.name.as_deref().unwrap_or_default()
            );
            unfit.insert(row, formula.blame(error).with_help(advice));
        }
        build(language, &values, &ty)
    }

    /// Delimited text has what is nested as the language prints it.
    fn type_for(&self, values: impl Iterator<Item = Value> + Clone) -> DataType {
        let ty = common_type(values.clone());
        let is_exact = || values.clone().all(|value| fits(&value, &ty));
        if self.plan.writes_text && (ty.is_nested() || !is_exact()) { DataType::Utf8 } else { ty }
    }
}
