//! The tokens that windows have listed ahead of the lexer, and whether listing them paid.
//!
//! # Work done ahead must be earned
//!
//! Listed tokens are thrown away when the lexer is dropped or morphed, when its mode changes,
//! and when a stream gets a chunk. So a lexer reads [`WARM_UP`] tokens one by one before it
//! lists any, and again after each such loss. Its first listing is allowed [`FIRST_ALLOWANCE`] tokens,
//! and the allowance grows by half only after a listing that was used to its end and paid. A listing
//! reads at most [`BYTES_PER_TOKEN`] bytes for each token that it is allowed. So however a lexer is
//! used, what it throws away is a bounded share of what it has handed out. After a `bump`, the lexer
//! finds its place in the listing again.

#[cfg_attr(all(feature = "alloc", not(feature = "forbid_unsafe")), path = "by_pointer.rs")]
#[cfg_attr(any(not(feature = "alloc"), feature = "forbid_unsafe"), path = "by_index.rs")]
mod reader;

pub(super) use reader::Reader;

use super::outcome::{CHOOSE, FIRST_CHANGE, UNSETTLED};

/// How many tokens are read one by one before any are listed.
pub(super) const WARM_UP: u32 = 32;

/// The least and the greatest allowance. A listing may pass its allowance by one window's tokens.
pub(super) const FIRST_ALLOWANCE: u8 = 16;
pub(super) const FULL_ALLOWANCE: u8 = 190;

/// How far ahead a listing may read, for each token of its allowance.
pub(super) const BYTES_PER_TOKEN: usize = 64;

/// Each listing in a row that does not pay doubles the wait for the next, up to this many times.
const MOST_FAILURES: u8 = 8;

/// Costs, in units of the time that one listed token saves: of a stop, read during the listing; of a
/// *detour*, in which the exact scanner reads an `UNSETTLED` entry later; and of [`Queue::rejoin`].
/// A listing has *paid* if its costs are less than its count of tokens.
const STOP_COST: usize = 3;
const DETOUR_COST: usize = 4;
const REJOIN_COST: usize = 4;

/// How many places the queue has: enough for the full allowance, one more window and the closing mark.
/// A cursor keeps a place in a `u8`.
const ROOM: usize = 1 << u8::BITS;

/// What a lexer finds where it has no listed token.
pub(super) const NOTHING: Listed = Listed::mark(CHOOSE, 0);

/// A token in the queue.
///
/// Every entry but a [mark](Self::mark) lies within the text that was listed, and neither of its ends
/// is inside a character. `Lexer` slices such a token without a check.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Listed {
    pub outcome: u16,
    pub len: u16,
    pub start: u32,
}

impl Listed {
    /// All zeros, which are the quickest to write.
    #[cfg(feature = "alloc")]
    const EMPTY: Self = Self { outcome: 0, len: 0, start: 0 };

    /// An entry that is no token, but tells the cursor what to do at `start`.
    pub const fn mark(outcome: u16, start: usize) -> Self {
        debug_assert!(outcome >= FIRST_CHANGE);
        Self { outcome, len: 0, start: start as u32 }
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        self.start as usize
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        self.start as usize + self.len as usize
    }
}

/// One listing. After its tokens comes a mark [`CHOOSE`] at the offset where it ended, so that
/// taking a token needs no count.
#[repr(C)]
pub(crate) struct Queue {
    count: usize,
    /// What this listing's stops, detours and rejoins have cost so far.
    cost: usize,
    /// How many tokens it was allowed.
    pub allowance: u8,
    /// How many listings in a row have not paid, up to [`MOST_FAILURES`].
    failures: u8,
    pub tokens: [Listed; ROOM],
}

impl Queue {
    #[cfg(feature = "alloc")]
    const EMPTY: Self =
        Self { count: 0, cost: 0, allowance: 0, failures: 0, tokens: [Listed::EMPTY; ROOM] };

    /// Ends a listing of `count` tokens, of which `stops` were left to a slower scanner.
    pub fn close(&mut self, count: usize, end: usize, stops: usize) {
        self.tokens[count] = Listed::mark(CHOOSE, end);
        (self.count, self.cost) = (count, STOP_COST * stops);
    }

    /// The offset where the listing ended.
    pub fn end(&self) -> usize {
        self.tokens[self.count].start()
    }

    /// Notes that the exact scanner has read a token which the listing left unsettled.
    pub fn note_detour(&mut self) {
        self.cost = self.cost.saturating_add(DETOUR_COST);
    }

    /// The place of the next entry after the lexer has moved to offset `at`. The search begins at `place`.
    pub fn rejoin(&mut self, place: usize, at: usize) -> Option<usize> {
        let passed = (place..self.count).take_while(|&it| self.tokens[it].start() < at);
        let next = place + passed.count();
        self.cost = self.cost.saturating_add(REJOIN_COST + (next - place));
        let before = next.checked_sub(1)?;
        let is_on_an_end = self.tokens[before].end() == at;
        if is_on_an_end || self.tokens[next].start() <= at {
            return Some(next);
        }
        // `at` is off the listed tokens' boundaries. The entry before is used up, so it can become a mark
        // that sends the exact scanner to `at`.
        self.tokens[before] = Listed::mark(UNSETTLED, at);
        Some(before)
    }

    /// At the end of a listing: how many tokens to read one by one, or `None` if it paid.
    ///
    /// A listed token saves less where the direct code is `inlined`, so there costs count double.
    pub fn judge(&mut self, inlined: bool) -> Option<u32> {
        let cost = if inlined { self.cost.saturating_mul(2) } else { self.cost };
        let (paid, wait) = (cost < self.count, WARM_UP << self.failures);
        self.failures = if paid { 0 } else { (self.failures + 1).min(MOST_FAILURES) };
        (!paid).then_some(wait)
    }
}
