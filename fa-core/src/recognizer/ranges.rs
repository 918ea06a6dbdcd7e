//! Tables by byte that the compiler fills in, so that generated code can give them as ranges.

use core::ops::RangeInclusive;

/// A value for each byte: that of its range, or else `otherwise`.
pub const fn by_byte<T: Copy>(otherwise: T, mut ranges: &[(RangeInclusive<u8>, T)]) -> [T; 256] {
    let mut table = [otherwise; 256];
    while let [(range, value), rest @ ..] = ranges {
        let (mut byte, last) = (*range.start() as usize, *range.end() as usize);
        while byte <= last {
            table[byte] = *value;
            byte += 1;
        }
        ranges = rest;
    }
    table
}

/// A set of bytes as the `nibbles` of a [`Probe`](crate::vector::Probe).
pub const fn nibbles(mut ranges: &[RangeInclusive<u8>]) -> [[u8; 16]; 2] {
    let mut nibbles = [[0; 16]; 2];
    while let [range, rest @ ..] = ranges {
        let (mut byte, last) = (*range.start() as usize, *range.end() as usize);
        while byte <= last {
            nibbles[byte >> 7][byte & 15] |= 1 << (byte >> 4 & 7);
            byte += 1;
        }
        ranges = rest;
    }
    nibbles
}
