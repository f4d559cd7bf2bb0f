//! A job bound to the columns of one table.

use std::sync::OnceLock;

use arrow_schema::DataType;
use deferent_core::{Error, Result, Value};
use rustc_hash::FxHashSet;

use crate::cells::{data_type, kernel_type, sample};
use crate::conversion::{complete, for_formulas};
use crate::formula::{Formula, Longs, Names, no_column};
use crate::fused::Fused;
use crate::results::{common_type, without_nulls};
use crate::source::{Column, Conversion};
use crate::{Environment, Job, OnError};

/// Whether each side has types, or is delimited text.
#[derive(Clone, Copy, Default)]
pub struct Ends {
    pub reads_text: bool,
    pub writes_text: bool,
}

/// A slot holds a column, or `iteration`, or a formula's results, in that order.
pub struct Plan<'a> {
    pub env: Environment<'a>,
    pub columns: Vec<Column>,
    /// The slots before the formulas' that some formula reads, each with how to read it.
    pub read: Vec<(usize, Option<Conversion>)>,
    /// The last is the filter, if there is one.
    pub formulas: Vec<Formula>,
    pub fused: Fused,
    /// The slots of the output.
    pub outputs: Vec<usize>,
    /// Each formula's type, from when it is settled. Delimited text settles only those that the user gave.
    pub types: Vec<OnceLock<DataType>>,
    pub writes_text: bool,
    pub on_error: OnError,
    pub seed: u64,
}

impl<'a> Plan<'a> {
    pub fn new(env: Environment<'a>, job: &Job, columns: &[Column], ends: Ends) -> Result<Self> {
        let completed = |column: &Column| complete(column, job.type_of(column.field.name()), ends.reads_text);
        let columns: Vec<Column> = columns.iter().map(completed).collect::<Result<_>>()?;
        let (mut formulas, names, all) = bind(&env, job, &columns)?;
        formulas
            .iter_mut()
            .filter(|_| job.widens_longs)
            .for_each(|formula| formula.longs = Longs::WidenedIfRefused);
        job.types.iter().try_for_each(|(name, _)| slot_of(name, &names).map(drop))?;
        let outputs = job.select.as_ref().map_or(Ok(all), |chosen| selected(chosen, &names))?;
        let read = readings(&columns, &formulas, &outputs)?;
        let mut types = vec![None; columns.len() + 1];
        for (slot, conversion) in &read {
            types[*slot] = kernel_type(&read_type(&columns, *slot, conversion));
        }
        let given = |formula: &Formula| Some(job.type_of(formula.name.as_ref()?)?.data_type());
        Ok(Self {
            fused: Fused::new(&env, &mut formulas, types),
            types: formulas
                .iter()
                .map(|formula| given(formula).map(OnceLock::from).unwrap_or_default())
                .collect(),
            seed: env.host.next_seed(),
            on_error: job.on_error,
            writes_text: ends.writes_text,
            env,
            columns,
            read,
            formulas,
            outputs,
        })
    }

    pub fn iteration_slot(&self) -> usize {
        self.columns.len()
    }

    pub fn first_formula(&self) -> usize {
        self.columns.len() + 1
    }

    /// The type of a formula's column, given the common type of its results in this batch.
    pub fn settle_type(&self, formula: usize, found: impl FnOnce() -> DataType) -> DataType {
        match self.types[formula].get() {
            Some(settled) => settled.clone(),
            None if self.writes_text => without_nulls(found()),
            None => {
                let known = Some(found()).filter(|found| !found.is_null());
                self.types[formula]
                    .get_or_init(|| without_nulls(known.unwrap_or_else(|| self.guess_type(formula))))
                    .clone()
            }
        }
    }

    /// With no result to go by, the formula is tried on made-up rows.
    fn guess_type(&self, formula: usize) -> DataType {
        const TEXTS: [&str; 2] = ["1", "2000-01-01 00:00:00, and some more words"];
        let slot = self.first_formula() + formula;
        let tried = || common_type(TEXTS.iter().map(|text| self.try_out(slot, text)));
        self.fused.type_of(slot).map_or_else(tried, data_type)
    }

    fn try_out(&self, wanted: usize, text: &str) -> Value {
        let mut slots = vec![Value::Nil; self.first_formula()];
        for (slot, conversion) in &self.read {
            slots[*slot] = sample(&read_type(&self.columns, *slot, conversion), text);
        }
        for formula in &self.formulas[..=wanted - self.first_formula()] {
            let mut cx = self.env.context();
            let inputs: Result<Vec<Value>> =
                formula.inputs.iter().map(|&slot| cx.language.adopt(&mut cx, slots[slot].clone())).collect();
            slots.push(inputs.and_then(|mut inputs| formula.run(&mut cx, &mut inputs)).unwrap_or_default());
        }
        slots.swap_remove(wanted)
    }
}

/// The formulas, what each name means after them, and the slots of all the columns that there then are.
fn bind(env: &Environment, job: &Job, columns: &[Column]) -> Result<(Vec<Formula>, Names, Vec<usize>)> {
    let own = columns.iter().enumerate().map(|(slot, column)| (column.field.name().as_str().into(), slot));
    let mut names: Names = [("iteration".into(), columns.len())].into_iter().chain(own).collect();
    let (mut formulas, mut all) = (Vec::new(), (0..columns.len()).collect::<Vec<_>>());
    for (name, source) in &job.formulas {
        let slot = columns.len() + 1 + formulas.len();
        formulas.push(Formula::new(&mut env.context(), Some(name), source, &names)?);
        // A formula takes the place of a column of its name.
        match names
            .insert(name.as_str().into(), slot)
            .and_then(|old| all.iter().position(|&slot| slot == old))
        {
            Some(position) => all[position] = slot,
            None => all.push(slot),
        }
    }
    formulas.extend(
        job.filter
            .as_ref()
            .map(|source| Formula::new(&mut env.context(), None, source, &names))
            .transpose()?,
    );
    Ok((formulas, names, all))
}

fn slot_of(name: &str, names: &Names) -> Result<usize> {
    names.get(name).copied().ok_or_else(|| no_column(name, names.keys()))
}

fn selected(chosen: &[String], names: &Names) -> Result<Vec<usize>> {
    let slots = chosen.iter().map(|name| slot_of(name, names)).collect::<Result<_>>()?;
    let mut seen = FxHashSet::default();
    match chosen.iter().find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::bad_value(format!("the column `{name}` is selected twice"))),
        None => Ok(slots),
    }
}

fn readings(
    columns: &[Column],
    formulas: &[Formula],
    outputs: &[usize],
) -> Result<Vec<(usize, Option<Conversion>)>> {
    let inputs = formulas.iter().flat_map(|formula| &formula.inputs);
    let mut slots: Vec<usize> =
        inputs.chain(outputs.iter().filter(|&&slot| slot == columns.len())).copied().collect();
    slots.retain(|&slot| slot <= columns.len());
    slots.sort_unstable();
    slots.dedup();
    slots
        .into_iter()
        .map(|slot| Ok((slot, columns.get(slot).map(for_formulas).transpose()?.flatten())))
        .collect()
}

fn read_type(columns: &[Column], slot: usize, conversion: &Option<Conversion>) -> DataType {
    let own = || columns.get(slot).map_or(DataType::Int32, |column| column.field.data_type().clone());
    conversion.as_ref().map_or_else(own, |conversion| conversion.to.clone())
}
