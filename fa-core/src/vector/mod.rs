//! Tests on many bytes at once.
//!
//! A kernel is written once over [`Vector`]. [`Native`] needs no detection, so it inlines into
//! generated code: SSE2 on x86-64, and safe word arithmetic elsewhere and under `forbid_unsafe`.

mod prefilter;
mod run;
mod word;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
mod x86;

pub use prefilter::{Candidates, Probe, Probes, prefilter};
pub use run::{ByteSet, skip_spaces};
pub use word::Word;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
pub use x86::{Avx2, Sse2 as Native};

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(feature = "forbid_unsafe")
)))]
pub use word::Word as Native;

/// An instruction set. Holding a value of it proves that the processor has it.
pub trait Vector: Copy {
    /// How many bytes it takes at once: at most 32.
    const WIDTH: usize;
    /// That many bytes, or as many answers to a test.
    type Bytes: Copy;

    /// The first [`Self::WIDTH`] bytes, if there are so many.
    fn load(self, bytes: &[u8]) -> Option<Self::Bytes>;
    /// No for every byte.
    fn none(self) -> Self::Bytes;
    /// Which bytes equal `byte`.
    fn equal(self, bytes: Self::Bytes, byte: u8) -> Self::Bytes;
    /// Which bytes lie in `first..=last`, a range of fewer than 256 values.
    fn between(self, bytes: Self::Bytes, first: u8, last: u8) -> Self::Bytes;
    /// Yes where either answer is.
    fn either(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    /// The answers as bits, the first byte's lowest.
    fn mask(self, answers: Self::Bytes) -> u32;
}

/// Asks for the memory at an offset from `bytes`, which may lie past their end, to be cached.
#[cfg(feature = "std")]
#[inline(always)]
pub(crate) fn prefetch(_bytes: &[u8], _at: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
    // SAFETY: the target has SSE, and a prefetch neither reads nor faults, whatever its address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_bytes.as_ptr().wrapping_add(_at).cast());
    }
}
