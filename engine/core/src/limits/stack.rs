//! Recursion that cannot overflow the host's stack.

/// Runs `work`, on a new piece of stack if little is left of this one.
///
/// Every function that recurses on the user's input goes through this. The limits bound how far.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const MARGIN: usize = if cfg!(debug_assertions) { 768 << 10 } else { 256 << 10 };
    stacker::maybe_grow(MARGIN, 4 << 20, work)
}
