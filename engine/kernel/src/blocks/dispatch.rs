//! Compiles a loop for several instruction sets, and picks one at run time.

#![allow(unsafe_code, reason = "calls functions that need detected processor features")]

/// Runs `work` with the widest vectors that the processor has. Mark the closure `#[inline(always)]`:
/// only what is inlined here is compiled for them.
#[inline]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    match crate::backend::widest_vectors() {
        // SAFETY: `widest_vectors` has detected the features that `avx512` enables.
        crate::Backend::Avx512 => return unsafe { avx512(work) },
        // SAFETY: `widest_vectors` has detected the features that `avx2` enables.
        crate::Backend::Avx2 => return unsafe { avx2(work) },
        crate::Backend::Portable => {}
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
