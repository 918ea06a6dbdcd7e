//! `matches` on small DFAs, with little to wait for between steps and few branches to miss.
//!
//! On a short input a missed branch costs as much as ten bytes do. So the input is taken in blocks
//! of eight bytes, and the odd bytes are padded to a block with one that changes no state.

use super::table::{DEAD, Table};
use crate::wording::Alphabet;

const BLOCK: usize = 8;

/// Blocks between two tests for the dead state. A branch on the state must wait for every step
/// before it, so on short inputs it is cheaper to read to the end.
const UNWATCHED: usize = 8;

/// In text, the first byte of a character takes its step, and the others, like this one, take none.
pub const PADDING: u8 = 0x80;

/// The width of a state's field in [`Steps::Shift`], which is also that of a shift count.
pub const SHIFT_BITS: usize = 6;

/// Where the stand-ins for a byte start, by the byte before it.
const ROWS: &[u16; 256] = &{
    let (mut rows, mut lead) = ([0; 256], 0xC2);
    while lead <= 0xDF {
        rows[lead as usize] = 256 + (lead - 0xC2) * 64 - 0x80;
        lead += 1;
    }
    rows
};

/// The transitions, indexed by bytes.
#[derive(Clone, Copy)]
pub enum Steps {
    /// For each byte, a word with a field for each state, which holds the
    /// position of its target's field. A step is one shift.
    Shift(&'static [u64; 256]),
    /// One step for two bytes. Each gives an offset, and the sum of the two is where the targets of
    /// all states start.
    Pairs {
        /// The offset of each byte that comes first.
        firsts: &'static [u16; 256],
        /// What stands for the first offset in a step on one byte.
        alone: u16,
        /// The offset of each byte that comes second.
        seconds: &'static [u16; 256],
        /// The targets, and enough spare bytes that any `u8` can index from any sum.
        targets: &'static [u8],
    },
}

/// A faster form of a [`Table`].
pub struct Stride {
    /// What the symbols are.
    pub alphabet: Alphabet,
    /// The table that it was made from.
    pub table: &'static Table,
    /// The transitions.
    pub steps: Steps,
    /// Where characters beyond ASCII differ: the byte that takes the step for each byte, and then
    /// for each character of two bytes. Input with a longer character is left to `table`.
    pub stand_ins: Option<&'static [u8; 256 + 31 * 64]>,
}

impl Stride {
    /// Whether the whole input is in the language. Text must be valid UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn matches(&self, input: &[u8]) -> bool {
        let (mut odd, mut blocks) = input.as_rchunks::<BLOCK>();
        let scale = if matches!(self.steps, Steps::Shift(_)) { SHIFT_BITS as u64 } else { 1 };
        let mut walk = Walk { state: self.table.start as u64 * scale, last: 0, long_leads: 0 };
        if let Alphabet::Text = self.alphabet {
            self.read(&mut walk, &padded(input, odd.len()), !(u64::MAX >> (8 * odd.len())));
        } else {
            while let [byte, rest @ ..] = odd {
                (walk.state, odd) = (self.steps.byte(walk.state, *byte), rest);
            }
        }
        while let [block, rest @ ..] = blocks {
            // One test of both, or the optimiser makes a branch on the state alone.
            if (blocks.len() % UNWATCHED) as u64 | self.steps.settled(walk.state) == DEAD as u64 {
                break;
            }
            self.read(&mut walk, block, u64::MAX);
            blocks = rest;
        }
        if walk.long_leads != 0 {
            return self.table.matches(input);
        }
        self.steps.settled(walk.state) >= self.table.first_accepting as u64 * scale
    }

    /// Takes the steps of a block. `real` masks the bytes that are not padding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn read(&self, walk: &mut Walk, block: &[u8; BLOCK], real: u64) {
        let (word, tops) = (u64::from_le_bytes(*block), u64::from_le_bytes([0x80; BLOCK]));
        let (Some(stand_ins), 1..) = (self.stand_ins, word & real & tops) else {
            walk.state = self.steps.block(walk.state, block);
            return;
        };
        walk.long_leads |= word & word << 1 & word << 2 & tops;
        let (mut replaced, mut place) = (*block, 0);
        while place < BLOCK {
            replaced[place] = stand_ins[ROWS[walk.last as usize] as usize + block[place] as usize];
            walk.last = block[place];
            place += 1;
        }
        walk.state = self.steps.block(walk.state, &replaced);
    }
}

struct Walk {
    state: u64,
    /// The last byte of the last block that was not all ASCII.
    last: u8,
    /// Not 0 if a character of three or four bytes has been met.
    long_leads: u64,
}

/// Padding, and then the first `count` bytes of `input`, which are fewer than a block.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn padded(input: &[u8], count: usize) -> [u8; BLOCK] {
    // Loads that overlap cover each range of lengths without a branch inside it.
    let word = match (input.first_chunk(), input.first_chunk(), input.last_chunk(), input) {
        (Some(block), ..) => u64::from_le_bytes(*block),
        (_, Some(first), Some(last), _) => {
            let (first, last) = (u32::from_le_bytes(*first), u32::from_le_bytes(*last));
            first as u64 | (last as u64) << (8 * (input.len() - 4))
        }
        (.., [first, ..]) => {
            let (middle, last) = (input[input.len() / 2], input[input.len() - 1]);
            u32::from_le_bytes([*first, middle, last, 0]) as u64
        }
        _ => 0,
    };
    let padding = u64::from_le_bytes([PADDING; BLOCK]);
    ((word << 8) << (56 - 8 * count) | padding >> (8 * count)).to_le_bytes()
}

impl Steps {
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn block(self, state: u64, &[a, b, c, d, e, f, g, h]: &[u8; BLOCK]) -> u64 {
        self.pair(self.pair(self.pair(self.pair(state, a, b), c, d), e, f), g, h)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn pair(self, state: u64, first: u8, second: u8) -> u64 {
        match self {
            Self::Shift(_) => self.byte(self.byte(state, first), second),
            Self::Pairs { .. } => self.step(state, Some(first), second),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn byte(self, state: u64, byte: u8) -> u64 {
        self.step(state, None, byte)
    }

    /// A step on `last`, and in a table of pairs on `first` before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step(self, state: u64, first: Option<u8>, last: u8) -> u64 {
        match self {
            Self::Shift(rows) => rows[last as usize].wrapping_shr(state as u32),
            Self::Pairs { firsts, alone, seconds, targets } => {
                let first =
                    if let Some(byte) = first { firsts[byte as usize] } else { alone } as usize;
                let second = seconds[last as usize] as usize;
                targets.split_at(first + second + 256).0.split_at(first + second).1
                    [state as u8 as usize] as u64
            }
        }
    }

    /// The state without the other fields that a shift leaves above it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn settled(self, state: u64) -> u64 {
        if let Self::Shift(_) = self { state % (1 << SHIFT_BITS) } else { state }
    }
}
