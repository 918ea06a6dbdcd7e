//! The exact scanner: the longest match at one offset, from the tables.

use super::dead_ends::{DeadEnds, SHORT_OVERSHOOT};
use super::outcome::{self, Found};
use super::tables::{DEAD, State, Tables, neighbor};

/// What the end of the bytes at hand means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The text ends there.
    Whole,
    /// More may follow.
    Partial,
    /// No more will follow, and no `#[eof]` token is owed.
    Closed,
}

/// The text to scan.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub bytes: &'a [u8],
    pub ending: Ending,
}

/// The last match that a scan has passed.
#[derive(Clone, Copy)]
struct Best {
    outcome: u16,
    end: usize,
    state: State,
}

/// The token at `start`, and the offset up to which the text was read.
pub(super) fn scan(
    tables: &Tables,
    input: Input,
    start: usize,
    mode: u8,
    dead_ends: &mut DeadEnds,
) -> (Found, usize) {
    if dead_ends.at.is_some() {
        longest_match::<true>(tables, input, start, mode, dead_ends)
    } else {
        longest_match::<false>(tables, input, start, mode, dead_ends)
    }
}

fn longest_match<const BESIDE_DEAD_ENDS: bool>(
    tables: &Tables,
    input: Input,
    start: usize,
    mode: u8,
    dead_ends: &mut DeadEnds,
) -> (Found, usize) {
    let bytes = input.bytes;
    let mut best = Best { outcome: outcome::NONE, end: start, state: DEAD };
    let (mut state, mut at) = (tables.start(mode.into(), bytes, start), start);
    let mut ran_out = true;
    while at < bytes.len() {
        let (class, len) = tables.symbol(bytes, at);
        let next = tables.next(state, class);
        if BESIDE_DEAD_ENDS && at == start {
            dead_ends.catch_up(tables, bytes, at + len);
        } else if BESIDE_DEAD_ENDS {
            dead_ends.step(tables, class);
        }
        // An error reaches to where the automaton dies, so only a scan with a match may stop early.
        if next == DEAD
            || BESIDE_DEAD_ENDS && best.outcome != outcome::NONE && dead_ends.holds(tables, next)
        {
            // An error takes at least one symbol.
            at += if at == start { len } else { 0 };
            ran_out = false;
            break;
        }
        at += len;
        let mut verdict = tables.verdict(next);
        if tables.has_conditions && verdict == outcome::CONDITIONAL {
            verdict = decide(tables, input, next, at);
        } else if !BESIDE_DEAD_ENDS && next == state {
            at = tables.end_of_run(state, bytes, at);
        }
        state = next;
        if verdict != outcome::NONE {
            best = Best { outcome: verdict, end: at, state };
        }
    }
    // Text that has not come yet could make the token longer.
    let open = ran_out
        && input.ending == Ending::Partial
        && (0..tables.classes).any(|class| tables.next(state, class) != DEAD);
    let (outcome, end) = match best.outcome {
        _ if open || start >= bytes.len() => (outcome::END, start),
        outcome::END => (outcome::END, start),
        outcome::NONE => (outcome::ERROR, at),
        outcome => {
            if at - best.end > SHORT_OVERSHOOT {
                dead_ends.keep(tables, bytes, best.state, best.end..at);
            }
            (outcome, best.end)
        }
    };
    (Found { outcome, start, end }, at)
}

/// The verdict of a conditional state at `at`: an outcome, [`outcome::NONE`], or [`outcome::END`]
/// if it hangs on text that has not come yet.
///
/// A condition is a list of candidates, best first: the count of them, and for each its outcome,
/// a bit for each neighbor that it may end before, and a counted list of trailing contexts. Each of those
/// is `2 * entry + wanted`, where `wanted` is 1 if the context must follow and 0 if it must not.
#[inline(never)]
fn decide(tables: &Tables, input: Input, state: State, at: usize) -> u16 {
    let next = input.bytes.get(at);
    if next.is_none() && input.ending == Ending::Partial {
        return outcome::END;
    }
    let verdict = tables.verdict_before(state, next.copied());
    if verdict != outcome::CONDITIONAL {
        return verdict;
    }
    let number = |place| tables.candidates.get(place);
    let mut place = number(tables.condition(state));
    for _ in 0..number(place) {
        let (outcome, neighbors, contexts) =
            (number(place + 1), number(place + 2), number(place + 3));
        let mut tests = (0..contexts).map(|index| number(place + 4 + index));
        // `None` if the test passes, `Some(None)` if it is too early to say, and else it fails.
        let failing = |test: usize| match follows(tables, input, test / 2, at) {
            Some(found) if found == (test % 2 == 1) => None,
            found => Some(found),
        };
        if neighbors >> neighbor(next) & 1 == 1 {
            match tests.find_map(failing) {
                None => return outcome as u16,
                Some(None) => return outcome::END,
                Some(Some(_)) => {}
            }
        }
        place += 3 + contexts;
    }
    outcome::NONE
}

/// Whether the text from `at` begins with a match of a context; `None` if it is too early to say.
fn follows(tables: &Tables, input: Input, entry: usize, mut at: usize) -> Option<bool> {
    let mut state = tables.start(entry, input.bytes, at);
    loop {
        let next = input.bytes.get(at).copied();
        if next.is_none() && input.ending == Ending::Partial && state != DEAD {
            return (tables.verdict(state) < outcome::CONDITIONAL).then_some(true);
        }
        let matched = tables.verdict_before(state, next) != outcome::NONE;
        if matched || next.is_none() || state == DEAD {
            return Some(matched);
        }
        let (class, len) = tables.symbol(input.bytes, at);
        (state, at) = (tables.next(state, class), at + len);
    }
}

/// A token that a stream has not seen the end of. It is followed through each new chunk, so that
/// it is scanned again only once it may have ended.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug)]
pub struct Undecided {
    state: State,
    /// How many of its bytes have been read.
    read: usize,
}

#[cfg(feature = "alloc")]
impl Undecided {
    /// The token at `start`.
    pub fn new(tables: &Tables, bytes: &[u8], start: usize, mode: u8) -> Self {
        Self { state: tables.start(mode.into(), bytes, start), read: 0 }
    }

    /// Reads on in `token`, the text from its start, and says whether it is sure to need more.
    pub fn goes_on(&mut self, tables: &Tables, token: &[u8]) -> bool {
        while self.read < token.len() && self.state != DEAD {
            let (class, len) = tables.symbol(token, self.read);
            (self.state, self.read) = (tables.next(self.state, class), self.read + len);
        }
        (0..tables.classes).any(|class| tables.next(self.state, class) != DEAD)
    }
}
