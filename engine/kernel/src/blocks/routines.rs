//! The portable loops: one operation over one block.

use std::ops::Range;

use deferent_numeric::elementary::{Function, Function2};

use super::dispatch::vectorised;
use crate::column::{Column, ColumnMut};
use crate::ir::Op;
use crate::operations::{self, BinaryTarget, UnaryTarget};
use crate::plan::{CHUNK_ROWS, Chunk};
use crate::scratch::with_scratch;
use crate::word::{Lane, Word};

/// Fills a block from up to three operands. A uniform operand is one chunk, which is read repeatedly.
pub type Routine = Box<dyn Fn([&[Chunk]; 3], &mut [Chunk]) + Send + Sync>;

/// `None` for an input, which nothing computes.
pub fn routine(op: Op) -> Option<Routine> {
    Some(match op {
        Op::Input(_) => return None,
        Op::Const(value) => Box::new(move |_, out| out.fill([value.to_word(); CHUNK_ROWS])),
        Op::Unary(op, a) => operations::unary(op, a.ty, Loop),
        Op::Binary(op, a, _) => operations::binary(op, a.ty, Loop),
        Op::Select(..) => lane_by_lane::<3>(|test, a, b| if bool::from_word(test) { a } else { b }),
    })
}

struct Loop;

impl UnaryTarget for Loop {
    type Code = Routine;
    const IS_LOOP: bool = true;

    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A) -> R + Copy + Send + Sync + 'static) -> Routine {
        lane_by_lane::<1>(move |a, _, _| f(A::from_word(a)).to_word())
    }

    fn call(self, function: Function) -> Routine {
        Box::new(move |[xs, ..], out| function.apply_slice(xs.as_flattened(), out.as_flattened_mut()))
    }
}

impl BinaryTarget for Loop {
    type Code = Routine;
    const IS_LOOP: bool = true;

    fn inline<A: Lane, R: Lane>(self, f: impl Fn(A, A) -> R + Copy + Send + Sync + 'static) -> Routine {
        lane_by_lane::<2>(move |a, b, _| f(A::from_word(a), A::from_word(b)).to_word())
    }

    fn call(self, function: Function2) -> Routine {
        Box::new(move |[xs, ys, _], out| {
            let out = out.as_flattened_mut();
            spread(xs, out.len(), |xs| spread(ys, out.len(), |ys| function.apply_slice(xs, ys, out)));
        })
    }
}

/// The loop for a function of the first `ARITY` operands.
fn lane_by_lane<const ARITY: usize>(f: impl Fn(Word, Word, Word) -> Word + Send + Sync + 'static) -> Routine {
    Box::new(move |operands, out| {
        vectorised(
            #[inline(always)]
            || {
                // A mask of zero holds the index at a uniform operand's only chunk.
                let operands =
                    operands.map(|chunks| (chunks, if chunks.len() == 1 { 0 } else { usize::MAX }));
                for (at, out) in out.iter_mut().enumerate() {
                    // Working on copies spares the compiler any doubt about overlap.
                    let read = |(chunks, mask): (&[Chunk], usize)| chunks[at & mask];
                    let chunk = |n: usize| if n < ARITY { read(operands[n]) } else { [0.0; _] };
                    let (mut a, b, c) = (chunk(0), chunk(1), chunk(2));
                    for lane in 0..CHUNK_ROWS {
                        a[lane] = f(a[lane], b[lane], c[lane]);
                    }
                    *out = a;
                }
            },
        );
    })
}

/// Lends `work` the operand with a word for every row, even if it is uniform.
fn spread<R>(operand: &[Chunk], rows: usize, work: impl FnOnce(&[Word]) -> R) -> R {
    match operand {
        [uniform] if rows > CHUNK_ROWS => with_scratch(rows, |words| {
            words.fill(uniform[0]);
            work(words)
        }),
        _ => work(operand.as_flattened()),
    }
}

/// Copies `rows` into a block. The last row pads it, since arbitrary bits could be slow to compute with.
pub fn load(column: Column, rows: Range<usize>, block: &mut [Chunk]) {
    let (words, padding) = block.as_flattened_mut().split_at_mut(rows.len());
    padding.fill(column.get(rows.end - 1).to_word());
    match column {
        Column::Bool(xs) => convert(&xs[rows], words, Lane::to_word),
        Column::Int(xs) => convert(&xs[rows], words, Lane::to_word),
        Column::Long(xs) => convert(&xs[rows], words, Lane::to_word),
        Column::Double(xs) => words.copy_from_slice(&xs[rows]),
    }
}

/// Copies a block, or a uniform value, into `rows`.
pub fn store(block: &[Chunk], column: &mut ColumnMut, rows: Range<usize>) {
    spread(block, rows.len(), |words| match column {
        ColumnMut::Bool(xs) => convert(words, &mut xs[rows], Lane::from_word),
        ColumnMut::Int(xs) => convert(words, &mut xs[rows], Lane::from_word),
        ColumnMut::Long(xs) => convert(words, &mut xs[rows], Lane::from_word),
        ColumnMut::Double(xs) => convert(words, &mut xs[rows], Lane::from_word),
    });
}

/// Appends to `found` those of `rows` where a block of booleans is true.
pub fn find_true(block: &[Chunk], rows: Range<usize>, found: &mut Vec<usize>) {
    let words = block.as_flattened();
    let any = vectorised(
        #[inline(always)]
        || words.iter().fold(0, |any, word| any | word.to_bits()) != 0,
    );
    if any {
        let tests = rows.zip(words.iter().cycle());
        found.extend(tests.filter(|&(_, &test)| bool::from_word(test)).map(|(row, _)| row));
    }
}

fn convert<A: Copy, B>(from: &[A], to: &mut [B], f: impl Fn(A) -> B) {
    vectorised(
        #[inline(always)]
        || to.iter_mut().zip(from).for_each(|(to, &from)| *to = f(from)),
    );
}
