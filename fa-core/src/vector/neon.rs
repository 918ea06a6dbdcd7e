//! The instruction set of AArch64.

use super::{AsciiSet, Classify, Flags, Vector, WINDOW};
use core::arch::aarch64::*;

/// NEON, which the compiler's target guarantees. An answer is a byte of all ones or all zeros.
#[derive(Clone, Copy, Debug, Default)]
pub struct Neon;

pub(crate) use Neon as Native;
pub use Neon as Widest;

/// Byte `i` is `1 << (i % 8)`.
const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

impl Neon {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    pub(crate) fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

#[inline(always)]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the target has NEON, and `bytes` is as long as the load.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// Which of `bytes` are in `set`, if their top bit is ignored.
#[inline(always)]
fn within(bytes: uint8x16_t, set: &AsciiSet) -> uint8x16_t {
    // SAFETY: the target has NEON.
    unsafe {
        // A byte's low nibble picks its row of the set, and its high nibble its bit in that row.
        let rows = vqtbl1q_u8(load(set), vandq_u8(bytes, vdupq_n_u8(15)));
        vtstq_u8(rows, vqtbl1q_u8(load(&BITS), vshrq_n_u8::<4>(bytes)))
    }
}

/// The answers of four vectors as bits.
#[inline(always)]
fn bitmap(answers: [uint8x16_t; 4]) -> u64 {
    // SAFETY: the target has NEON.
    unsafe {
        // Answer `i` keeps bit `i % 8`. Three pairwise additions then sum each eight into one byte.
        let bits = |part: usize| vandq_u8(answers[part], load(&BITS));
        let fours = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    }
}

impl Vector for Neon {
    const WIDTH: usize = 16;
    type Bytes = uint8x16_t;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Option<uint8x16_t> {
        Some(load(bytes.first_chunk()?))
    }

    #[inline(always)]
    fn none(self) -> uint8x16_t {
        load(&[0; 16])
    }

    #[inline(always)]
    fn equal(self, bytes: uint8x16_t, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vceqq_u8(bytes, vdupq_n_u8(byte)) }
    }

    #[inline(always)]
    fn between(self, bytes: uint8x16_t, first: u8, last: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(first)), vdupq_n_u8(last.wrapping_sub(first)))
        }
    }

    #[inline(always)]
    fn either(self, left: uint8x16_t, right: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vorrq_u8(left, right) }
    }

    #[inline(always)]
    fn mask(self, answers: uint8x16_t) -> u32 {
        // SAFETY: the target has NEON.
        unsafe {
            // Answer `i` keeps bit `i % 8`. The vector's halves are interleaved, so that one sum of
            // 16-bit numbers has the first half in its low byte and the second in its high one.
            let bits = vandq_u8(answers, load(&BITS));
            vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
        }
    }

    #[inline(always)]
    fn within(self, bytes: uint8x16_t, [ascii, high]: &[AsciiSet; 2]) -> Option<uint8x16_t> {
        // SAFETY: the target has NEON.
        Some(unsafe {
            vbslq_u8(self.between(bytes, 0x80, 0xFF), within(bytes, high), within(bytes, ascii))
        })
    }

    #[inline(always)]
    fn first(self, answers: uint8x16_t, wanted: bool) -> Option<usize> {
        // A narrowing shift leaves four bits of each answer, far sooner than `mask` leaves one.
        // SAFETY: the target has NEON.
        let nibbles = unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(answers))))
        };
        let nibbles = if wanted { nibbles } else { !nibbles };
        (nibbles != 0).then_some(nibbles.trailing_zeros() as usize / 4)
    }
}

impl Classify for Neon {
    #[inline(always)]
    fn classify(self, window: &[u8; WINDOW], flags: Flags) -> ([u64; 4], u64) {
        let parts: [_; 4] = core::array::from_fn(|part| load(&window.as_chunks().0[part]));
        let members = |flag: usize| bitmap(parts.map(|part| within(part, &flags.sets[flag])));
        let non_ascii = bitmap(parts.map(|part| self.between(part, 0x80, 0xFF)));
        ([members(0), members(1), members(2), members(3)], non_ascii)
    }
}
