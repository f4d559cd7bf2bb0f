//! Compiles a loop for several instruction sets, and picks one at run time.

#![allow(unsafe_code, reason = "calls functions that need detected processor features")]

use std::cell::Cell;

use crate::backend::Backend;

thread_local! {
    static CEILING: Cell<Backend> = const { Cell::new(Backend::Avx512) };
}

impl Backend {
    /// Runs `work` with this thread's portable loops no wider than this back end's vectors, so that a test
    /// reaches the forms that other processors run.
    #[doc(hidden)]
    pub fn capping_portable_loops<R>(self, work: impl FnOnce() -> R) -> R {
        let previous = CEILING.replace(self);
        let result = work();
        CEILING.set(previous);
        result
    }
}

/// Runs `work` with the widest vectors that the processor has. Mark the closure `#[inline(always)]`:
/// only what is inlined here is compiled for them.
#[inline]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    match std::cmp::min_by_key(crate::backend::widest_vectors(), CEILING.get(), |&backend| backend as u8) {
        // SAFETY: `widest_vectors` has detected the features that `avx512` enables.
        Backend::Avx512 => return unsafe { avx512(work) },
        // SAFETY: `widest_vectors` has detected the features that `avx2` enables.
        Backend::Avx2 => return unsafe { avx2(work) },
        Backend::Portable => {}
    }
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl")]
fn avx512<R>(work: impl FnOnce() -> R) -> R {
    work()
}
