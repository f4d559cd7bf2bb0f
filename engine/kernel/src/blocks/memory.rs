//! The addresses of a plan's places, for the block of rows in hand.

#![allow(unsafe_code, reason = "passes share one table of addresses with machine code")]

use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

use super::CACHE_LINE;
use super::routines::{self, Routine};
use crate::column::{Column, ColumnMut};
use crate::plan::{CHUNK_ROWS, Chunk, Place};
use crate::word::Word;

/// How much scratch space a run needs.
#[derive(Clone, Copy)]
pub struct Layout {
    pub uniforms: usize,
    pub blocks: usize,
    pub block_chunks: usize,
}

impl Layout {
    /// With a chunk to spare for alignment.
    pub fn words(self) -> usize {
        (self.uniforms + self.blocks * self.block_chunks + 1) * CHUNK_ROWS
    }
}

/// Every block has room in the scratch space, but where the rows in hand are whole chunks of a column
/// that already consists of words, the block is that part of the column and nothing is copied.
///
/// Each address in `blocks` is valid for the rows in hand, rounded up to whole chunks. Blocks overlap
/// only if they are parts of input columns, and those are never written.
pub struct Memory<'a> {
    layout: Layout,
    /// The uniform chunks, and then the room for the blocks.
    scratch: *mut Chunk,
    blocks: smallvec::SmallVec<[*mut Chunk; 16]>,
    rows: Range<usize>,
    borrowed: PhantomData<&'a mut [Word]>,
}

impl<'a> Memory<'a> {
    pub fn new(layout: Layout, scratch: &'a mut [Word]) -> Self {
        let misalignment = scratch.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<Word>();
        let scratch = scratch[misalignment..layout.words()].as_mut_ptr().cast();
        let mut memory =
            Self { layout, scratch, blocks: Default::default(), rows: 0..0, borrowed: PhantomData };
        memory.blocks = (0..layout.blocks).map(|block| memory.room(block)).collect();
        memory
    }

    /// Takes other rows in hand.
    ///
    /// # Safety
    /// Every block that was bound to a column must be bound again before it is used.
    pub unsafe fn move_to(&mut self, rows: Range<usize>) {
        assert!(!rows.is_empty() && rows.len() <= self.layout.block_chunks * CHUNK_ROWS);
        self.rows = rows;
    }

    /// Makes `place` hold the rows in hand of `column`, or its only row if the place is uniform.
    ///
    /// # Safety
    /// Nothing but this method may write `place` afterwards.
    pub unsafe fn bind_input(&mut self, place: Place, column: Column<'a>) {
        let Place::Block(block) = place else { return routines::load(column, 0..1, self.write(place)) };
        let rows = self.rows.clone();
        self.blocks[block] = match column {
            Column::Long(xs) if self.is_whole() => xs[rows].as_ptr().cast_mut().cast(),
            Column::Double(xs) if self.is_whole() => xs[rows].as_ptr().cast_mut().cast(),
            _ => {
                self.blocks[block] = self.room(block);
                return routines::load(column, rows, self.write(place));
            }
        };
    }

    /// Makes what is written to `block` land in `column`, if that can be done.
    ///
    /// # Safety
    /// If it is done, then `column` must be left alone for as long as the block is used.
    pub unsafe fn bind_output(&mut self, block: usize, column: &mut ColumnMut) -> bool {
        let rows = self.rows.clone();
        self.blocks[block] = match column {
            ColumnMut::Long(xs) if self.is_whole() => xs[rows].as_mut_ptr().cast(),
            ColumnMut::Double(xs) if self.is_whole() => xs[rows].as_mut_ptr().cast(),
            _ => self.room(block),
        };
        self.blocks[block] != self.room(block)
    }

    /// The blocks that are parts of columns.
    pub fn bound_blocks(&self) -> impl Iterator<Item = *const Chunk> {
        let blocks = self.blocks.iter().enumerate();
        blocks.filter(|&(n, &start)| start != self.room(n)).map(|(_, start)| start.cast_const())
    }

    pub fn read(&self, place: Place) -> &[Chunk] {
        let (start, chunks) = self.locate(place);
        // SAFETY: the place is valid for that many chunks, and writing needs `&mut self`.
        unsafe { slice::from_raw_parts(start, chunks) }
    }

    pub fn apply(&mut self, routine: &Routine, operands: &[Place], result: Place) {
        assert!(!operands.contains(&result));
        let (start, chunks) = self.locate(result);
        // SAFETY: the place is valid for that many chunks, and overlaps none of the operands.
        let out = unsafe { slice::from_raw_parts_mut(start, chunks) };
        routine(std::array::from_fn(|n| operands.get(n).map_or(&[][..], |&place| self.read(place))), out);
    }

    /// What machine code needs: the first uniform chunk, the table of blocks, and the chunks in each block.
    pub fn addresses(&mut self) -> (*const Chunk, *const *mut Chunk, usize) {
        (self.scratch, self.blocks.as_ptr(), self.chunks())
    }

    fn write(&mut self, place: Place) -> &mut [Chunk] {
        let (start, chunks) = self.locate(place);
        // SAFETY: callers pass only places in the scratch space, which `self` borrows exclusively.
        unsafe { slice::from_raw_parts_mut(start, chunks) }
    }

    fn locate(&self, place: Place) -> (*mut Chunk, usize) {
        match place {
            Place::Uniform(n) => {
                assert!(n < self.layout.uniforms);
                (self.scratch.wrapping_add(n), 1)
            }
            Place::Block(n) => (self.blocks[n], self.chunks()),
        }
    }

    fn room(&self, block: usize) -> *mut Chunk {
        self.scratch.wrapping_add(self.layout.uniforms + block * self.layout.block_chunks)
    }

    fn chunks(&self) -> usize {
        self.rows.len().div_ceil(CHUNK_ROWS)
    }

    fn is_whole(&self) -> bool {
        self.rows.len().is_multiple_of(CHUNK_ROWS)
    }
}
