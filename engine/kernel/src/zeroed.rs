//! New columns that are cheap to touch for the first time.

/// A new column of zeros. The system supplies the pages of a large one as they are first written,
/// and is asked for huge ones: faulting in small pages costs more than most formulas do.
pub fn zeroed_column<T: Copy + Default>(rows: usize) -> Vec<T> {
    // For the kernel's types, `vec!` sees that the default is all zero bits and writes nothing.
    #[cfg_attr(not(target_os = "linux"), expect(unused_mut))]
    let mut column = vec![T::default(); rows];
    #[cfg(target_os = "linux")]
    advise_huge_pages(&mut column);
    column
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "a system call")]
fn advise_huge_pages<T>(column: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = column.as_mut_ptr().cast::<libc::c_void>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let bytes = size_of_val(column).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies within the column, and the advice changes no contents. It may be refused.
        unsafe { libc::madvise(start.byte_add(skipped), bytes, libc::MADV_HUGEPAGE) };
    }
}
