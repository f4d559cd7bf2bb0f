//! The state of one evaluation: what it may reach, and what is left of its limits.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use crate::formats::text;
use crate::limits::{Totals, exceeded};
use crate::{BinaryOp, Error, Host, Label, Language, Limits, Result, Scope, Span, Step, Value, with_stack};

/// The bytes that one step may read or write.
const BYTES_PER_STEP: u64 = 8;
/// The steps between two looks at the clock and at the host.
const STEPS_PER_SLICE: u64 = 1 << 16;
/// For one evaluation, one statement or one load.
pub const MOST_WARNINGS: usize = 100;
/// The pairs of letters that may be compared to find what misspelt names meant. A file may have any number of those.
const MOST_COMPARISONS: usize = 100_000_000;

/// The state of one evaluation. Built-ins use it to charge for their work and to reach the host.
pub struct Context<'a> {
    /// The language being evaluated.
    pub language: &'static dyn Language,
    /// The variables and the host's functions.
    pub scope: &'a dyn Scope,
    /// What the host grants.
    pub host: &'a dyn Host,
    /// The bounds on this evaluation.
    pub limits: &'a Limits,
    /// While an expression is traced: the value of each of its parts so far.
    pub(crate) trace: Option<Vec<(Span, Value)>>,
    pub(crate) arguments: Arguments,
    pub(crate) has_usual_numbers: bool,
    progress: Progress,
}

/// The arguments of the frame that called a built-in which evaluates text. That text sees them as variables.
#[derive(Debug, Default)]
pub(crate) struct Arguments {
    pub values: FxHashMap<Label, Value>,
    /// A function value has let go of the variables that it was defined among.
    pub hides_variables: bool,
}

/// The steps and the time that some work has left.
#[derive(Clone, Copy, Default)]
pub struct Budget {
    /// What is left of this slice of steps.
    steps_left: u64,
    steps_in_reserve: u64,
    /// When the work began, if it has a time limit.
    started: Option<Instant>,
    comparisons_left: usize,
}

impl Budget {
    /// All that the limits allow, from now on.
    pub fn whole(limits: &Limits) -> Self {
        Self {
            steps_left: limits.steps.min(STEPS_PER_SLICE),
            steps_in_reserve: limits.steps.saturating_sub(STEPS_PER_SLICE),
            started: limits.time.map(|_| Instant::now()),
            comparisons_left: MOST_COMPARISONS,
        }
    }
}

#[derive(Default)]
struct Progress {
    budget: Budget,
    comparisons: AtomicUsize,
    calls: usize,
    /// The memory limit, less what the variables take.
    memory_allowed: u64,
    at_start: Totals,
    /// The part of [`Totals::taken`] that has been charged as steps.
    taken_and_charged: u64,
    seed: Option<u64>,
    random: Option<Xoshiro256PlusPlus>,
    warnings: Vec<Error>,
}

impl<'a> Context<'a> {
    /// The start of an evaluation, with nothing used yet.
    pub fn new(
        language: &'static dyn Language,
        scope: &'a dyn Scope,
        host: &'a dyn Host,
        limits: &'a Limits,
    ) -> Self {
        Self::within(Budget::whole(limits), language, scope, host, limits)
    }

    /// An evaluation that goes on with what an earlier one has left.
    #[inline]
    pub fn within(
        budget: Budget,
        language: &'static dyn Language,
        scope: &'a dyn Scope,
        host: &'a dyn Host,
        limits: &'a Limits,
    ) -> Self {
        let at_start = Totals::now();
        let progress = Progress {
            budget,
            memory_allowed: limits.memory.saturating_sub(scope.bytes()) as u64,
            at_start,
            taken_and_charged: at_start.taken,
            ..Progress::default()
        };
        Self {
            language,
            scope,
            host,
            limits,
            trace: None,
            arguments: Arguments::default(),
            has_usual_numbers: language.has_usual_numbers(),
            progress,
        }
    }

    /// What is left for the next evaluation of the same work.
    pub fn budget(&self) -> Budget {
        let Budget { steps_left, steps_in_reserve, started, .. } = self.progress.budget;
        let owed = self.unpaid_bytes() / BYTES_PER_STEP;
        Budget {
            steps_left: steps_left.saturating_sub(owed),
            steps_in_reserve: steps_in_reserve.saturating_sub(owed.saturating_sub(steps_left)),
            started,
            comparisons_left: self.comparisons_left(),
        }
    }

    pub(crate) fn comparisons_left(&self) -> usize {
        self.progress.budget.comparisons_left.saturating_sub(self.progress.comparisons.load(Relaxed))
    }

    pub(crate) fn count_comparisons(&self, count: usize) {
        self.progress.comparisons.fetch_add(count, Relaxed);
    }

    /// What the language keeps besides variables, if it has kept any yet.
    pub fn state<T: std::any::Any>(&self) -> Option<&'a T> {
        self.scope.state(std::any::TypeId::of::<T>())?.downcast_ref()
    }

    /// A file's text, if the host grants it and there is room.
    pub fn read_text(&self, path: &std::path::Path) -> Result<String> {
        text::decode(&self.host.read(path, self.memory_left() / 2)?, &path.display().to_string())
    }

    /// The value of a variable, as the text now being resolved sees it.
    #[inline]
    pub(crate) fn variable(&self, name: &str) -> Option<Value> {
        match self.arguments.values.get(name) {
            Some(value) => Some(value.clone()),
            None if self.arguments.hides_variables => None,
            None => self.language.variable(self.scope, name),
        }
    }

    /// Applies an infix operator of the language, within the limits.
    #[inline]
    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        let result = self.language.binary(self, op, left, right)?;
        self.admit(result)
    }

    /// Carries out a step on whole values. The operands are used up.
    pub(crate) fn step(&mut self, step: &Step, operands: &mut [Value]) -> Result<Value> {
        let result = match (step, operands) {
            (Step::Unary(op), [operand]) => self.language.unary(self, *op, operand.take())?,
            (Step::Binary(op), [left, right]) => {
                self.language.binary(self, *op, left.take(), right.take())?
            }
            (Step::Call(builtin), arguments) => self.language.call(self, builtin, arguments)?,
            _ => unreachable!("an operator has its own number of operands"),
        };
        self.admit(result)
    }

    /// Charges for work that is about to be done.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Result<()> {
        match self.progress.budget.steps_left.checked_sub(steps as u64) {
            Some(left) => self.progress.budget.steps_left = left,
            None => self.start_slice(steps as u64)?,
        }
        Ok(())
    }

    #[cold]
    fn start_slice(&mut self, steps: u64) -> Result<()> {
        let left =
            (self.progress.budget.steps_left + self.progress.budget.steps_in_reserve).checked_sub(steps);
        let left = left.ok_or_else(|| exceeded("this takes too much work", "step", self.limits.steps))?;
        self.progress.budget.steps_left = left.min(STEPS_PER_SLICE);
        self.progress.budget.steps_in_reserve = left - self.progress.budget.steps_left;
        self.check_time()
    }

    /// Stops if the host has asked for that, or if the time is up. Long work that was charged ahead calls this as it goes.
    pub fn check_time(&self) -> Result<()> {
        match self.limits.time.zip(self.progress.budget.started) {
            _ if self.host.is_cancelled() => Err(Error::cancelled()),
            Some((most, started)) if started.elapsed() > most => {
                Err(exceeded("this takes too long", "time", format_args!("{} seconds", most.as_secs_f64())))
            }
            _ => Ok(()),
        }
    }

    /// Charges for a walk over the whole of `value`.
    #[inline]
    pub fn charge_for_reading(&mut self, value: &Value) -> Result<()> {
        self.charge(value.extent().bytes / BYTES_PER_STEP as usize)
    }

    /// Checks that there is room for the text of `value`, and charges for making it.
    pub fn charge_for_printing(&mut self, value: &Value) -> Result<()> {
        const STEPS_PER_BYTE: usize = 4;
        self.charge_for_reading(value)?;
        let size = value.output_size();
        self.reserve::<u8>(size)?;
        self.charge(if matches!(value, Value::Text(_)) {
            size / 4
        } else {
            size.saturating_mul(STEPS_PER_BYTE)
        })
    }

    /// Checks that there is room for `count` more of `T`, before they are allocated.
    pub fn reserve<T>(&self, count: usize) -> Result<()> {
        let wanted = (count as u64).saturating_mul(size_of::<T>() as u64);
        if wanted > self.memory_left() as u64 { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// The bytes that this evaluation may still take.
    pub fn memory_left(&self) -> usize {
        self.progress.memory_allowed.saturating_sub(Totals::now().growth_since(self.progress.at_start))
            as usize
    }

    /// Checks a value that was just made against the limits, and charges for the memory written so far.
    #[inline]
    pub fn admit(&mut self, value: Value) -> Result<Value> {
        self.check_result(&value).map(|()| value)
    }

    #[inline(always)]
    pub(crate) fn check_result(&mut self, value: &Value) -> Result<()> {
        if value.is_inline() { self.pay_for_work() } else { self.check_size(value) }
    }

    /// Charges for the memory written and the [work noted](crate::note_work) so far, once that adds up to much.
    #[inline]
    pub fn pay_for_work(&mut self) -> Result<()> {
        const LEAST_BYTES: u64 = 1 << 15;
        let bytes = self.unpaid_bytes();
        if bytes >= LEAST_BYTES {
            self.charge((bytes / BYTES_PER_STEP) as usize)?;
            self.progress.taken_and_charged += bytes;
        }
        Ok(())
    }

    #[inline]
    fn unpaid_bytes(&self) -> u64 {
        Totals::now().taken - self.progress.taken_and_charged
    }

    pub(crate) fn check_size(&mut self, value: &Value) -> Result<()> {
        let (extent, now) = (value.extent(), Totals::now());
        self.limits.check_nesting(extent.depth)?;
        if extent.bytes > self.limits.memory
            || now.growth_since(self.progress.at_start) > self.progress.memory_allowed
        {
            return Err(self.out_of_memory());
        }
        let written = now.taken - std::mem::replace(&mut self.progress.taken_and_charged, now.taken);
        self.charge((written / BYTES_PER_STEP) as usize)
    }

    /// The error for going past the memory limit.
    pub fn out_of_memory(&self) -> Error {
        exceeded("this takes too much memory", "memory", format_args!("{} bytes", self.limits.memory))
    }

    /// Runs `work` one call deeper.
    #[inline]
    pub fn nested_call<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.check_call_depth()?;
        self.one_call_deeper(|cx| with_stack(|| work(cx)))
    }

    #[inline(always)]
    pub(crate) fn check_call_depth(&self) -> Result<()> {
        if self.progress.calls >= self.limits.call_depth {
            let error = exceeded("too many calls are in progress", "call depth", self.limits.call_depth);
            return Err(error.with_help("a recursion may have no end"));
        }
        Ok(())
    }

    /// A few calls fit well within the margin of [`with_stack`], so not each one looks.
    #[inline(always)]
    pub(crate) fn one_call_deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.progress.calls += 1;
        let result =
            if self.progress.calls.is_multiple_of(4) { with_stack(|| work(self)) } else { work(self) };
        self.progress.calls -= 1;
        result
    }

    /// The source of this evaluation's random draws.
    pub fn random(&mut self) -> &mut Xoshiro256PlusPlus {
        let seed = self.progress.seed;
        self.progress.random.get_or_insert_with(|| {
            Xoshiro256PlusPlus::seed_from_u64(seed.unwrap_or_else(|| self.host.next_seed()))
        })
    }

    /// Makes the draws depend on a run's seed and on a row's number, and so not on which thread has the row.
    pub fn seed_row(&mut self, seed: u64, row: u64) {
        self.progress.seed = Some(seed.wrapping_mul(0x9e6c_63d0_676a_9a99).rotate_left(32).wrapping_add(row));
    }

    /// Records a fault that does not end the evaluation. Only the first few are kept.
    pub fn warn(&mut self, warning: Error) {
        if self.progress.warnings.len() < MOST_WARNINGS {
            self.progress.warnings.push(warning);
        }
    }

    /// The warnings so far, which are then forgotten.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.progress.warnings)
    }

    /// Gives the place of the operation that just ended to its error, or to its warnings.
    #[inline]
    pub fn placed<T>(&mut self, span: Span, result: Result<T>) -> Result<T> {
        self.place_warnings(span);
        result.map_err(|error| error.at(span))
    }

    #[inline(always)]
    pub(crate) fn place_warnings(&mut self, span: Span) {
        if !self.progress.warnings.is_empty() {
            self.place_new_warnings(span);
        }
    }

    #[cold]
    fn place_new_warnings(&mut self, span: Span) {
        if self.progress.warnings.last().is_some_and(|warning| warning.span().is_none()) {
            self.progress.warnings =
                self.take_warnings().into_iter().map(|warning| warning.at(span)).collect();
        }
    }
}
