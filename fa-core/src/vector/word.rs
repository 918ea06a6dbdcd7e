//! The safe instruction set: bytes side by side in machine words. An answer is a byte's top bit.

use super::{Classify, Flags, Vector, WINDOW};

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

impl Classify for Word {
    #[inline]
    fn classify(self, window: &[u8; WINDOW], flags: Flags) -> ([u64; 4], u64) {
        let (mut bitmaps, mut non_ascii) = ([0; 4], 0);
        for (bytes, at) in window.as_chunks().0.iter().zip((0..).step_by(Self::WIDTH)) {
            let all = u64::from_le_bytes(bytes.map(|byte| flags.of_byte[usize::from(byte % 128)]));
            for (flag, bitmap) in bitmaps.iter_mut().enumerate() {
                // The shift moves this flag of each byte to that byte's top bit.
                *bitmap |= u64::from(self.mask(all << (7 - flag))) << at;
            }
            non_ascii |= u64::from(self.mask(u64::from_le_bytes(*bytes))) << at;
        }
        (bitmaps, non_ascii)
    }
}

/// Which bytes are at least `least`. Only the top bit of each byte of the result has a meaning.
#[inline]
fn at_least(bytes: u64, least: u8) -> u64 {
    // The sum sets a byte's top bit if its low seven bits are at least those of `least`. It cannot
    // carry into the next byte.
    let low = (bytes & !TOPS) + ONES * u64::from(0x80 - (least & 0x7F));
    if least < 0x80 { low | bytes } else { low & bytes }
}
