//! The outcome of every piece, by walking the automaton from each first byte.
//!
//! Infinitely many pieces begin with a letter. But after a few bytes all of them reach
//! a *sink*, a state that loops on the whole class, and have its outcome. Only those that end before
//! it, such as keywords, need keys.

use super::ascii::{ASCII, Ascii, Bytes};
use super::classes::Classes;
use crate::collections::CollectVec;
use crate::plan::lexer::outcome::Outcome;
use crate::regular::StateId;

/// How many bytes of a piece its key holds.
const KEY_BYTES: usize = 8;

/// The bit by which the two cases of a letter differ.
const CASE_BIT: u8 = 0x20;

/// That bit in each byte of a key but the first.
const FOLD: u64 = u64::from_le_bytes([CASE_BIT; 8]) << 8;

/// The most prefixes of pieces that are walked for a first byte: with a sink, and without.
const MOST_BEFORE_SINK: usize = 2048;
const MOST_WITHOUT_SINK: usize = 64;

/// The pieces that begin with one byte.
pub(super) struct Group {
    /// The outcome of those that have no key.
    pub usual: Outcome,
    /// The keys of the others, with their outcomes.
    pub keys: Vec<(u64, Outcome)>,
    /// The bits that are set in a piece's bytes to make its key, so that letter case is ignored. If the
    /// first byte has one, this is a capital that uses the keys of its lower case.
    pub fold: u64,
}

impl Group {
    fn all(usual: Outcome) -> Self {
        Self { usual, keys: Vec::new(), fold: 0 }
    }
}

/// A group for each ASCII byte.
pub(super) fn groups(ascii: &Ascii, classes: &Classes) -> Vec<Group> {
    let group = |first: u8| {
        let walk = Walk::new(ascii, classes, first)?;
        let usual = walk.outcome_of_sink();
        let folded = if classes.words.has(first) { walk.group(usual, FOLD) } else { None };
        folded.or_else(|| walk.group(usual, 0)).or_else(|| walk.group(Outcome::UNSETTLED, 0))
    };
    let unsettled = || Group::all(Outcome::UNSETTLED);
    let mut groups = (0..ASCII).map_vec(|first| group(first as u8).unwrap_or_else(unsettled));
    (b'A'..=b'Z').for_each(|upper| share_keys(&mut groups, upper));
    groups
}

/// Makes a capital use the keys of its lower case, if the two lists differ only in that first letter.
fn share_keys(groups: &mut [Group], upper: u8) {
    let (upper, lower) = (usize::from(upper), usize::from(upper | CASE_BIT));
    // The key of a long piece has no first byte.
    let lowered = |key: u64| if key as u8 == 0 { key } else { key | u64::from(CASE_BIT) };
    let keys = groups[upper].keys.iter().map_vec(|&(key, outcome)| (lowered(key), outcome));
    let both_fold = groups[upper].fold == FOLD && groups[lower].fold == FOLD;
    if both_fold && keys == groups[lower].keys {
        groups[upper].keys.clear();
        groups[upper].fold |= u64::from(CASE_BIT);
    }
}

/// The walk from one first byte.
struct Walk<'a> {
    ascii: &'a Ascii<'a>,
    classes: &'a Classes,
    first: u8,
    /// The state after it.
    state: StateId,
    /// The bytes that continue such a piece.
    run: Bytes,
    /// The bytes that may follow a whole piece without making it a stop.
    followers: Bytes,
}

impl<'a> Walk<'a> {
    /// `None` if no piece that begins with `first` is a token.
    fn new(ascii: &'a Ascii, classes: &'a Classes, first: u8) -> Option<Self> {
        let &Classes { words, digits, blanks, signs, openers, .. } = classes;
        let (run, not_following) = match first {
            _ if openers.has(first) => return None,
            _ if digits.has(first) => (digits, words | signs | openers),
            _ if words.has(first) => (words, words | openers),
            _ if blanks.has(first) && classes.open_blanks => (blanks, blanks | openers),
            _ if blanks.has(first) => (blanks, blanks),
            _ if signs.has(first) => (signs, signs),
            _ => (Bytes::NONE, Bytes::NONE),
        };
        let state = ascii.first(first)?;
        Some(Self { ascii, classes, first, state, run, followers: !not_following })
    }

    fn is_sink(&self, state: StateId) -> bool {
        self.run.is_within(self.ascii.loops(state))
    }

    /// The outcome of the sink that a long piece reaches, or `UNSETTLED` if there is none.
    fn outcome_of_sink(&self) -> Outcome {
        let last = self.run.list().pop();
        match last.map_or(Some(self.state), |byte| self.ascii.after_many(self.state, byte)) {
            Some(sink) if self.is_sink(sink) => self.ascii.outcome_at(sink, self.followers),
            _ => Outcome::UNSETTLED,
        }
    }

    /// The group with this usual outcome and this fold, unless either is wrong for some piece.
    ///
    /// Any piece may be left `UNSETTLED`. So with that as the usual outcome, not all need be walked.
    fn group(&self, usual: Outcome, fold: u64) -> Option<Group> {
        let (walks_all, run) = (usual != Outcome::UNSETTLED, self.run.list());
        let mut group = Group::all(usual);
        let mut usual_sink = None;
        // Each prefix of a piece, shortest first: its state, its key, its length and its last byte.
        let (mut todo, mut done) = (vec![(self.state, u64::from(self.first), 1, self.first)], 0);
        while let Some(&(state, key, len, last)) = todo.get(done) {
            done += 1;
            // A digit after a point makes a stop, so it is no follower here.
            let digits = if self.classes.points.has(last) { Bytes::DIGITS } else { Bytes::NONE };
            let outcome = self.ascii.outcome_at(state, self.followers & !digits);
            if outcome != usual {
                group.keys.push((key, outcome));
            }
            let mut is_long = false;
            for &byte in &run {
                let next = self.ascii.next(state, byte);
                if fold != 0 && byte & CASE_BIT == 0 && self.run.has(byte | CASE_BIT) {
                    // Both cases have one key, so they must lead to one state. Only the lower is walked.
                    (next == self.ascii.next(state, byte | CASE_BIT)).then_some(())?;
                    continue;
                }
                let next = match next {
                    _ if next.is_some() && next == usual_sink => continue,
                    Some(next) if walks_all && self.is_sink(next) => {
                        (self.ascii.outcome_at(next, self.followers) == usual).then_some(())?;
                        usual_sink = Some(next);
                        continue;
                    }
                    Some(next) if walks_all || self.ascii.loops(next).is_empty() => next,
                    // This piece is no token, and without a key it would get the usual outcome.
                    None if walks_all => return None,
                    _ => continue,
                };
                if len == KEY_BYTES {
                    is_long = walks_all;
                } else if walks_all || todo.len() < MOST_WITHOUT_SINK {
                    let folded = u64::from(byte | (fold >> 8) as u8);
                    todo.push((next, key | folded << (8 * len), len + 1, byte));
                }
            }
            // Longer pieces with these eight bytes have not reached the sink, and no key tells them apart.
            if is_long {
                group.keys.push((key & !0xFF, Outcome::UNSETTLED));
            }
            (todo.len() <= MOST_BEFORE_SINK).then_some(())?;
        }
        group.fold = if group.keys.iter().any(|entry| entry.0 > 0xFF) { fold } else { 0 };
        Some(group)
    }
}
