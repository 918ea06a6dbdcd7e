//! The x86-64 instruction sets.

use super::{AsciiSet, Classify, Flags, Vector, WINDOW};
use core::arch::x86_64::*;

/// SSE2, which the compiler's target guarantees.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sse2;

/// AVX2, with BMI1, BMI2, LZCNT and POPCNT. Its methods inline only within [`Self::enable`].
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

pub use Avx2 as Widest;
pub(crate) use Sse2 as Native;

impl Avx2 {
    /// Proof of the set, if the processor has it. Without `std`, only the target can say so.
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        macro_rules! has {
            ($($feature:tt),*) => {{
                #[cfg(feature = "std")]
                let found = $(std::is_x86_feature_detected!($feature))&&*;
                #[cfg(not(feature = "std"))]
                let found = cfg!(all($(target_feature = $feature),*));
                found
            }};
        }
        has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt").then_some(Self(()))
    }

    /// Runs `kernel`, which should be `#[inline(always)]`, compiled for this set.
    #[inline(always)]
    pub(crate) fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` proves those features.
        unsafe { enabled(kernel) }
    }

    /// Which bytes are in `set`.
    #[inline(always)]
    fn within_ascii(self, bytes: __m256i, set: &AsciiSet) -> __m256i {
        // SAFETY: `self` proves AVX2, and `set` is as long as the unaligned load.
        unsafe {
            // A byte's low nibble picks its row of the set. A shuffle gives 0 for a byte beyond ASCII.
            let set = _mm256_broadcastsi128_si256(_mm_loadu_si128(set.as_ptr().cast()));
            let rows = _mm256_shuffle_epi8(set, bytes);
            // The high nibble picks its bit in that row. x86 cannot shift single bytes, so the bits
            // that a 16-bit shift brings in from the next byte are masked off.
            let highs = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
            let powers = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let bits = _mm256_shuffle_epi8(powers, highs);
            _mm256_cmpeq_epi8(_mm256_and_si256(rows, bits), bits)
        }
    }
}

macro_rules! vector {
    ($name:ident, $bytes:ty, $load:ident, $splat:ident, $equal:ident, $greater:ident, $add:ident, $or:ident, $mask:ident $(, $more:item)?) => {
        impl Vector for $name {
            const WIDTH: usize = size_of::<$bytes>();
            type Bytes = $bytes;

            #[inline(always)]
            fn load(self, bytes: &[u8]) -> Option<$bytes> {
                let bytes = bytes.get(..Self::WIDTH)?;
                // SAFETY: `self` proves the instruction set, and `bytes` is as long as the unaligned load.
                Some(unsafe { $load(bytes.as_ptr().cast()) })
            }

            #[inline(always)]
            fn none(self) -> $bytes {
                // SAFETY: `self` proves the instruction set.
                unsafe { $splat(0) }
            }

            #[inline(always)]
            fn equal(self, bytes: $bytes, byte: u8) -> $bytes {
                // SAFETY: `self` proves the instruction set.
                unsafe { $equal(bytes, $splat(byte as i8)) }
            }

            #[inline(always)]
            fn between(self, bytes: $bytes, first: u8, last: u8) -> $bytes {
                // Adding `shift` makes `last` the greatest signed byte. The range is then all above `below`.
                let shift = 0x7F_u8.wrapping_sub(last);
                let below = first.wrapping_add(shift).wrapping_sub(1);
                // SAFETY: `self` proves the instruction set.
                unsafe { $greater($add(bytes, $splat(shift as i8)), $splat(below as i8)) }
            }

            #[inline(always)]
            fn either(self, left: $bytes, right: $bytes) -> $bytes {
                // SAFETY: `self` proves the instruction set.
                unsafe { $or(left, right) }
            }

            #[inline(always)]
            fn mask(self, answers: $bytes) -> u32 {
                // SAFETY: `self` proves the instruction set.
                unsafe { $mask(answers) as u32 }
            }

            $($more)?
        }
    };
}

vector!(
    Sse2,
    __m128i,
    _mm_loadu_si128,
    _mm_set1_epi8,
    _mm_cmpeq_epi8,
    _mm_cmpgt_epi8,
    _mm_add_epi8,
    _mm_or_si128,
    _mm_movemask_epi8
);
vector!(
    Avx2,
    __m256i,
    _mm256_loadu_si256,
    _mm256_set1_epi8,
    _mm256_cmpeq_epi8,
    _mm256_cmpgt_epi8,
    _mm256_add_epi8,
    _mm256_or_si256,
    _mm256_movemask_epi8,
    #[inline(always)]
    fn within(self, bytes: __m256i, [ascii, high]: &[AsciiSet; 2]) -> Option<__m256i> {
        let found = self.within_ascii(bytes, ascii);
        if *high == [0; 16] {
            return Some(found);
        }
        // SAFETY: `self` proves AVX2.
        let flipped = unsafe { _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN)) };
        Some(self.either(found, self.within_ascii(flipped, high)))
    }
);

impl Classify for Avx2 {
    #[inline(always)]
    fn classify(self, window: &[u8; WINDOW], flags: Flags) -> ([u64; 4], u64) {
        let (mut bitmaps, mut non_ascii) = ([0; 4], 0);
        for at in [0, Self::WIDTH] {
            let Some(bytes) = self.load(&window[at..]) else { break };
            for (bitmap, set) in bitmaps.iter_mut().zip(flags.sets) {
                *bitmap |= u64::from(self.mask(self.within_ascii(bytes, set))) << at;
            }
            // `mask` takes the top bit of each byte.
            non_ascii |= u64::from(self.mask(bytes)) << at;
        }
        (bitmaps, non_ascii)
    }
}
