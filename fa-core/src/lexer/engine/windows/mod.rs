//! Listing tokens ahead, 64 bytes at a time, with no branch on what they are.
//!
//! `pieces` cuts a *window* of text into *pieces* by the classes of its bytes, and `table` gives
//! each piece its outcome. A window ends early at a *stop*: a token, such as a string or a comment,
//! that classes cannot find. Another scanner reads that, and the next window begins after it.
//! docs/engine.md has a worked example.

mod pieces;
mod table;

pub(super) use table::PieceTable;

use super::outcome::{self, Found};
use super::queue::{Listed, Queue};
use super::{Machine, first_token};
use crate::lexer::modes::Modes;
use crate::vector::{Classify, WINDOW, Word, simd};
use pieces::Pieces;
use table::KEY_BYTES;

/// The text that one window needs: a piece's key may reach past its end.
pub(super) const LEAST_TEXT: usize = WINDOW + KEY_BYTES;

/// An instruction set for windows.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    /// AVX2 or NEON.
    Vector(simd::Widest),
    /// Safe code for any processor. Direct code is faster, so only lexers without that use it.
    Portable,
}

impl Kernel {
    /// The fastest that the processor has.
    #[inline]
    pub fn fastest() -> Self {
        simd::Widest::detect().map_or(Self::Portable, Self::Vector)
    }

    /// The vector kernel, if the processor has one. Counts a text of `len` bytes, and gives `None` until the
    /// process has met enough text to pay for detection. That runs only once, but in a virtual machine it
    /// takes as long as direct code does for 30 KB.
    #[inline]
    pub(super) fn vector_once_earned(len: usize) -> Option<Self> {
        if !is_earned(len) {
            return None;
        }
        simd::Widest::detect().map(Self::Vector)
    }
}

/// Notes a text of `len` bytes, and says whether this process has met enough.
#[cfg(all(feature = "std", target_arch = "x86_64"))]
#[inline]
fn is_earned(len: usize) -> bool {
    use core::sync::atomic::{AtomicUsize, Ordering};
    const ENOUGH: usize = 96 << 10;
    /// The most that one call counts, since a lexer may be dropped before the end of its text. One that
    /// goes on calls again after about this much.
    const MOST_COUNTED: usize = 8 << 10;
    static MET: AtomicUsize = AtomicUsize::new(0);
    let is_earned = MET.load(Ordering::Relaxed) >= ENOUGH;
    if !is_earned {
        MET.fetch_add(len.min(MOST_COUNTED), Ordering::Relaxed);
    }
    is_earned
}

/// Elsewhere the target says which instructions there are.
#[cfg(not(all(feature = "std", target_arch = "x86_64")))]
#[inline]
fn is_earned(_: usize) -> bool {
    true
}

/// One listing's text and rules.
pub(super) struct Listing<'a, M: Machine> {
    pub machine: &'a M,
    pub modes: &'a M::Modes,
    /// The text up to where the listing may read. It is whole characters and under 4 GiB, and it
    /// ends less than 64 KiB after the offset where the listing begins.
    pub bytes: &'a [u8],
    /// No window begins once so many tokens are listed. At most `FULL_ALLOWANCE`.
    pub allowance: u8,
}

impl<M: Machine> Listing<'_, M> {
    /// Fills the queue from `at`, where at least [`LEAST_TEXT`] is left, and returns how far it read.
    ///
    /// It is compiled for each lexer, so that the table is a constant and the direct code is inlined.
    #[inline]
    pub fn fill(&self, kernel: Kernel, at: usize, queue: &mut Queue) -> Option<usize> {
        match kernel {
            Kernel::Vector(set) => set.enable(
                #[inline(always)]
                move || self.list(set, at, queue),
            ),
            Kernel::Portable if M::DIRECT => None,
            Kernel::Portable => self.list(Word, at, queue),
        }
    }

    #[inline(always)]
    fn list(&self, vector: impl Classify, mut at: usize, queue: &mut Queue) -> Option<usize> {
        let (bytes, mode) = (self.bytes, self.modes.current());
        let table = self.machine.tables().pieces(mode)?;
        let (mut count, mut stops, mut read_to) = (0, 0, 0);
        while count < usize::from(self.allowance)
            && let Some(text) = bytes.get(at..).and_then(<[u8]>::first_chunk)
        {
            let pieces = Pieces::new(vector, &table, text);
            let room = queue.tokens[count..].first_chunk_mut()?;
            count += list_pieces(&table, text, at, &pieces, room);
            at += pieces.rest;
            if !pieces.is_stop {
                continue;
            }
            // If the stop is not settled here, a mark leaves it to the exact scanner and ends the listing.
            let stop = first_token(self.machine, bytes, at, mode);
            let token = settled(stop, bytes, at);
            queue.tokens[count] = token.unwrap_or(Listed::mark(outcome::UNSETTLED, at));
            (count, stops) = (count + 1, stops + 1);
            if token.is_none() {
                read_to = stop.end;
                break;
            }
            at = stop.end;
        }
        queue.allowance = self.allowance;
        queue.close(count, at, stops);
        Some(read_to.max(at + WINDOW))
    }
}

/// Writes a token for each of the pieces of `text`, which is at offset `at`. Returns how many.
#[inline(always)]
fn list_pieces(
    table: &PieceTable,
    text: &[u8; LEAST_TEXT],
    at: usize,
    &Pieces { mut starts, mut ends, .. }: &Pieces,
    room: &mut [Listed; WINDOW],
) -> usize {
    let (count, mut room) = (ends.count_ones() as usize, room.iter_mut());
    // The two masks have a bit for each piece, in the same order. Each round takes the lowest of
    // both. `starts` may have one more, for the piece at `rest`.
    while ends != 0 {
        let token = room.next();
        #[cfg(not(feature = "forbid_unsafe"))]
        // SAFETY: each round clears one of the 64 bits of `ends`, and there are as many places.
        unsafe {
            core::hint::assert_unchecked(token.is_some());
        }
        let Some(token) = token else { break };
        let (start, end) = (starts.trailing_zeros(), ends.trailing_zeros());
        let len = end as isize - start as isize;
        let word = text[start as usize..].first_chunk().expect("`start` is at most 64");
        let outcome = table.outcome(word, len);
        *token = Listed { outcome, len: len as u16, start: at as u32 + start };
        (starts, ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
    }
    count
}

/// Whether a byte of UTF-8 is the first of its character.
#[inline(always)]
pub fn begins_a_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// The token that was read from `at`, unless it is unsettled or reaches the end of `bytes`, where
/// more text could change it.
///
/// The checks of its span keep what [`Listed`] promises, whatever the tables and the direct code are.
#[inline(always)]
fn settled(Found { outcome, start, end }: Found, bytes: &[u8], at: usize) -> Option<Listed> {
    let &after = bytes.get(end)?;
    (outcome <= outcome::ERROR
        && (at..end).contains(&start)
        && begins_a_character(bytes[start])
        && begins_a_character(after))
    .then(|| Listed { outcome, len: (end - start) as u16, start: start as u32 })
}
