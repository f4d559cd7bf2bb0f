//! Runs a kernel on columns, a block of rows at a time, so that intermediate values stay in the cache.
//!
//! Each pass over a block is a portable routine for one operation or, where there is machine code,
//! a loop that fuses many. Values that are the same on every row are computed once, beforehand.

#![allow(unsafe_code, reason = "columns are read and written in place, also by machine code")]

mod dispatch;
mod memory;
mod prefetch;
mod routines;

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::backend::Backend;
use crate::column::{Column, ColumnMut};
use crate::ir::{Kernel, Op, Reg};
use crate::native::{self, Loops};
use crate::plan::{CHUNK_ROWS, Pass, Place, Plan};
use crate::scratch::with_scratch;
use memory::{Layout, Memory};
use prefetch::Prefetcher;
use routines::Routine;

const CACHE_LINE: usize = 64;
/// 256 rows: a dozen live blocks fit the first-level cache, and the cost of starting a pass is spread thin.
const BLOCK_CHUNKS: usize = 16;
/// A single pass keeps nothing in the cache for a later one, and the processor prefetches for it unaided.
const SINGLE_PASS_CHUNKS: usize = 128;
/// A kernel with very many blocks gets shorter ones, to keep them within this many chunks: 512 KiB.
const SCRATCH_CHUNKS: usize = 4096;

/// A kernel as passes over blocks.
pub struct Blocks {
    /// The positions and places of the inputs that are read.
    inputs: Vec<(usize, Place)>,
    outputs: Vec<Output>,
    give_up: Option<Place>,
    /// Computes the uniform values.
    prelude: Vec<Call>,
    steps: Vec<Step>,
    loops: Option<Loops>,
    uniforms: usize,
    blocks: usize,
}

struct Output {
    place: Place,
    /// Its block, unless that belongs to an input or to an earlier output.
    own_block: Option<usize>,
}

enum Step {
    Call(Call),
    /// The fused loop with this number.
    Loop(usize),
}

struct Call {
    routine: Routine,
    operands: SmallVec<[Place; 3]>,
    result: Place,
}

impl Call {
    fn new(kernel: &Kernel, plan: &Plan, reg: Reg) -> Option<Self> {
        let op = kernel.op(reg);
        let operands = op.operands().map(|reg| place(plan, reg)).collect();
        Some(Self { routine: routines::routine(op)?, operands, result: place(plan, reg) })
    }

    fn run(&self, memory: &mut Memory) {
        memory.apply(&self.routine, &self.operands, self.result);
    }
}

impl Blocks {
    pub fn portable(kernel: &Kernel) -> Self {
        Self::new(kernel, &Plan::new(kernel, |_| false), None)
    }

    /// `None` if the machine code cannot be had.
    pub fn fused(kernel: &Kernel, backend: Backend) -> Option<Self> {
        let plan = Plan::new(kernel, native::can_fuse);
        Some(Self::new(kernel, &plan, Some(Loops::new(kernel, &plan, backend)?)))
    }

    fn new(kernel: &Kernel, plan: &Plan, loops: Option<Loops>) -> Self {
        let input = |reg| match kernel.op(reg) {
            Op::Input(position) => Some((position, place(plan, reg))),
            _ => None,
        };
        let mut seen = FxHashSet::default();
        let output = |&reg: &Reg| {
            let place = place(plan, reg);
            let own_block = match place {
                Place::Block(block) if input(reg).is_none() && seen.insert(reg) => Some(block),
                _ => None,
            };
            Output { place, own_block }
        };
        let mut loop_numbers = 0..;
        let step = |pass: &Pass| match pass {
            Pass::Alone(reg) => Call::new(kernel, plan, *reg).map(Step::Call),
            Pass::Fused(_) => loop_numbers.next().map(Step::Loop),
        };
        Self {
            inputs: kernel.regs().filter_map(input).collect(),
            outputs: kernel.outputs.iter().map(output).collect(),
            give_up: kernel.give_up.map(|reg| place(plan, reg)),
            prelude: plan.uniforms.iter().filter_map(|&reg| Call::new(kernel, plan, reg)).collect(),
            steps: plan.passes.iter().filter_map(step).collect(),
            loops,
            uniforms: plan.uniforms.len(),
            blocks: plan.blocks,
        }
    }

    /// Fills `rows` rows of `outputs`, and gives those that were given up.
    pub fn run(&self, inputs: &[Column], outputs: &mut [ColumnMut], rows: usize) -> Vec<usize> {
        assert_eq!(outputs.len(), self.outputs.len());
        let affordable = SCRATCH_CHUNKS / self.blocks.max(1);
        let best = if self.steps.len() > 1 { BLOCK_CHUNKS } else { SINGLE_PASS_CHUNKS };
        let block_chunks = affordable.min(rows.div_ceil(CHUNK_ROWS)).clamp(1, best);
        let block_rows = block_chunks * CHUNK_ROWS;
        let layout = Layout { uniforms: self.uniforms, blocks: self.blocks, block_chunks };
        let prefetches = rows >= prefetch::MIN_ROWS && block_chunks == BLOCK_CHUNKS;
        with_scratch(layout.words(), |scratch| {
            let mut memory = Memory::new(layout, scratch);
            self.bind_inputs(&mut memory, inputs, |place| matches!(place, Place::Uniform(_)));
            self.prelude.iter().for_each(|call| call.run(&mut memory));
            let mut given_up = Vec::new();
            for start in (0..rows).step_by(block_rows) {
                let rows = start..rows.min(start + block_rows);
                self.run_block(&mut memory, inputs, outputs, rows.clone(), prefetches);
                if let Some(place) = self.give_up {
                    routines::find_true(memory.read(place), rows, &mut given_up);
                }
            }
            given_up
        })
    }

    fn run_block<'a>(
        &self,
        memory: &mut Memory<'a>,
        inputs: &[Column<'a>],
        outputs: &mut [ColumnMut],
        rows: Range<usize>,
        prefetches: bool,
    ) {
        // SAFETY: all inputs and outputs are bound next.
        unsafe { memory.move_to(rows.clone()) };
        self.bind_inputs(memory, inputs, |place| matches!(place, Place::Block(_)));
        let mut to_copy = SmallVec::<[_; 8]>::new();
        for (output, column) in self.outputs.iter().zip(outputs) {
            // SAFETY: until it is bound again, a column is touched only if it could not be bound.
            if !output.own_block.is_some_and(|block| unsafe { memory.bind_output(block, column) }) {
                to_copy.push((output.place, column));
            }
        }
        let prefetcher = prefetches.then(|| Prefetcher::new(memory.bound_blocks(), self.steps.len()));
        for (n, step) in self.steps.iter().enumerate() {
            prefetcher.iter().for_each(|prefetcher| prefetcher.fetch(n));
            self.run_step(step, memory);
        }
        for (place, column) in to_copy {
            routines::store(memory.read(place), column, rows.clone());
        }
    }

    fn bind_inputs<'a>(&self, memory: &mut Memory<'a>, inputs: &[Column<'a>], wanted: fn(Place) -> bool) {
        for &(position, place) in self.inputs.iter().filter(|&&(_, place)| wanted(place)) {
            // SAFETY: a plan writes to no input's place.
            unsafe { memory.bind_input(place, inputs[position]) };
        }
    }

    fn run_step(&self, step: &Step, memory: &mut Memory) {
        match *step {
            Step::Call(ref call) => call.run(memory),
            Step::Loop(number) => {
                let loops = self.loops.as_ref().expect("passes are fused only for machine code");
                let (uniforms, blocks, chunks) = memory.addresses();
                // SAFETY: the loops and the memory follow one plan, and there are rows in hand.
                unsafe { loops.run(number, uniforms, blocks, chunks) };
            }
        }
    }
}

fn place(plan: &Plan, reg: Reg) -> Place {
    plan.place(reg).expect("a value that is used outside a fused loop has a place")
}
