//! The x86-64 instruction sets.

use super::Vector;
use core::arch::x86_64::*;

/// SSE2, which the compiler's target guarantees.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sse2;

/// AVX2. Its methods inline only into functions with `#[target_feature(enable = "avx2")]`.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    /// Proof of AVX2 and POPCNT, if the processor has them. Without `std`, only the target can say so.
    #[inline]
    pub fn detect() -> Option<Self> {
        #[cfg(feature = "std")]
        let found =
            std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("popcnt");
        #[cfg(not(feature = "std"))]
        let found = cfg!(all(target_feature = "avx2", target_feature = "popcnt"));
        found.then_some(Self(()))
    }
}

macro_rules! vector {
    ($name:ident, $bytes:ty, $load:ident, $splat:ident, $equal:ident, $greater:ident, $add:ident, $or:ident, $mask:ident) => {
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
                // Shifted so that `last` is the greatest signed byte, the range needs one comparison.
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
    _mm256_movemask_epi8
);
