//! Tests on many bytes at once.
//!
//! A kernel is written once over [`Vector`], and `simd` has the instruction sets of the target.
//! [`Native`] needs no detection, so it inlines into generated code. `Widest` may have to be detected.
//!
//! | Target | `Native` | `Widest` |
//! |---|---|---|
//! | x86-64 | SSE2 | AVX2 |
//! | AArch64 | NEON | NEON |
//! | Others, and any under `forbid_unsafe` | [`Word`] | None |

mod prefilter;
mod run;
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")),
    path = "x86.rs"
)]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little",
        not(feature = "forbid_unsafe")
    ),
    path = "neon.rs"
)]
pub(crate) mod simd;
mod word;

pub use prefilter::{Candidates, Probe, Probes, prefilter};
pub use run::ByteSet;
pub(crate) use run::skip_spaces;
pub(crate) use simd::Native;
pub(crate) use word::Word;

/// An instruction set. Holding a value of it proves that the processor has it.
pub trait Vector: Copy {
    /// How many bytes it takes at once: at most 32.
    const WIDTH: usize;
    /// That many bytes, or as many *answers*: a yes or a no for each byte, in a form of the set's own.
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

    /// Which bytes are in a set of any shape, or `None` without an instruction for that. `set[0]` holds
    /// its ASCII bytes, and `set[1]` the others without their top bit.
    #[inline(always)]
    fn within(self, _bytes: Self::Bytes, _set: &[AsciiSet; 2]) -> Option<Self::Bytes> {
        None
    }

    /// The place of the first answer that is `wanted`, if there is one.
    #[inline(always)]
    fn first(self, answers: Self::Bytes, wanted: bool) -> Option<usize> {
        let mask = self.mask(answers) ^ if wanted { 0 } else { u32::MAX >> (32 - Self::WIDTH) };
        (mask != 0).then_some(mask.trailing_zeros() as usize)
    }
}

/// A set of ASCII bytes, in the form that a shuffle can look up: `byte` is in it if
/// `set[byte & 15]` has bit `byte >> 4`.
pub(crate) type AsciiSet = [u8; 16];

/// How many bytes [`Classify`] takes at once.
pub(crate) const WINDOW: usize = 64;

/// Four flags for each ASCII byte, in two forms.
#[derive(Clone, Copy)]
pub(crate) struct Flags<'a> {
    /// For each flag, the bytes that have it.
    #[allow(dead_code, reason = "some targets have no vector kernel")]
    pub sets: &'a [AsciiSet; 4],
    /// For each byte, its flags in the lowest bits.
    pub of_byte: &'a [u8; 128],
}

/// An instruction set that can turn text into bitmaps.
pub(crate) trait Classify: Copy {
    /// For each flag a bitmap of the bytes that have it, and one of the bytes beyond ASCII. What
    /// the first four say of those bytes is not defined.
    fn classify(self, window: &[u8; WINDOW], flags: Flags) -> ([u64; 4], u64);
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::array::from_fn;

    fn classifies_as_a_plain_loop(vector: impl Classify) {
        for seed in 0..256 {
            let random = |at: usize| ((at + 7) * (2 * seed + 1) * (at + seed) / 3) as u8;
            let of_byte = from_fn(|byte| random(byte) & 15);
            let has = |byte: usize, flag: usize| of_byte[byte] >> flag & 1;
            let row = |flag, low| (0..8).map(|high| has(high << 4 | low, flag) << high).sum();
            let sets = from_fn(|flag| from_fn(|low| row(flag, low)));
            let window: [u8; WINDOW] = from_fn(|at| (seed + 5 * at) as u8);
            let bitmap = |test: &dyn Fn(usize) -> bool| -> u64 {
                (0..WINDOW).map(|at| u64::from(test(window[at].into())) << at).sum()
            };
            let (found, non_ascii) =
                vector.classify(&window, Flags { sets: &sets, of_byte: &of_byte });
            assert_eq!(non_ascii, bitmap(&|byte| byte >= 0x80));
            let expected = from_fn(|flag| bitmap(&|byte| byte < 0x80 && has(byte, flag) == 1));
            assert_eq!(found.map(|it| it & !non_ascii), expected, "seed {seed}");
        }
    }

    #[test]
    fn every_instruction_set_classifies_a_window() {
        use std::io::Write;
        let widest = simd::Widest::detect();
        classifies_as_a_plain_loop(Word);
        widest.into_iter().for_each(classifies_as_a_plain_loop);
        // Written past the test runner's capture, so that every log says what this machine tests.
        writeln!(std::io::stderr(), "kernels that run: {Word:?}, {:?}, {widest:?}", Native {})
            .unwrap();
    }
}
