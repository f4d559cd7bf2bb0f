//! A program over whole columns, on one thread or on several.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use deferent_core::kernel::{self, ColumnCode, Scalar, Type};
use deferent_core::{self as core, Array, Elements, Host, counted, thread_count};

use crate::{Column, ColumnMut, Error, ErrorKind, NumberType, Program, Result, Value};

/// A thread takes this many rows at a time: of doubles, one huge page.
const ROWS_PER_SHARE: usize = 1 << 18;
/// Inputs that must be widened are taken in parts that stay in the cache.
const ROWS_PER_WIDENING: usize = 1 << 11;

/// Many rows
impl Program {
    /// Runs on each row of the columns, one for each input, and gives an array of the results.
    /// The limits hold for each row by itself. An error names the first row that fails, counted from 0.
    ///
    /// ```
    /// let program = deferent::Engine::new().compile("price * count > limit")?;
    /// let over = program.map(&[(&[2.5, 4.0]).into(), (&[10, 3]).into(), 20.0.into()])?;
    /// assert_eq!(over.to::<Vec<bool>>()?, [true, false]);
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn map(&self, columns: &[Column]) -> Result<Value> {
        self.on_threads(1).map(columns)
    }

    /// As [`Program::map`], into the caller's slice. One of `f64` takes each result as [`Program::call`] gives it,
    /// and any other only results that it holds exactly. After an error the slice holds nothing of use.
    pub fn map_into<'a>(&self, columns: &[Column], out: impl Into<ColumnMut<'a>>) -> Result<()> {
        self.on_threads(1).map_into(columns, out)
    }

    /// The type that the kernel gives for such columns; `None` if they are left to the evaluator.
    pub fn map_type(&self, columns: &[Column]) -> Option<NumberType> {
        self.check_count(columns.len()).ok()?;
        self.with_column_code(columns, None, |code| code.map(|(_, ty)| NumberType::of(ty)))
    }

    /// The program on up to this many threads; for 0, one for each core. The results do not depend on the number.
    /// The threads end with each call.
    pub fn on_threads(&self, threads: usize) -> Threaded<'_> {
        Threaded { program: self, threads }
    }
}

/// A program that shares its rows among threads. [`Program::on_threads`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Threaded<'p> {
    program: &'p Program,
    threads: usize,
}

/// One call's inputs.
struct Rows<'a> {
    program: &'a Program,
    columns: &'a [Column<'a>],
    seed: u64,
}

impl Threaded<'_> {
    /// As [`Program::map`].
    pub fn map(&self, columns: &[Column]) -> Result<Value> {
        let (rows, count) = (Rows::new(self.program, columns), count_rows(self.program, columns, None)?);
        let in_kernel = self.program.with_column_code(columns, None, |code| {
            let (code, ty) = code?;
            let mut elements = Elements::zeroed(ty, count);
            let filled = self.fill(&rows, Some(code), elements.as_column_mut()?, |value| value.to_scalar());
            // A row that the evaluator redid may have given another type than the kernel does.
            filled.is_ok().then_some(elements)
        });
        let elements = in_kernel.map_or_else(|| self.evaluate_all(&rows, count), Ok)?;
        let mut cx = self.program.world.context();
        let array = cx.language.adopt(&mut cx, Array::new(elements).into()).map_err(Error::unplaced)?;
        Ok(Value::new(array, self.program.world.language))
    }

    /// As [`Program::map_into`].
    pub fn map_into<'a>(&self, columns: &[Column], out: impl Into<ColumnMut<'a>>) -> Result<()> {
        let ColumnMut(out) = out.into();
        let ty = out.as_column().ty();
        count_rows(self.program, columns, Some(out.as_column().rows()))?;
        self.program.with_column_code(columns, Some(ty), |code| {
            self.fill(&Rows::new(self.program, columns), code.map(|(code, _)| code), out, |value| {
                stored_as(value, ty)
            })
        })
    }

    fn fill(
        &self,
        rows: &Rows,
        code: Option<&ColumnCode>,
        out: kernel::ColumnMut,
        store: impl Fn(&core::Value) -> Option<Scalar> + Sync,
    ) -> Result<()> {
        let step = if code.is_some() { ROWS_PER_SHARE } else { ROWS_PER_WIDENING };
        let count = out.as_column().rows().div_ceil(step);
        self.share(count, (0..).step_by(step).zip(out.chunks(step)), |(start, mut out)| {
            let range = start..start + out.as_column().rows();
            let given_up = code.map_or_else(
                || range.clone().collect(),
                |code| rows.run_kernel(code, range.clone(), &mut out),
            );
            given_up.into_iter().try_for_each(|row| {
                let value = rows.evaluate(row)?;
                store(&value)
                    .and_then(|number| out.set(row - start, number))
                    .ok_or_else(|| rows.unfit(row, value))
            })
        })
    }

    fn evaluate_all(&self, rows: &Rows, count: usize) -> Result<Elements> {
        let mut values = vec![core::Value::Nil; count];
        let shares = (0..).step_by(ROWS_PER_WIDENING).zip(values.chunks_mut(ROWS_PER_WIDENING));
        let bytes = std::sync::atomic::AtomicUsize::new(0);
        self.share(count.div_ceil(ROWS_PER_WIDENING), shares, |(start, values)| {
            (start..).zip(values).try_for_each(|(row, value)| {
                *value = rows.evaluate(row)?;
                let before = if value.is_inline() {
                    0
                } else {
                    bytes.fetch_add(value.extent().bytes, std::sync::atomic::Ordering::Relaxed)
                };
                let world = &self.program.world;
                if before > world.limits.0.memory {
                    Err(Error::unplaced(world.context().out_of_memory()))
                } else {
                    Ok(())
                }
            })
        })?;
        Ok(values.into_iter().collect())
    }

    /// Does `work` on each of `count` shares, and gives the error of the first that fails.
    fn share<S>(
        &self,
        count: usize,
        mut shares: impl Iterator<Item = S> + Send,
        work: impl Fn(S) -> Result<()> + Sync,
    ) -> Result<()> {
        if count <= 1 {
            return shares.try_for_each(work);
        }
        let state = Mutex::new((shares.enumerate(), None::<(usize, Error)>));
        let lock = || state.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || Some(lock()).filter(|state| state.1.is_none())?.0.next();
        let run = || {
            while let Some((number, share)) = next() {
                let outcome = if self.program.world.grants.is_cancelled() {
                    Err(Error::unplaced(core::Error::cancelled()))
                } else {
                    work(share)
                };
                if let (Err(error), first) = (outcome, &mut lock().1)
                    && first.as_ref().is_none_or(|&(earlier, _)| number < earlier)
                {
                    *first = Some((number, error));
                }
            }
        };
        std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            (1..thread_count(self.threads).min(count))
                .for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, run));
            run();
        });
        lock().1.take().map_or(Ok(()), |(_, error)| Err(error))
    }
}

impl<'a> Rows<'a> {
    fn new(program: &'a Program, columns: &'a [Column<'a>]) -> Self {
        Self { program, columns, seed: program.world.grants.next_seed() }
    }

    /// Fills `out`, and gives the rows that are left to the evaluator.
    fn run_kernel(&self, code: &ColumnCode, rows: Range<usize>, out: &mut kernel::ColumnMut) -> Vec<usize> {
        if !self.columns.iter().any(Column::needs_widening) {
            let inputs: Vec<_> =
                self.columns.iter().map(|column| column.for_kernel(rows.clone(), &[])).collect();
            return code
                .run(&inputs, std::slice::from_mut(out))
                .into_iter()
                .map(|row| rows.start + row)
                .collect();
        }
        let step = ROWS_PER_WIDENING;
        let (mut widened, mut given_up) = (vec![Vec::new(); self.columns.len()], Vec::new());
        for (start, out) in rows.clone().step_by(step).zip(out.reborrow().chunks(step)) {
            let part = start..rows.end.min(start + step);
            let inputs: Vec<_> = self
                .columns
                .iter()
                .zip(&mut widened)
                .map(|(column, widened)| column.for_kernel(part.clone(), column.widen(part.clone(), widened)))
                .collect();
            given_up.extend(code.run(&inputs, &mut [out]).into_iter().map(|row| start + row));
        }
        given_up
    }

    fn evaluate(&self, row: usize) -> Result<core::Value> {
        let result = self.program.world.evaluate(self.program.source(), |cx| {
            cx.seed_row(self.seed, row as u64);
            if row.is_multiple_of(64) {
                cx.check_time()?;
            }
            self.program.run_in(cx, self.columns.iter().map(|column| Value::of(column.get(row))))
        });
        result.map_err(|error| error.in_row(row))
    }

    fn unfit(&self, row: usize, value: core::Value) -> Error {
        let shown = core::excerpt(&Value::new(value, self.program.world.language).to_string());
        Error::new(ErrorKind::Type, format!("the output cannot hold the result, which is {shown}"))
            .in_row(row)
    }
}

/// A double takes any real number, and true as 1. An integer must be one that fits.
fn stored_as(value: &core::Value, ty: Type) -> Option<Scalar> {
    let value = value.plain();
    let number = value
        .to_integer()
        .map(Scalar::Long)
        .or_else(|| value.to_scalar())
        .or_else(|| value.to_real().map(Scalar::Double))?;
    let stored = number.convert(ty);
    let is_exact = number.ty() != Type::Double
        && (ty != Type::Bool || number.ty() == ty)
        && stored.convert(number.ty()) == number;
    (ty == Type::Double || is_exact).then_some(stored)
}

/// The length that all columns, and the output if there is one, must share.
fn count_rows(program: &Program, columns: &[Column], output: Option<usize>) -> Result<usize> {
    program.check_count(columns.len())?;
    let of_inputs = program.inputs().zip(columns).filter_map(|(name, column)| Some((name, column.rows()?)));
    let mut lengths = of_inputs.chain(output.map(|len| ("the output", len)));
    let (first, rows) = lengths.next().unwrap_or(("", 1));
    match lengths.find(|&(_, len)| len != rows) {
        Some((other, len)) => Err(Error::new(
            ErrorKind::Value,
            format!("{first} has {}, but {other} has {len}", counted(rows, "row")),
        )),
        None => Ok(rows),
    }
}
