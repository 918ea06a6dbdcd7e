//! Advice to Linux on a scan's columns. A fault for every 4 KB of them takes as long as the lexing.

use core::mem::MaybeUninit;

/// What to ask for. The kernel may decline.
#[derive(Clone, Copy)]
pub(super) enum Advice {
    /// Map huge pages when they are touched.
    HugePages,
    /// Map all the pages now.
    Populate,
}

/// Gives `advice` on the whole pages within `memory`.
#[cfg(all(feature = "std", target_os = "linux", not(feature = "forbid_unsafe"), not(miri)))]
pub(super) fn advise<T>(memory: &mut [MaybeUninit<T>], advice: Advice) {
    use core::ffi::{c_int, c_void};
    unsafe extern "C" {
        /// From the C library that `std` links.
        fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    }
    // `MADV_HUGEPAGE` and `MADV_POPULATE_WRITE`. With larger pages than these, the call just fails.
    let (number, page) = match advice {
        Advice::HugePages => (14, 2 << 20),
        Advice::Populate => (23, 4 << 10),
    };
    let start = memory.as_mut_ptr().cast::<u8>();
    let before = start.addr().wrapping_neg() % page;
    let len = size_of_val(memory).saturating_sub(before) / page * page;
    if len > 0 {
        // SAFETY: the range lies within `memory`, which is borrowed mutably, and neither advice
        // changes its contents or its validity.
        unsafe { madvise(start.wrapping_add(before).cast(), len, number) };
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(feature = "forbid_unsafe"), not(miri))))]
pub(super) fn advise<T>(_: &mut [MaybeUninit<T>], _: Advice) {}
