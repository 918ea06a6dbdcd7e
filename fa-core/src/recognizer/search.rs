//! Finding matches in a text.
//!
//! Probes find the next *pivot*, a position that every match has one of. The starts that could lead
//! to it are then tried from left to right, each with the automaton of matches that start there.
//! So a search needs no automaton for "anything, then a match", which can be exponentially larger,
//! and none for reading backwards. [`DeadEnds`] keeps the attempts linear in all.

use super::dead_ends::{DeadEnds, StateSet};
use super::table::{NO_END, Scan, Table};
use crate::vector::{Candidates, Probes, prefilter};
use crate::wording::Alphabet;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

/// Where a match can start, given its pivot.
pub struct Starts {
    /// The fewest bytes before the pivot.
    pub nearest: usize,
    /// The most, or `usize::MAX`.
    pub farthest: usize,
    /// For each byte, 1 if it can stand between a start and the pivot.
    pub before: &'static [u8; 256],
    /// For each byte, 1 if an attempt from the next position must fail when one from it has failed.
    pub hopeless: &'static [u8; 256],
    /// Where pivots can be.
    pub pivots: Pivots,
}

/// Where the pivots of a search can be.
pub enum Pivots {
    /// Wherever the probes pass.
    Probed,
    /// At the start of the text.
    AtStart,
    /// At its end.
    AtEnd,
}

/// The constants and code of one recognizer's search.
pub trait Search: Probes {
    /// What the symbols are.
    const ALPHABET: Alphabet;
    /// The automaton whose longest match from a position is the one to report.
    const TABLE: &'static Table;
    /// Where matches can start.
    const STARTS: Starts;
    /// How many bytes an attempt may read in vain before the search guards against more of that.
    const PATIENCE: usize;
    /// A set with room for every state.
    type States: StateSet;

    /// Runs the automaton from `at`.
    fn scan(input: &[u8], at: usize) -> Scan;
}

/// The matches in a text that do not overlap, from left to right.
pub struct Matches<'t, S: Search> {
    input: &'t [u8],
    /// No match is left that starts before this.
    from: usize,
    /// The end of the last match, where no empty one may follow.
    last_end: usize,
    candidates: Candidates,
    /// Attempts from before this position check for dead ends.
    wary_until: usize,
    dead_ends: DeadEnds<S::States>,
    search: PhantomData<fn() -> S>,
}

impl<'t, S: Search> Matches<'t, S> {
    /// The search of `input`, which for text must be valid UTF-8.
    #[inline]
    pub fn new(input: &'t [u8]) -> Self {
        let (candidates, dead_ends) = (Candidates::default(), DeadEnds::NONE);
        Self {
            input,
            from: 0,
            last_end: NO_END,
            candidates,
            wary_until: 0,
            dead_ends,
            search: PhantomData,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_pivot(&mut self, from: usize) -> Option<usize> {
        let length = self.input.len();
        match S::STARTS.pivots {
            _ if from > length => return None,
            Pivots::AtStart => return (from == 0).then_some(0),
            Pivots::AtEnd => return Some(length),
            Pivots::Probed if S::PROBES.is_empty() => return Some(from),
            Pivots::Probed => {}
        }
        if let Some(pivot) = self.candidates.first_from(from) {
            return Some(pivot);
        }
        self.candidates = prefilter::<S>(self.input, from.max(self.candidates.end))?;
        self.candidates.first_from(from)
    }

    /// The next positions where a match may start. None can start earlier.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_starts(&mut self, from: usize) -> Option<Range<usize>> {
        let Starts { nearest, farthest, before, .. } = S::STARTS;
        let pivot = self.next_pivot(from + nearest)?;
        let (mut first, last) = (pivot - nearest, pivot - nearest);
        if nearest != farthest {
            let floor = from.max(pivot.saturating_sub(farthest));
            while first > floor && before[usize::from(self.input[first - 1])] != 0 {
                first -= 1;
            }
        }
        Some(first..last + 1)
    }

    /// The end of the match that starts at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, start: usize) -> Option<usize> {
        let inside_character = |byte: &u8| S::ALPHABET == Alphabet::Text && byte & 0xC0 == 0x80;
        if self.input.get(start).is_some_and(inside_character) {
            return None;
        }
        let scan = if start < self.wary_until {
            self.dead_ends.attempt(S::TABLE, self.input, start, S::PATIENCE)
        } else {
            S::scan(self.input, start)
        };
        if scan.stop - scan.longest().unwrap_or(start) > S::PATIENCE {
            self.wary_until = self.wary_until.max(scan.stop);
        }
        scan.longest()
    }
}

impl<S: Search> Iterator for Matches<'_, S> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let (input, mut start) = (self.input, self.from);
        let is_hopeless = |&byte: &u8| S::STARTS.hopeless[usize::from(byte)] != 0;
        while let Some(starts) = self.next_starts(start) {
            start = starts.start;
            while start < starts.end {
                match self.attempt(start) {
                    Some(end) if end != self.last_end => {
                        (self.from, self.last_end) = (end, end);
                        return Some(start..end);
                    }
                    _ => {}
                }
                while input.get(start).is_some_and(is_hopeless) {
                    start += 1;
                }
                start += 1;
            }
        }
        self.from = input.len() + 1;
        None
    }
}

impl<S: Search> FusedIterator for Matches<'_, S> {}

impl<S: Search> Clone for Matches<'_, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
