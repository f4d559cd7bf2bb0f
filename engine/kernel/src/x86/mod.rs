//! The x86-64 back end: machine code for one row, and fused loops for columns.
//!
//! ```text
//! kernel --lower, select--> listing --allocate--> actions --emit, assembler--> bytes
//! ```
//!
//! The stages are the same for one, four and eight lanes; only the encodings differ.

#![allow(unsafe_code, reason = "runs the code that it generates")]

mod allocate;
mod assembler;
mod emit;
mod listing;
mod lower;
mod opcodes;
mod select;

use std::mem::transmute;

use memmap2::{Mmap, MmapOptions};

use crate::backend::Backend;
use crate::ir::{Kernel, Op};
use crate::plan::{Chunk, Pass, Plan};
use crate::word::Word;
use assembler::Assembler;
use opcodes::Width;

/// Whether a fused loop can compute `op`.
pub fn can_fuse(op: Op) -> bool {
    select::callee(op).is_none()
}

/// The machine code for a kernel with one output.
pub struct Row {
    entry: RowEntry,
    inputs: usize,
    _pages: Option<Mmap>,
}

/// It takes a number of inputs that no slice has.
impl Default for Row {
    fn default() -> Self {
        extern "sysv64" fn give_up(_: *const Word) -> Outcome {
            Outcome { output: 0.0, gave_up: 1 }
        }
        Self { entry: give_up, inputs: usize::MAX, _pages: None }
    }
}

type RowEntry = unsafe extern "sysv64" fn(inputs: *const Word) -> Outcome;

/// The ABI returns this in `xmm0` and `rax`.
#[repr(C)]
struct Outcome {
    output: Word,
    gave_up: u64,
}

impl Row {
    /// `None` if the processor or the system refuses, or the kernel needs too much stack.
    pub fn new(kernel: &Kernel, backend: Backend) -> Option<Self> {
        width(backend)?;
        let mut assembler = Assembler::new();
        let entry = emit::function(&mut assembler, &lower::row(kernel), Width::One)?;
        let pages = executable(assembler)?;
        // SAFETY: a function of this type starts there, and its pages are kept beside it.
        let entry = unsafe { transmute::<*const u8, RowEntry>(pages[entry..].as_ptr()) };
        Some(Self { entry, inputs: kernel.inputs.len(), _pages: Some(pages) })
    }

    /// `None` also for the wrong number of inputs.
    #[inline(always)]
    pub fn run(&self, inputs: &[Word]) -> Option<Word> {
        if inputs.len() != self.inputs {
            return None;
        }
        // SAFETY: the processor has AVX2, and the code reads only its constants, its frame and these inputs.
        let Outcome { output, gave_up } = unsafe { (self.entry)(inputs.as_ptr()) };
        (gave_up == 0).then_some(output)
    }
}

/// The machine code for the fused passes of a plan, in their order.
pub struct Loops {
    entries: Vec<LoopEntry>,
    _pages: Mmap,
}

type LoopEntry = unsafe extern "sysv64" fn(uniforms: *const Chunk, blocks: *const *mut Chunk, bytes: usize);

impl Loops {
    /// `None` if the processor or the system refuses.
    pub fn new(kernel: &Kernel, plan: &Plan, backend: Backend) -> Option<Self> {
        let width = width(backend)?;
        let mut assembler = Assembler::new();
        let mut entries = Vec::new();
        for pass in &plan.passes {
            if let Pass::Fused(members) = pass {
                entries.push(emit::function(
                    &mut assembler,
                    &lower::fused_loop(kernel, plan, members),
                    width,
                )?);
            }
        }
        let pages = executable(assembler)?;
        // SAFETY: a function of this type starts there, and its pages are kept beside it.
        let entry = |entry: usize| unsafe { transmute::<*const u8, LoopEntry>(pages[entry..].as_ptr()) };
        Some(Self { entries: entries.into_iter().map(entry).collect(), _pages: pages })
    }

    /// # Safety
    /// `uniforms` and `blocks` must hold every place of the plan. Each block must have `chunks` chunks,
    /// at least one, and be writable if the plan writes it.
    pub unsafe fn run(
        &self,
        number: usize,
        uniforms: *const Chunk,
        blocks: *const *mut Chunk,
        chunks: usize,
    ) {
        // SAFETY: the processor has the instructions, and the caller vouches for the memory.
        unsafe { self.entries[number](uniforms, blocks, chunks * size_of::<Chunk>()) }
    }
}

/// The width of the back end's loops; `None` unless it has machine code that this processor can run.
fn width(backend: Backend) -> Option<Width> {
    match backend {
        Backend::Avx2 if backend.is_available() => Some(Width::Four),
        Backend::Avx512 if backend.is_available() => Some(Width::Eight),
        _ => None,
    }
}

/// The pages stop being writable as they become executable.
fn executable(assembler: Assembler) -> Option<Mmap> {
    let code = assembler.finish()?;
    // Asking for the pages at once saves a fault.
    let mut pages = MmapOptions::new().len(code.len()).populate().map_anon().ok()?;
    pages.copy_from_slice(&code);
    pages.make_exec().ok()
}
