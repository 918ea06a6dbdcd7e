//! Asking Linux for huge pages. A fault for every 4 KB of a large scan's columns takes as long as the lexing.

use core::ffi::{c_int, c_void};
use core::mem::MaybeUninit;

const HUGE_PAGE: usize = 2 << 20;
const MADV_HUGEPAGE: c_int = 14;

unsafe extern "C" {
    /// From the C library that `std` links.
    fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
}

/// Advises that the whole huge pages within `memory` be mapped as such. The kernel may decline.
pub(super) fn advise<T>(memory: &mut [MaybeUninit<T>]) {
    let start = memory.as_mut_ptr().cast::<u8>();
    let before = start.addr().wrapping_neg() % HUGE_PAGE;
    let len = size_of_val(memory).saturating_sub(before) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies within `memory`, which is borrowed mutably, and this advice
        // changes neither its contents nor its validity.
        unsafe { madvise(start.wrapping_add(before).cast(), len, MADV_HUGEPAGE) };
    }
}
