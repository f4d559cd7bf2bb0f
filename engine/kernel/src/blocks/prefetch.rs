//! Fetches the next block's rows during this block's passes.
//!
//! Only some passes touch the columns. Without this, memory would idle through the others.

use smallvec::SmallVec;

use super::BLOCK_CHUNKS;
use crate::plan::Chunk;

/// Shorter columns are likely to be in the cache, where prefetching only costs time.
pub const MIN_ROWS: usize = 1 << 17;

/// The chunks that follow full blocks, to be fetched in equal shares.
pub struct Prefetcher {
    blocks: SmallVec<[*const Chunk; 8]>,
    share: usize,
}

impl Prefetcher {
    pub fn new(blocks: impl Iterator<Item = *const Chunk>, shares: usize) -> Self {
        let blocks: SmallVec<_> = blocks.collect();
        Self { share: (blocks.len() * BLOCK_CHUNKS).div_ceil(shares.max(1)), blocks }
    }

    pub fn fetch(&self, share: usize) {
        for n in share * self.share..(share + 1) * self.share {
            let Some(block) = self.blocks.get(n / BLOCK_CHUNKS) else { return };
            fetch_chunk(block.wrapping_add(BLOCK_CHUNKS + n % BLOCK_CHUNKS));
        }
    }
}

#[cfg(target_arch = "x86_64")]
fn fetch_chunk(chunk: *const Chunk) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    for line in (0..size_of::<Chunk>()).step_by(super::CACHE_LINE) {
        // SAFETY: every x86-64 processor has the instruction, and it faults on no address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(chunk.wrapping_byte_add(line).cast()) };
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn fetch_chunk(_: *const Chunk) {}
