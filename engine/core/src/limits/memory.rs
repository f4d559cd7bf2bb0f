//! How values are measured against the memory and nesting limits.
//!
//! Two measures work together. A [`Footprint`] counts the bytes that are really held, so that many values
//! cannot together exhaust memory. An [`Extent`] is a value's size as if nothing in it were shared, so that
//! whatever walks over one value (printing, comparing, dropping) is bounded before it starts.

use std::cell::Cell;

/// Running totals for this thread. Only differences mean anything, since values may move between threads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub taken: u64,
    pub released: u64,
}

thread_local! {
    static TOTALS: Cell<Totals> = const { Cell::new(Totals { taken: 0, released: 0 }) };
}

impl Totals {
    #[inline]
    pub fn now() -> Self {
        TOTALS.get()
    }

    /// How many more bytes are held than were at `start`.
    #[inline]
    pub fn growth_since(self, start: Self) -> u64 {
        (self.taken - start.taken).saturating_sub(self.released - start.released)
    }
}

/// Notes work on this many bytes by code that has no [`Context`](crate::Context). The evaluation that is under way
/// on this thread pays for it after its present operation, so one piece of such work must be bounded by itself.
#[inline]
pub fn note_work(bytes: usize) {
    drop(Footprint::new(bytes));
}

/// Counts some bytes as held for as long as it lives. Whatever owns a buffer owns one of these beside it.
#[derive(Debug)]
pub struct Footprint(usize);

impl Footprint {
    /// Counts `bytes` as held.
    #[inline]
    pub fn new(bytes: usize) -> Self {
        let mut footprint = Self(0);
        footprint.grow(bytes);
        footprint
    }

    /// Counts `bytes` more.
    #[inline]
    pub fn grow(&mut self, bytes: usize) {
        self.0 += bytes;
        TOTALS.with(|totals| totals.update(|now| Totals { taken: now.taken + bytes as u64, ..now }));
    }
}

impl Clone for Footprint {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Footprint {
    #[inline]
    fn drop(&mut self) {
        TOTALS.with(|totals| totals.update(|now| Totals { released: now.released + self.0 as u64, ..now }));
    }
}

/// A value's size and depth, with every shared part counted each time that it occurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    /// The bytes beyond the `Value` itself.
    pub bytes: usize,
    /// How many containers enclose the innermost part.
    pub depth: usize,
}

impl Extent {
    /// The extent of `bytes` with no values in them.
    pub fn flat(bytes: usize) -> Self {
        Self { bytes, depth: 0 }
    }

    /// Drops the parts of a deep container with a look at the stack. A host can nest values past any limit.
    #[inline]
    pub fn drop_parts<T: Default>(self, parts: &mut T) {
        if self.depth > 16 {
            crate::with_stack(|| drop(std::mem::take(parts)));
        }
    }

    /// The extent of two things side by side.
    pub fn beside(self, other: Self) -> Self {
        Self { bytes: self.bytes.saturating_add(other.bytes), depth: self.depth.max(other.depth) }
    }

    /// The extent of a container that takes `own_bytes` itself and holds `parts`.
    pub fn around(own_bytes: usize, parts: impl IntoIterator<Item = Self>) -> Self {
        let all = parts.into_iter().fold(Self::flat(own_bytes), Self::beside);
        Self { depth: all.depth + 1, ..all }
    }
}
