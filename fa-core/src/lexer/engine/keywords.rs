//! Telling keywords from names by a perfect hash, without a branch.
//!
//! fa-compile's `plan::lexer::keywords` makes the tables with the same arithmetic.

/// How many bytes of a word its key holds. The key's last byte is the word's length.
const KEY_BYTES: usize = 15;

/// The length in the key of any longer word. If the table has such a key, the exact scanner decides.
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

/// A table of `SLOTS` keywords, a power of two.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<const SLOTS: usize> {
    /// The factors for the two halves of a key.
    pub factors: [u64; 2],
    /// For each bucket, what its keys' slots are moved by.
    pub moves: &'static [u8],
    /// For each slot, its key.
    pub keys: &'static [u8],
    /// For each slot, the bits of its key that letter case may clear. Empty if there are none.
    pub case_bits: &'static [u8],
    /// For each slot, its outcome.
    pub outcomes: &'static [u8],
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// The outcome of the keyword at `start..end`, or `name` if that is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: u16) -> u16 {
        let text = match bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(chunk) => u128::from_le_bytes(*chunk),
            None => last_bytes(bytes, start),
        };
        let key = (text | 0xFF << 120) & const { &MASKS }[(end - start).min(TOO_LONG)];
        let folded =
            if self.case_bits.is_empty() { key } else { key | (u128::MAX / 0xFF * 0x20) >> 8 };
        let hash = (folded as u64).wrapping_mul(self.factors[0])
            ^ ((folded >> 64) as u64).wrapping_mul(self.factors[1]);
        let bits = SLOTS.ilog2();
        let moved = u16::from_le_bytes(self.moves.as_chunks().0[(hash >> (64 - bits)) as usize]);
        let slot = ((hash >> (64 - 2 * bits)) as usize ^ usize::from(moved)) % SLOTS;
        let wide = |column: &[u8]| u128::from_le_bytes(column.as_chunks().0[slot]);
        let key = if self.case_bits.is_empty() { key } else { key | wide(self.case_bits) };
        let keyword = u16::from_le_bytes(self.outcomes.as_chunks().0[slot]);
        core::hint::select_unpredictable(key == wide(self.keys), keyword, name)
    }
}

/// The bytes from `start`, which are fewer than 16.
#[inline]
fn last_bytes(bytes: &[u8], start: usize) -> u128 {
    match bytes.last_chunk() {
        Some(chunk) => {
            u128::from_le_bytes(*chunk).wrapping_shr(8 * (start + 16 - bytes.len()) as u32)
        }
        None => bytes[start..].iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte)),
    }
}
