//! Orders a kernel's operations into passes over a block of rows, and gives each value a place.

use crate::ir::{Kernel, Op, Reg};
use crate::word::Word;

/// The rows of a block come in whole chunks, so no loop has a tail, whatever the width of its vectors.
pub type Chunk = [Word; CHUNK_ROWS];

pub const CHUNK_ROWS: usize = 16;
/// This bounds a fused loop's code, its stack frame, and the blocks that it keeps alive.
const MAX_FUSED: usize = 64;

/// Where a value is kept between passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// One chunk, with the value that serves every row in each of its lanes.
    Uniform(usize),
    /// A word for each row of the block.
    Block(usize),
}

/// One trip through the rows of a block.
pub enum Pass {
    Alone(Reg),
    Fused(Vec<Reg>),
}

impl Pass {
    fn members(&self) -> &[Reg] {
        match self {
            Self::Alone(reg) => std::slice::from_ref(reg),
            Self::Fused(regs) => regs,
        }
    }
}

/// No pass writes a place that it also reads. Inputs and results share their blocks with nothing else,
/// so that the caller's columns can stand in for them.
pub struct Plan {
    /// The values that are the same on every row, in order: the `n`th is kept in `Place::Uniform(n)`.
    pub uniforms: Vec<Reg>,
    pub passes: Vec<Pass>,
    pub blocks: usize,
    places: Vec<Option<Place>>,
}

impl Plan {
    pub fn new(kernel: &Kernel, can_fuse: impl Fn(Op) -> bool) -> Self {
        let places = vec![None; kernel.ops.len()];
        let mut plan = Self { uniforms: Vec::new(), passes: Vec::new(), blocks: 0, places };
        let computed = plan.place_givens(kernel);
        plan.passes = group(kernel, &computed, can_fuse);
        plan.place_temporaries(kernel);
        plan
    }

    /// `None` for a value that never leaves the registers of a fused loop.
    pub fn place(&self, reg: Reg) -> Option<Place> {
        self.places[reg.index()]
    }

    /// Places the uniform values and the inputs, and gives the other operations.
    fn place_givens(&mut self, kernel: &Kernel) -> Vec<Reg> {
        let mut computed = Vec::new();
        for reg in kernel.regs() {
            match kernel.op(reg) {
                Op::Input(position) if !kernel.inputs[position].uniform => {
                    self.places[reg.index()] = Some(self.new_block());
                }
                op if op.operands().all(|reg| matches!(self.place(reg), Some(Place::Uniform(_)))) => {
                    self.places[reg.index()] = Some(Place::Uniform(self.uniforms.len()));
                    self.uniforms.push(reg);
                }
                _ => computed.push(reg),
            }
        }
        computed
    }

    /// Gives a block to each result, and lends one to each value that a later pass reads.
    fn place_temporaries(&mut self, kernel: &Kernel) {
        for reg in kernel.results() {
            self.places[reg.index()] = self.place(reg).or_else(|| Some(self.new_block()));
        }
        let passes = std::mem::take(&mut self.passes);
        let mut last_read = vec![0; kernel.ops.len()];
        for (time, pass) in passes.iter().enumerate() {
            let operands = pass.members().iter().flat_map(|&reg| kernel.op(reg).operands());
            operands.for_each(|reg| last_read[reg.index()] = time);
        }
        let mut free = Vec::new();
        let mut freed_after = vec![Vec::new(); passes.len()];
        for (time, pass) in passes.iter().enumerate() {
            for &reg in pass.members() {
                if self.place(reg).is_none() && last_read[reg.index()] > time {
                    let block = free.pop().unwrap_or_else(|| self.new_block());
                    self.places[reg.index()] = Some(block);
                    freed_after[last_read[reg.index()]].push(block);
                }
            }
            free.append(&mut freed_after[time]);
        }
        self.passes = passes;
    }

    fn new_block(&mut self) -> Place {
        self.blocks += 1;
        Place::Block(self.blocks - 1)
    }
}

/// An operation that cannot be fused goes ahead of the loop being gathered, unless it needs that loop.
fn group(kernel: &Kernel, computed: &[Reg], can_fuse: impl Fn(Op) -> bool) -> Vec<Pass> {
    let mut passes = Vec::new();
    let mut gathered = Vec::new();
    for &reg in computed {
        let op = kernel.op(reg);
        let fuses = can_fuse(op);
        if gathered.len() == MAX_FUSED || (!fuses && op.operands().any(|reg| gathered.contains(&reg))) {
            passes.push(Pass::Fused(std::mem::take(&mut gathered)));
        }
        if fuses { gathered.push(reg) } else { passes.push(Pass::Alone(reg)) }
    }
    passes.extend((!gathered.is_empty()).then_some(Pass::Fused(gathered)));
    passes
}
