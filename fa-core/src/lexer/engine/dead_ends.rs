//! Linear time: remembering the *dead ends*, the scans that failed.
//!
//! A scan may go far past its last match and then fail; that stretch is its *overshoot*. The scan of
//! the next token may do so again, which makes longest match quadratic. So the state of a long overshoot
//! is kept, and is stepped along beside later scans. A scan that reaches the same state at the same offset
//! will fail too, and stops there. Each long overshoot thus covers new pairs of state and offset.
//!
//! Only the exact scanner steps dead ends, and it is slow. So the first few overshoots are not kept:
//! one comment that is not closed should not slow all the text after it.
//!
//! Only *lingering* states need this: those past a match, with none of their own, that lead to a
//! cycle of such states. The dead ends at one offset are a set of those, one bit each.

use super::tables::{State, Tables};
use core::ops::Range;

/// An overshoot up to this many bytes is cheaper to repeat than to keep.
pub(super) const SHORT_OVERSHOOT: usize = 32;

/// Overshoots are kept once they add up to this many times the text.
const PATIENCE: usize = 2;

/// The starting value of [`DeadEnds::overshot`] for a lexer that begins at `at`, as in a parallel scan.
/// Overshoots are then kept once they add up to [`PATIENCE`] times the text after `at`.
#[inline]
pub(super) fn overshot_before(at: usize) -> usize {
    at.saturating_mul(PATIENCE)
}

/// The scans that are known to fail.
pub(super) struct DeadEnds<'a> {
    /// The offset that they have reached, or `None` if there are none.
    pub at: &'a mut Option<usize>,
    /// How many bytes the long overshoots have covered, counted on from [`overshot_before`].
    pub overshot: &'a mut usize,
    /// Three sets: the dead ends at that offset, those beside the current scan, and a spare.
    pub words: &'a mut [u64],
}

impl DeadEnds<'_> {
    fn sets(&mut self) -> [&mut [u64]; 3] {
        let (kept, rest) = self.words.split_at_mut(self.words.len() / 3);
        let (beside, spare) = rest.split_at_mut(kept.len());
        [kept, beside, spare]
    }

    /// Steps the kept set up to offset `to`, and copies it to the set beside the scan. A kept set that
    /// is already past `to` is dropped.
    pub fn catch_up(&mut self, tables: &Tables, bytes: &[u8], to: usize) {
        let mut at = self.at.filter(|&at| at <= to);
        let [kept, beside, spare] = self.sets();
        while let Some(from) = at.filter(|&at| at < to) {
            let (class, len) = tables.symbol(bytes, from);
            at = step(tables, kept, spare, class).then_some(from + len);
        }
        if at.is_none() {
            kept.fill(0);
        }
        beside.copy_from_slice(kept);
        *self.at = at;
    }

    /// Steps the dead ends beside the scan.
    pub fn step(&mut self, tables: &Tables, class: usize) {
        let [_, beside, spare] = self.sets();
        step(tables, beside, spare, class);
    }

    /// Whether a dead end beside the scan is in `state`.
    pub fn holds(&mut self, tables: &Tables, state: State) -> bool {
        bit(tables, state).is_some_and(|(word, bit)| self.sets()[1][word] & bit != 0)
    }

    /// Counts the overshoot of a scan whose last match was in `state`. Once [`PATIENCE`] is used up,
    /// the state after the overshoot's first symbol becomes a dead end, if it is lingering.
    pub fn keep(&mut self, tables: &Tables, bytes: &[u8], state: State, overshoot: Range<usize>) {
        *self.overshot = self.overshot.saturating_add(overshoot.len());
        if *self.overshot / PATIENCE < bytes.len() {
            return;
        }
        let at = overshoot.start;
        let (class, len) = tables.symbol(bytes, at);
        if let Some((word, bit)) = bit(tables, tables.next(state, class)) {
            self.catch_up(tables, bytes, at + len);
            self.words[word] |= bit;
            *self.at = Some(at + len);
        }
    }
}

/// The word and the bit of a lingering state in a set.
fn bit(tables: &Tables, state: State) -> Option<(usize, u64)> {
    let place = state.checked_sub(1).filter(|&place| place < tables.lingering)?;
    Some((place / 64, 1 << (place % 64)))
}

/// Steps every dead end in `set`, and says whether any is left.
fn step(tables: &Tables, set: &mut [u64], spare: &mut [u64], class: usize) -> bool {
    let mut any = false;
    for (index, word) in set.iter_mut().enumerate() {
        while *word != 0 {
            let state = 1 + index * 64 + word.trailing_zeros() as usize;
            *word &= *word - 1;
            if let Some((word, bit)) = bit(tables, tables.next(state, class)) {
                spare[word] |= bit;
                any = true;
            }
        }
    }
    // This also leaves `spare` empty again.
    set.swap_with_slice(spare);
    any
}
