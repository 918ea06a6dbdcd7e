//! The outcome of a piece, from a table that fa-regular's `plan::lexer::windows` writes.
//!
//! Most pieces have the outcome of their first byte: a name, a number, a bracket. The others, such
//! as keywords and operators, are found by a perfect hash of their *key*: their bytes as a number.
//!
//! | Bytes | Hold |
//! |---|---|
//! | 1 | `bits`, at least 8: there are `1 << bits` slots |
//! | 1 each | Whether blanks are skipped; whether an opener may go on a run of them; whether there are folds |
//! | 4 × 16, 128 | The flags of `pieces`, in the two forms of `Flags` |
//! | 8 a slot | Slots 0 to 127: the hash factor for that first byte. The rest: a key, or 0 |
//! | 2 a slot | Slots 0 to 127: the outcome for that first byte. The rest: that of the key |
//! | 8 × 128, or none | For each first byte, its *fold*: the bits that are set in a key to ignore letter case |
//!
//! ```text
//! key  = (the piece's first 8 bytes | fold[first]) & MASKS[length]
//! slot = key * number[first] >> (64 - bits)
//! outcome[if number[slot] == key { slot } else { first }]
//! ```
//!
//! A key is ASCII and not 0, while a factor has its top bit set or is 0. So no factor equals a key.

use crate::vector::{Flags, WINDOW};

/// How many bytes of a piece its key holds.
pub(super) const KEY_BYTES: usize = 8;

/// For each length, the bytes that a key keeps. The key of a longer piece loses its first byte, to
/// differ from all shorter ones; in the table such a key has the outcome `UNSETTLED`.
///
/// The index is `WINDOW + length`, so any difference of two offsets in a window needs no bounds check.
static MASKS: [u64; 2 * WINDOW + 1] = {
    let mut masks = [!0xFF; _];
    let mut len = 1;
    while len <= KEY_BYTES {
        masks[WINDOW + len] = u64::MAX >> (64 - 8 * len);
        len += 1;
    }
    masks
};

/// The table of one mode.
#[derive(Clone, Copy)]
pub struct PieceTable<'a> {
    pub(super) flags: Flags<'a>,
    /// All ones if blanks are skipped, and else 0.
    pub(super) skipped_blanks: u64,
    /// All ones if an opener may go on a run of blanks, and else 0.
    pub(super) open_blanks: u64,
    pub(super) has_points: bool,
    /// `64 - bits`. Both of the next have `1 << bits` items, which is at least 256.
    shift: u32,
    numbers: &'a [[u8; 8]],
    outcomes: &'a [[u8; 2]],
    folds: Option<&'a [[u8; 8]; 128]>,
}

impl<'a> PieceTable<'a> {
    /// Finds the parts of `bytes`, which are empty for a mode without windows.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (&[bits @ 8..32, skipped, open, folds], bytes) = bytes.split_first_chunk()? else {
            return None;
        };
        let slots = 1_usize.checked_shl(bits.into())?;
        let (sets, bytes) = bytes.split_first_chunk::<64>()?;
        let (of_byte, bytes) = bytes.split_first_chunk()?;
        let (numbers, bytes) = bytes.split_at_checked(slots.checked_mul(8)?)?;
        let (outcomes, bytes) = bytes.split_at_checked(2 * slots)?;
        let all_if = |flag: u8| if flag == 0 { 0 } else { u64::MAX };
        Some(Self {
            flags: Flags { sets: sets.as_chunks().0.first_chunk()?, of_byte },
            skipped_blanks: all_if(skipped),
            open_blanks: all_if(open),
            has_points: sets[48..] != [0; 16],
            shift: 64 - u32::from(bits),
            numbers: numbers.as_chunks().0,
            outcomes: outcomes.as_chunks().0,
            folds: bytes.as_chunks().0.first_chunk().filter(|_| folds != 0),
        })
    }

    /// The outcome of the piece of `len` bytes that begins with `word`.
    #[inline(always)]
    pub(super) fn outcome(&self, word: &[u8; KEY_BYTES], len: isize) -> u16 {
        let word = u64::from_le_bytes(*word);
        let first = usize::from(word as u8);
        let fold = self.folds.map_or(0, |folds| u64::from_le_bytes(folds[first % 128]));
        let key = (word | fold) & MASKS[WINDOW.wrapping_add_signed(len)];
        let slot = (key.wrapping_mul(self.slot(first).0) >> self.shift) as usize;
        self.slot(core::hint::select_unpredictable(self.slot(slot).0 == key, slot, first)).1
    }

    /// The number and the outcome in a slot. `slot` must be a byte, or a `u64` shifted right by `shift`.
    #[inline(always)]
    fn slot(&self, slot: usize) -> (u64, u16) {
        #[cfg(not(feature = "forbid_unsafe"))]
        // SAFETY: `new` gives both parts `1 << bits` items. `bits` is at least 8, so either kind is in range.
        unsafe {
            core::hint::assert_unchecked(slot < self.numbers.len() && slot < self.outcomes.len());
        }
        (u64::from_le_bytes(self.numbers[slot]), u16::from_le_bytes(self.outcomes[slot]))
    }
}
