//! The safe instruction set: bytes side by side in machine words. An answer is a byte's top bit.

use super::Vector;

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES * 0x80;

/// Eight bytes in a `u64`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word;

impl Vector for Word {
    const WIDTH: usize = 8;
    type Bytes = u64;

    #[inline]
    fn load(self, bytes: &[u8]) -> Option<u64> {
        Some(u64::from_le_bytes(*bytes.first_chunk()?))
    }

    #[inline]
    fn none(self) -> u64 {
        0
    }

    #[inline]
    fn equal(self, bytes: u64, byte: u8) -> u64 {
        !at_least(bytes ^ (ONES * u64::from(byte)), 1)
    }

    #[inline]
    fn between(self, bytes: u64, first: u8, last: u8) -> u64 {
        at_least(bytes, first) & !last.checked_add(1).map_or(0, |past| at_least(bytes, past))
    }

    #[inline]
    fn either(self, left: u64, right: u64) -> u64 {
        left | right
    }

    #[inline]
    fn mask(self, answers: u64) -> u32 {
        // The product gathers the eight top bits in the highest byte.
        ((answers & TOPS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    }
}

/// Compares the low seven bits by an addition that cannot carry out of a byte, then the top bits.
#[inline]
fn at_least(bytes: u64, least: u8) -> u64 {
    let low = (bytes & !TOPS) + ONES * u64::from(0x80 - (least & 0x7F));
    if least < 0x80 { low | bytes } else { low & bytes }
}
