//! The formulas' results: from the kernel where it can, and from the evaluator for the rest.

use deferent_core::{Context, Error, ErrorKind, Result, Value, excerpt};

use super::Work;
use crate::Summary;
use crate::cells::Cells;
use crate::formula::Formula;

impl Work<'_> {
    pub(super) fn compute(&mut self) -> Result<()> {
        let (plan, rows) = (self.plan, self.len());
        let given_up = plan.fused.run(&plan.env, &plan.formulas, &mut self.slots, rows);
        for (slot, formula) in (plan.first_formula()..).zip(&plan.formulas) {
            let is_fused = plan.fused.type_of(slot).is_some();
            if !is_fused {
                self.slots[slot] = Cells::Values(vec![Value::Nil; rows]);
            }
            self.inherit_failures(slot, formula);
            let nils: Vec<Option<Value>> = formula
                .inputs
                .iter()
                .map(|&input| plan.env.language.nil_like(&self.slots[input].sample()))
                .collect();
            let (some, all) = if is_fused { (&given_up[..], 0..0) } else { (&[][..], 0..rows) };
            for row in some.iter().copied().chain(all) {
                if !self.failures[slot].contains_key(&row) {
                    self.evaluate(slot, formula, &nils, row)?;
                }
            }
        }
        Ok(())
    }

    fn inherit_failures(&mut self, slot: usize, formula: &Formula) {
        for &input in &formula.inputs {
            for (row, error) in self.failures[input].clone() {
                self.slots[slot].set(row, Value::Nil);
                let error = if input < self.plan.first_formula() { formula.blame(error) } else { error };
                self.failures[slot].entry(row).or_insert(error);
            }
        }
    }

    /// `nils` has what stands for a null in each input, if the language has anything.
    fn evaluate(&mut self, slot: usize, formula: &Formula, nils: &[Option<Value>], row: usize) -> Result<()> {
        let mut cx = self.plan.env.context();
        cx.seed_row(self.plan.seed.wrapping_add(slot as u64), self.start.row + row as u64);
        let result = self.result(&mut cx, formula, nils, row);
        self.summary.evaluated += 1;
        for warning in cx.take_warnings() {
            self.summary.warned += 1;
            if self.summary.warnings.len() < Summary::MOST_WARNINGS {
                self.summary.warnings.push(self.locate(row, self.explain(formula, row, warning)));
            }
        }
        let value = match result {
            Ok(value) => value,
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                let error = self.explain(formula, row, error);
                self.failures[slot].insert(row, error);
                Value::Nil
            }
        };
        // An Arrow array of strings holds less than 2 GiB.
        self.bytes = self.bytes.saturating_add(value.extent().bytes);
        if self.bytes > cx.limits.memory.min(1 << 28) {
            return Err(self.locate(row, formula.blame(cx.out_of_memory())));
        }
        self.slots[slot].set(row, value);
        if row.is_multiple_of(64) { cx.check_time() } else { Ok(()) }
    }

    fn result(
        &self,
        cx: &mut Context,
        formula: &Formula,
        nils: &[Option<Value>],
        row: usize,
    ) -> Result<Value> {
        let mut inputs = Vec::with_capacity(nils.len());
        for (&slot, nil) in formula.inputs.iter().zip(nils) {
            inputs.push(match (self.slots[slot].get(row), nil) {
                (Value::Nil, Some(nil)) => nil.clone(),
                (Value::Nil, None) => return Ok(Value::Nil),
                (value, _) => cx.admit(value).and_then(|value| cx.language.adopt(cx, value))?,
            });
        }
        match formula.run(cx, &mut inputs)? {
            value if formula.name.is_some() || value.is_nil() || matches!(value, Value::Bool(_)) => Ok(value),
            condition => cx.language.truth(&condition).map(Value::from),
        }
    }

    /// Adds the formula and its cells to an error, and the way out where that is known.
    fn explain(&self, formula: &Formula, row: usize, error: Error) -> Error {
        let cells = || {
            formula
                .code
                .inputs
                .iter()
                .zip(&formula.inputs)
                .map(|(name, &slot)| (name, slot, self.slots[slot].get(row)))
        };
        let shown = cells().take(8).map(|(name, _, value)| {
            let mut text = String::new();
            if value.is_nil() {
                text.push_str("empty")
            } else {
                self.plan.env.language.print(&value, &mut text)
            }
            format!("{name} is {}", excerpt(&text))
        });
        let advice = cells().filter(|_| error.kind() == ErrorKind::Type).find_map(|(name, slot, value)| {
            let column = self.plan.columns.get(slot).map(|column| column.field.name());
            match value {
                _ if value.is_nil() => Some(format!(
                    "`{name}.isNil()` tests for an empty cell, and `--on-error` goes on past a failing row"
                )),
                Value::Long(_) => Some(format!("`--type {}=double` reads that column as doubles", column?)),
                Value::Double(_)
                    if error.message().contains("long")
                        && !cells().any(|(.., other)| matches!(other, Value::Long(_))) =>
                {
                    Some(format!("`--type {}=long` reads that column as longs", column?))
                }
                _ => None,
            }
        });
        let shown = Some(shown.collect::<Vec<_>>().join(", ")).filter(|shown| !shown.is_empty());
        shown.into_iter().chain(advice).fold(formula.blame(error), Error::with_help)
    }
}
