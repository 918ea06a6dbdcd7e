//! Telling keywords from names by a perfect hash, without a branch.
//!
//! A word's *key* is its first bytes as a number, with its length in the last byte. Each bucket of
//! keys has a factor, and a key's slot is the top bits of its product with that. fa-regular's
//! `plan::lexer::keywords` makes the tables with the same arithmetic.

use core::hint::select_unpredictable;

/// How many bytes of a word its key holds.
const KEY_BYTES: usize = 15;

/// The length that the key of any longer word holds. In a table, such a key has the outcome `UNSETTLED`.
const TOO_LONG: usize = KEY_BYTES + 1;

/// For each length, the bits of a key that hold text, and that length in the last byte.
const MASKS: [u128; TOO_LONG + 1] = {
    let mut masks = [((TOO_LONG as u128) << 120) + (u128::MAX >> 8); _];
    let mut len = 0;
    while len <= KEY_BYTES {
        masks[len] = ((len as u128) << 120) + (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

/// An odd number that spreads the bits of a key.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

/// In a table with this many buckets, a word's first byte chooses its bucket. Any other table has
/// half as many buckets as slots, and a hash of the key chooses.
const FEW_BUCKETS: usize = 32;

/// The bit of letter case in each byte of a key's text.
const CASE_BITS: u128 = (u128::MAX / 0xFF * 0x20) >> 8;

/// A table of keywords. The number of its slots is a power of two.
#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    factors: &'static [[u8; 8]],
    keys: &'static [[u8; 16]],
    case_bits: &'static [[u8; 16]],
    outcomes: &'static [[u8; 2]],
    /// How far a product is shifted to leave a slot.
    shift: u32,
    folds: bool,
    /// The bits of a key that are hashed.
    hashed: u128,
}

impl Keywords {
    /// `factors` has an item for each bucket, and the next three for each slot. `case_bits` has `0x20` in
    /// each byte of the key that matches in either case, and is empty if no key has such a byte.
    /// `hashes_low_half` says that the first eight bytes tell all keys apart, so that only those are hashed.
    pub const fn new(
        factors: &'static [u8],
        keys: &'static [u8],
        case_bits: &'static [u8],
        outcomes: &'static [u8],
        hashes_low_half: bool,
    ) -> Self {
        Self {
            factors: factors.as_chunks().0,
            keys: keys.as_chunks().0,
            case_bits: case_bits.as_chunks().0,
            outcomes: outcomes.as_chunks().0,
            shift: 64 - (outcomes.len() / 2).ilog2(),
            folds: !case_bits.is_empty(),
            hashed: if hashes_low_half { u64::MAX as u128 } else { u128::MAX },
        }
    }

    /// The outcome of the keyword at `start..end`, or `name` if that is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> u16 {
        let text = match bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(chunk) => u128::from_le_bytes(*chunk),
            None => last_bytes(bytes, start),
        };
        // The last byte is set to all ones, so that the mask leaves the length there.
        let key = (text | 0xFF << 120) & const { &MASKS }[(end - start).min(TOO_LONG)];
        // All spellings of a word must reach one slot. Its `case_bits` then say which of them match.
        let hashed = if self.folds { key | CASE_BITS } else { key } & self.hashed;
        // The first byte is at hand sooner, since it does not wait for the word's end.
        let bucket = match self.factors.len() {
            FEW_BUCKETS => text as usize % FEW_BUCKETS,
            _ => (hash(hashed, SPREAD) >> self.shift >> 1) as usize,
        };
        let slot = (hash(hashed, u64::from_le_bytes(self.factors[bucket])) >> self.shift) as usize;
        let key = if self.folds { key | u128::from_le_bytes(self.case_bits[slot]) } else { key };
        let is_keyword = key == u128::from_le_bytes(self.keys[slot]);
        select_unpredictable(is_keyword, u16::from_le_bytes(self.outcomes[slot]), name)
    }
}

#[inline(always)]
fn hash(key: u128, factor: u64) -> u64 {
    (key as u64).wrapping_mul(factor) ^ ((key >> 64) as u64).wrapping_mul(factor.rotate_left(32))
}

/// The bytes from `start`, which are fewer than 16.
#[inline(always)]
fn last_bytes(bytes: &[u8], start: usize) -> u128 {
    match bytes.last_chunk() {
        Some(chunk) => {
            u128::from_le_bytes(*chunk).wrapping_shr(8 * (start + 16 - bytes.len()) as u32)
        }
        None => bytes[start..].iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte)),
    }
}
