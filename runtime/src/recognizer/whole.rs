//! The fast ways to test a whole input. All are `const`, so none may use a vector instruction by name.

use super::table::{DEAD, Table, Wide};

/// Bytes between two tests for the dead state. A branch on the state must wait for every step before
/// it, so on short inputs it is cheaper to read to the end.
const UNWATCHED: usize = 64;

/// A table for small DFAs that has less to wait for between steps than [`Table`] has.
#[derive(Clone, Copy)]
pub enum Stride {
    /// For each byte, a little-endian word with a six-bit field for each state, which holds the
    /// position of its target's field. A step is one shift.
    Shift(&'static [u8; 256 * 8]),
    /// One step for two bytes.
    Pairs {
        /// The column of each byte.
        columns: &'static [u8; 256],
        /// How many columns there are. The last leaves every state as it is.
        width: usize,
        /// The target by first column, second column and state.
        targets: &'static [u8],
    },
}

impl Stride {
    /// [`Table::matches`], for the table that this was made from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn matches(self, table: &Table, mut input: &[u8]) -> bool {
        let (whole, mut state, mut bits) = (input, table.start, 0);
        loop {
            let (stretch, rest) =
                input.split_at(if input.len() < UNWATCHED { input.len() } else { UNWATCHED });
            state = match self {
                Self::Shift(rows) => by_shifts(rows, state, stretch, &mut bits),
                Self::Pairs { columns, width, targets } => {
                    by_pairs(columns, width, targets, table.states, state, stretch, &mut bits)
                }
            };
            if matches!(table.wide, Wide::Mapped(_)) && bits >= 0x80 {
                return table.matches(whole);
            }
            if rest.is_empty() || state == DEAD {
                return state >= table.first_accepting;
            }
            input = rest;
        }
    }
}

/// The state after `input`. Each byte is added to `bits`.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn by_shifts(rows: &[u8; 256 * 8], state: usize, mut input: &[u8], bits: &mut u8) -> usize {
    let mut field = state as u64 * 6;
    while let [byte, rest @ ..] = input {
        field = u64::from_le_bytes(rows.as_chunks().0[*byte as usize]).wrapping_shr(field as u32);
        *bits |= *byte;
        input = rest;
    }
    (field % 64 / 6) as usize
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn by_pairs(
    columns: &[u8; 256],
    width: usize,
    targets: &[u8],
    states: usize,
    mut state: usize,
    input: &[u8],
    bits: &mut u8,
) -> usize {
    let [first, ..] = *input else { return state };
    // An odd byte goes first and alone, without a branch: with an even length, neither half moves.
    let (odd, stay) = (input.len() % 2, width - 1);
    let column = if odd == 1 { columns[first as usize] as usize } else { stay };
    state = targets[(stay * width + column) * states + state] as usize;
    *bits |= first;
    let mut input = input.split_at(odd).1;
    while let [a, b, rest @ ..] = input {
        let pair = columns[*a as usize] as usize * width + columns[*b as usize] as usize;
        state = targets.split_at(pair * states).1[state] as usize;
        *bits |= *a | *b;
        input = rest;
    }
    state
}

/// Whether each of the `N` bytes from `at` lies in one of its ranges, given as firsts and lasts.
///
/// It has no branch on a byte, and the optimiser makes vector comparisons of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn fits<const N: usize, const RANGES: usize>(
    input: &[u8],
    at: usize,
    ranges: &[([u8; N], [u8; N]); RANGES],
) -> bool {
    let Some((_, rest)) = input.split_at_checked(at) else { return false };
    let Some(bytes) = rest.first_chunk::<N>() else { return false };
    let (mut inside, mut rank) = ([0; N], 0);
    while rank < RANGES {
        let ((firsts, lasts), mut place) = (&ranges[rank], 0);
        while place < N {
            let holds = bytes[place].wrapping_sub(firsts[place]) <= lasts[place] - firsts[place];
            inside[place] |= (holds as u8).wrapping_neg();
            place += 1;
        }
        rank += 1;
    }
    let (mut all, mut place) = (0xFF, 0);
    while place < N {
        all &= inside[place];
        place += 1;
    }
    all == 0xFF
}

/// Whether the bytes are text.
#[inline]
pub const fn is_utf8(input: &[u8]) -> bool {
    input.is_ascii() || str::from_utf8(input).is_ok()
}
