//! Advice to Linux on a scan's columns. A fault for every 4 KB of them takes as long as the lexing.

use core::mem::MaybeUninit;

/// Asks for the whole pages within `memory` to be mapped now. That leaves no lasting mark on them.
#[cfg(all(feature = "std", target_os = "linux", not(feature = "forbid_unsafe"), not(miri)))]
pub(super) fn populate<T>(memory: &mut [MaybeUninit<T>]) {
    use core::ffi::{c_int, c_void};
    unsafe extern "C" {
        /// From the C library that `std` links.
        fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    }
    const MADV_POPULATE_WRITE: c_int = 23;
    /// With larger pages than these, the call just fails.
    const PAGE: usize = 4 << 10;
    let start = memory.as_mut_ptr().cast::<u8>();
    let before = start.addr().wrapping_neg() % PAGE;
    let len = size_of_val(memory).saturating_sub(before) / PAGE * PAGE;
    if len > 0 {
        // SAFETY: the range lies within `memory`, which is borrowed mutably, and the advice changes
        // neither its contents nor its validity.
        unsafe { madvise(start.wrapping_add(before).cast(), len, MADV_POPULATE_WRITE) };
    }
}

#[cfg(not(all(feature = "std", target_os = "linux", not(feature = "forbid_unsafe"), not(miri))))]
pub(super) fn populate<T>(_: &mut [MaybeUninit<T>]) {}
