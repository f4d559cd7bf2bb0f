//! Pieces of rows through a plan, on several threads and in order.
//!
//! Every thread does the same: it takes a piece, decodes it, runs the plan, encodes the result and writes it in
//! its turn. So there are never more pieces in memory than threads. The threads end with the run, so a fork is safe.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use arrow_array::RecordBatch;
use arrow_schema::Schema;
use deferent_core::{Error, Result};

use crate::Summary;
use crate::batch::{self, Start};
use crate::plan::Plan;
use crate::source::{Piece, Rows, Source};
use crate::turns::Turns;

/// `encode` runs on any thread, and `write` on one at a time. That is called at least once.
pub fn run<E>(
    plan: &Plan,
    source: &mut dyn Source,
    file: Option<&str>,
    threads: usize,
    encode: impl Fn(RecordBatch) -> Result<E> + Sync,
    write: impl FnMut(E, &Summary) -> Result<()> + Send,
) -> Result<Summary> {
    let schema =
        Arc::new(Schema::new(source.columns().iter().map(|column| column.field.clone()).collect::<Vec<_>>()));
    let first = source.next()?.unwrap_or_else(|| Box::new(|| Ok(Rows::of(RecordBatch::new_empty(schema)))));
    let pipeline = Pipeline {
        plan,
        source: Mutex::new((1, source)),
        start: Turns::new(Start { file, row: 0, line: 0 }),
        encode,
        output: Turns::new((write, Ok(Summary::default()))),
        has_ended: AtomicBool::new(false),
    };
    // The first piece settles the types, and may be the only one.
    pipeline.process(0, Ok(first));
    if let Some((turn, piece)) = pipeline.next() {
        std::thread::scope(|scope| {
            for _ in 1..deferent_core::thread_count(threads) {
                // If the system refuses a thread, the others do its share.
                _ = std::thread::Builder::new().spawn_scoped(scope, || pipeline.work(None));
            }
            pipeline.work(Some((turn, piece)));
        });
    }
    pipeline.output.into_inner().1
}

struct Pipeline<'a, Encode, Write> {
    plan: &'a Plan<'a>,
    /// The number of the next piece, and where it comes from.
    source: Mutex<(u64, &'a mut dyn Source)>,
    start: Turns<Start<'a>>,
    encode: Encode,
    output: Turns<(Write, Result<Summary>)>,
    has_ended: AtomicBool,
}

impl<E, Encode: Fn(RecordBatch) -> Result<E>, Write: FnMut(E, &Summary) -> Result<()>>
    Pipeline<'_, Encode, Write>
{
    fn next(&self) -> Option<(u64, Result<Piece>)> {
        let (turn, source) = &mut *self.source.lock().unwrap_or_else(PoisonError::into_inner);
        if self.has_ended.load(Ordering::Relaxed) {
            return None;
        }
        let piece = if self.plan.env.host.is_cancelled() { Err(Error::cancelled()) } else { source.next() }
            .transpose();
        self.has_ended.fetch_or(!matches!(piece, Some(Ok(_))), Ordering::Relaxed);
        *turn += 1;
        Some((*turn - 1, piece?))
    }

    fn work(&self, first: Option<(u64, Result<Piece>)>) {
        /// A host's function may panic, and then nobody must be left waiting.
        struct OnPanic<F: Fn()>(F);
        impl<F: Fn()> Drop for OnPanic<F> {
            fn drop(&mut self) {
                if std::thread::panicking() {
                    self.0();
                }
            }
        }
        let _guard = OnPanic(|| {
            self.has_ended.store(true, Ordering::Relaxed);
            self.start.abandon();
            self.output.abandon();
        });
        first
            .into_iter()
            .chain(std::iter::from_fn(|| self.next()))
            .for_each(|(turn, piece)| self.process(turn, piece));
    }

    fn process(&self, turn: u64, piece: Result<Piece>) {
        let rows = piece.and_then(|decode| decode());
        let (row_count, line_count) =
            rows.as_ref().map_or((0, 0), |rows| (rows.batch.num_rows() as u64, rows.line_count));
        let advance =
            |start: &mut Start| (start.row, start.line) = (start.row + row_count, start.line + line_count);
        let Some(start) = self.start.take(turn, |start| (*start, advance(start)).0) else { return };
        let done = rows
            .and_then(|rows| batch::run(self.plan, &rows, start))
            .and_then(|(batch, summary)| Ok(((self.encode)(batch)?, summary)));
        self.output.take(turn, |(write, total)| {
            let Ok(so_far) = total else { return };
            let written = done.and_then(|(encoded, summary)| {
                so_far.add(summary);
                write(encoded, so_far)
            });
            if let Err(error) = written {
                *total = Err(error);
                self.has_ended.store(true, Ordering::Relaxed);
            }
        });
    }
}
