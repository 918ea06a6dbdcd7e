//! Sets of bytes, and a guess at how often text holds one of a set.

use crate::plan::byte_set::ByteSet;
use crate::plan::key_of_pair;
use crate::regular::{Neighbor, Neighbors, SymbolSet};
use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A set of bytes, as a bit each: planning unites a great many of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes {
    ascii: u128,
    high: u128,
}

impl Bytes {
    /// The empty set.
    pub const NONE: Self = Self { ascii: 0, high: 0 };

    /// The bytes from `first` to `last`, both included.
    pub fn range(first: u8, last: u8) -> Self {
        let below = |end: u32| Self {
            ascii: !u128::MAX.unbounded_shl(end),
            high: !u128::MAX.unbounded_shl(end.saturating_sub(0x80)),
        };
        below(u32::from(last) + 1) & !below(first.into())
    }

    /// The members of `set` that are not above `last`.
    pub fn up_to(set: &SymbolSet, last: u32) -> Self {
        let within = &set.ranges()[..set.ranges().partition_point(|range| range.0 <= last)];
        within.iter().fold(Self::NONE, |all, &(low, high)| {
            all | Self::range(low as u8, high.min(last) as u8)
        })
    }

    /// The bytes of these kinds.
    pub fn of_neighbors(kinds: Neighbors) -> Self {
        match kinds {
            Neighbors::NONE => Self::NONE,
            Neighbors::ALL => !Self::NONE,
            _ => {
                let mut bytes = Self::NONE;
                for byte in 0..=0xFF {
                    if kinds.contains(Neighbor::of(byte)) {
                        bytes |= Self::range(byte as u8, byte as u8);
                    }
                }
                bytes
            }
        }
    }

    /// Whether it holds `byte`.
    pub fn contains(self, byte: u8) -> bool {
        (if byte < 0x80 { self.ascii } else { self.high }) >> (byte & 0x7F) & 1 == 1
    }

    /// The set as a list for an `Interner`.
    pub(super) fn key(self) -> [usize; 8] {
        key_of_pair(self.ascii, self.high)
    }

    /// The same bytes as symbols.
    pub fn symbols(self) -> SymbolSet {
        let mut ranges = Vec::new();
        for &(base, mut bits) in &[(0, self.ascii), (0x80, self.high)] {
            while bits != 0 {
                let first = bits.trailing_zeros();
                let end = first + (bits >> first).trailing_ones();
                ranges.push((base + first, base + end - 1));
                bits &= u128::MAX.unbounded_shl(end);
            }
        }
        SymbolSet::from_ranges(ranges)
    }

    /// The same bytes in the form that vector comparisons take.
    pub fn as_ranges(self) -> ByteSet {
        ByteSet::new(&self.symbols())
    }

    /// The set with its least telling gaps filled, until comparing with it takes little time.
    pub fn coarsened(mut self) -> Self {
        const COSTLIEST: usize = 12;
        while self.as_ranges().cost() > COSTLIEST {
            let symbols = self.symbols();
            let (ranges, mut rarest, mut least) = (symbols.ranges(), !Self::NONE, f64::INFINITY);
            for at in 1..ranges.len() {
                let gap = Self::range(ranges[at - 1].1 as u8 + 1, ranges[at].0 as u8 - 1);
                let frequency = gap.frequency();
                if frequency < least {
                    (rarest, least) = (gap, frequency);
                }
            }
            self |= rarest;
        }
        self
    }

    /// About what share of the bytes in prose, code and logs are in the set.
    ///
    /// It only steers the choice of a prefilter: a bad guess costs time, never a match.
    pub fn frequency(self) -> f64 {
        /// Most text is ASCII, so all other bytes together count for no more than this.
        const MOST_BEYOND_ASCII: u32 = 400;
        let weight = |bytes: Self| {
            let mut sum = 0;
            for &(first, last) in bytes.symbols().ranges() {
                sum = (first..last + 1).fold(sum, |sum, byte| sum + per_ten_thousand(byte as u8));
            }
            sum
        };
        let beyond = weight(Self { ascii: 0, ..self }).min(MOST_BEYOND_ASCII);
        let sum = weight(Self { high: 0, ..self }) + beyond;
        (f64::from(sum) / 10_000.0).clamp(1e-5, 1.0)
    }
}

/// Bytes in rough tiers of how common they are.
fn per_ten_thousand(byte: u8) -> u32 {
    match byte {
        b' ' => 1500,
        b'e' | b't' => 560,
        b'a' | b'i' | b'n' | b'o' | b'r' | b's' => 380,
        b'c' | b'd' | b'h' | b'l' | b'p' | b'u' | b'\n' | b'0' | b'1' => 200,
        b'f' | b'g' | b'm' | b',' | b'.' | b'"' | b'2' => 130,
        b'b' | b'v' | b'w' | b'y' | b'3'..=b'9' | b'_' | b'-' | b':' | b'(' | b')' | b'/' => 75,
        b'k' | b'x' | b'=' | b';' | b'*' | b'\t' | b'\r' | b'\'' => 40,
        b'A' | b'C' | b'E' | b'I' | b'L' | b'N' | b'O' | b'P' | b'R' | b'S' | b'T' => 35,
        b'j' | b'q' | b'z' | b'{' | b'}' | b'[' | b']' | b'<' | b'>' => 15,
        b'J' | b'Q' | b'X' | b'Z' => 5,
        b'A'..=b'Z' => 14,
        b'!'..=b'~' => 8,
        // Text in one script repeats a few first bytes, and spreads over the later ones.
        0xC2..=0xF4 => 150,
        0x80..=0xBF => 20,
        _ => 1,
    }
}

impl BitOr for Bytes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl BitOrAssign for Bytes {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for Bytes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }
}

impl Not for Bytes {
    type Output = Self;

    fn not(self) -> Self {
        Self { ascii: !self.ascii, high: !self.high }
    }
}
