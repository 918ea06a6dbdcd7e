//! From a character beyond ASCII to its class.

use crate::packed::Packed;

/// A trie over code points, six bits a level, whose equal nodes are shared.
#[derive(Clone, Copy, Debug)]
pub struct ClassMap<'a> {
    /// For each 4,096 code points, a node of `middle`.
    pub top: Packed<'a>,
    /// For each 64 code points, a node of `leaves`.
    pub middle: Packed<'a>,
    /// For each code point, a place in `classes`.
    pub leaves: Packed<'a>,
    /// The classes that occur.
    pub classes: Packed<'a>,
}

/// The characters beyond ASCII that a name may hold.
#[derive(Clone, Copy, Debug)]
pub struct Letters {
    /// A bit for each [rank](ClassMap::rank) that may come first.
    first: u64,
    /// A bit for each that may follow.
    rest: u64,
    /// A bit for each 64 code points below U+10000 that are all in both, and so need no look-up.
    blocks: [u8; 128],
}

impl Letters {
    /// Takes its three parts, the last without the zeros at its end.
    pub const fn new(first: u64, rest: u64, some_blocks: &[u8]) -> Self {
        let mut blocks = [0; _];
        blocks.split_at_mut(some_blocks.len()).0.copy_from_slice(some_blocks);
        Self { first, rest, blocks }
    }
}

impl ClassMap<'_> {
    /// The class of a code point from U+0080 to U+10FFFF.
    #[inline]
    pub const fn class(&self, code: u32) -> usize {
        self.classes.get(self.rank(code))
    }

    /// The place of a code point's class in `classes`.
    #[inline]
    pub const fn rank(&self, code: u32) -> usize {
        // A whole code point does not fit a `usize` of 16 bits.
        let block = (code >> 6) as usize;
        let leaf = self.middle.get(self.top.get(block >> 6) << 6 | block & 63);
        self.leaves.get(leaf << 6 | code as usize & 63)
    }

    /// The offset after the `letters` beyond ASCII from `at`.
    #[inline(always)]
    pub fn pass(&self, bytes: &[u8], mut at: usize, letters: &Letters) -> usize {
        let is_whole = |block: usize| letters.blocks[block / 8] >> (block % 8) & 1 == 1;
        let mut ranks = letters.first;
        // A branch for each length, so that the next character need not wait for this one's load.
        while let Some(rest @ [0x80..=0xFF, ..]) = bytes.get(at..) {
            at += match *rest {
                [a @ ..0xE0, _, ..] if is_whole(usize::from(a & 0x1F)) => 2,
                [a @ 0xE0..0xF0, b, _, ..]
                    if is_whole(usize::from(a & 0x0F) << 6 | usize::from(b & 0x3F)) =>
                {
                    3
                }
                _ => match decode(bytes, at) {
                    (code, len) if ranks.wrapping_shr(self.rank(code) as u32) & 1 == 1 => len,
                    _ => break,
                },
            };
            ranks = letters.rest;
        }
        at
    }
}

/// The code point that starts at `bytes[at]` and its length, where that byte is not ASCII.
///
/// The text should be UTF-8. If it is not, the result is some number up to U+10FFFF and some
/// length from one up to what is left.
#[inline]
pub const fn decode(bytes: &[u8], at: usize) -> (u32, usize) {
    const fn low(byte: u8) -> u32 {
        byte as u32 & 0x3F
    }
    match *bytes.split_at(at).1 {
        [a @ ..0xE0, b, ..] => ((a as u32 & 0x1F) << 6 | low(b), 2),
        [a @ ..0xF0, b, c, ..] => ((a as u32 & 0x0F) << 12 | low(b) << 6 | low(c), 3),
        [a, b, c, d, ..] => {
            let code = (a as u32 & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d);
            (if code > 0x10_FFFF { 0xFFFD } else { code }, 4)
        }
        _ => (0xFFFD, 1),
    }
}
