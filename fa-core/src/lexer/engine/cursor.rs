//! A position in the text, and the choice of the scanner that goes on from it.

use super::Machine;
use super::exact::{self, Ending, Input};
use super::failed::{Failed, overshot_before};
use super::lanes::{Blocks, Next, OUTSIDE, WARM_UP};
use super::outcome::{self, Found, Reach};
use crate::hint::seldom;
use crate::lexer::modes::{Change, ModeError, Modes};

/// The lanes step in one mode. After this many changes, they are not tried for this many bytes.
const MANY_CHANGES: u32 = 16;
const MANY_CHANGES_REST: usize = 4096;

/// The current token, and what may give the next one without further thought.
///
/// The order keeps `head` and `direct_until` apart, or the optimiser would hold them in one vector.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Place {
    /// The place of the next token in the queue, or [`OUTSIDE`].
    head: usize,
    pub start: usize,
    pub end: usize,
    /// Direct code reads a token that starts before this offset. It is 0 while the block serves.
    direct_until: usize,
}

impl Place {
    /// Assigns field by field: the optimiser does not see through a copy of the whole.
    #[inline(always)]
    pub fn set(&mut self, Self { start, end, head, direct_until }: Self) {
        (self.start, self.end, self.head, self.direct_until) = (start, end, head, direct_until);
    }

    /// Stops trusting the block's tokens until a scanner meets one of their ends again.
    #[inline]
    pub fn leave_block(&mut self) {
        self.head = OUTSIDE;
    }

    /// The same span, from which [`Cursor::advance`] finds nothing.
    #[inline]
    pub fn held(self) -> Self {
        Self { head: OUTSIDE, direct_until: 0, ..self }
    }
}

/// All of a lexer's state but the text and the user's own.
///
/// The order keeps `place` from sharing a vector with an offset, and leaves no padding to copy.
#[repr(C)]
pub struct Cursor<M: Machine> {
    pub place: Place,
    blocks: Blocks,
    pub ending: Ending,
    machine: M,
    modes: M::Modes,
    /// How often the mode has changed since a scanner was last chosen.
    changes: u32,
    /// This and the next two are the parts of [`Failed`].
    failed_at: Option<usize>,
    overshot: usize,
    failed_runs: M::Runs,
}

impl<M: Machine> Cursor<M> {
    /// Whether lanes are wanted and can be had.
    const LANES: bool = M::LANES && cfg!(feature = "std");

    /// Whether the caller's loop is shaped for the queue, at a small cost to the direct code.
    /// Lexers with modes often run on direct code.
    const FAVOURS_QUEUE: bool = Self::LANES && !(M::DIRECT && M::Modes::MANY);

    #[inline]
    pub fn new(machine: M, at: usize, ending: Ending) -> Self {
        Self {
            place: Self::place_at(at),
            ending,
            modes: M::Modes::default(),
            changes: 0,
            failed_at: None,
            overshot: overshot_before(at),
            failed_runs: machine.runs(),
            blocks: Blocks::default(),
            machine,
        }
    }

    /// The span of `place`, for a cursor that starts afresh there without this one's block.
    #[inline]
    pub fn detached(&self, place: Place) -> Place {
        let fresh = Place { start: place.start, ..Self::place_at(place.end) };
        if self.failed_at.is_some() { fresh.held() } else { fresh }
    }

    #[inline]
    fn place_at(at: usize) -> Place {
        let direct_until = if Self::LANES { at.saturating_add(WARM_UP) } else { usize::MAX };
        Place { start: at, end: at, head: OUTSIDE, direct_until }
    }

    #[inline]
    pub fn modes(&self) -> &M::Modes {
        &self.modes
    }

    #[inline]
    pub fn mode(&self) -> u8 {
        self.modes.current()
    }

    #[inline]
    pub fn change_mode(&mut self, change: Change) -> Result<(), ModeError> {
        if Self::LANES {
            self.place.leave_block();
            self.changes = self.changes.wrapping_add(1);
        }
        self.modes.change(change)
    }

    /// Moves to the queue's next token, if it has one whose outcome is below `limit`. The caller's
    /// loop is shaped for that.
    #[inline(always)]
    pub fn queued_below(&mut self, limit: u16) -> Option<u16> {
        let is_direct = self.place.end < self.place.direct_until;
        if !Self::LANES || (is_direct && !Self::FAVOURS_QUEUE) {
            return None;
        }
        let found = self.blocks.token(self.place.head)?;
        if found.outcome >= limit {
            seldom();
            return None;
        }
        Some(self.take(found))
    }

    #[inline(always)]
    fn take(&mut self, found: Found) -> u16 {
        let place = &mut self.place;
        (place.start, place.end, place.head) = (found.start, found.end, place.head + 1);
        found.outcome
    }

    /// Moves to the next match by the quick means at hand. An outcome that is not the token
    /// type's own goes to [`Self::follow_change`], and else to [`Self::settle`].
    #[inline(always)]
    pub fn advance(&mut self, bytes: &[u8]) -> u16 {
        if self.place.end >= self.place.direct_until {
            if Self::FAVOURS_QUEUE {
                // `queued_below` has taken most of the queue's tokens.
                seldom();
            }
            let found = self.blocks.token(self.place.head).filter(|_| Self::LANES);
            let found = found.filter(|found| found.outcome != outcome::CHOOSE);
            return found.map_or(outcome::CHOOSE, |found| self.take(found));
        }
        let (from, mode) = (self.place.end, self.mode());
        let (found, reach) = if M::SMALL {
            M::direct(bytes, from, mode)
        } else {
            let mut start = 0;
            let (outcome, end) = call_direct::<M>(bytes, from, mode, &mut start);
            (Found { outcome, start, end }, Reach::Open)
        };
        let mut outcome = found.outcome;
        if reach == Reach::Open && found.end >= bytes.len() {
            seldom();
            if self.ending == Ending::Partial {
                outcome = unsure();
            }
        }
        (self.place.start, self.place.end) = (found.start, found.end);
        if Self::FAVOURS_QUEUE {
            // The head was outside before too. Saying so frees its register for the direct code.
            self.place.leave_block();
        }
        outcome
    }

    /// At [`outcome::END`]: empties the span, and says whether no `#[eof]` token is owed.
    #[inline]
    pub fn finishes(&mut self) -> bool {
        self.place.start = self.place.end;
        self.machine.eof().is_none() || self.ending != Ending::Whole
    }

    /// If an outcome of the engine's own is a change of mode, makes it and returns the outcome after it.
    #[inline(always)]
    pub fn follow_change(&mut self, found: u16) -> Option<u16> {
        if !M::Modes::MANY || found >= outcome::SKIP {
            return None;
        }
        let (change, then) = self.machine.change(found);
        Some(if self.change_mode(change).is_ok() { then } else { outcome::ERROR })
    }

    /// [`Self::settle`], with the cursor moved out meanwhile: a lexer whose address no call sees
    /// can stay in registers.
    #[inline(always)]
    pub fn settle_aside(&mut self, found: u16, bytes: &[u8]) -> u16 {
        let mut aside = core::mem::replace(self, Self::new(self.machine.clone(), 0, self.ending));
        let found = aside.settle(found, bytes);
        drop(core::mem::replace(self, aside));
        found
    }

    /// Takes any other outcome of the engine's own one step nearer to a token.
    #[cold]
    #[inline(never)]
    fn settle(&mut self, found: u16, bytes: &[u8]) -> u16 {
        match found {
            outcome::END => {
                self.ending = Ending::Closed;
                self.machine.eof().unwrap_or(outcome::END)
            }
            outcome::UNSETTLED => self.scan_exactly(bytes, self.place.start),
            _ if self.failed_at.is_some() => self.scan_exactly(bytes, self.place.end),
            _ => {
                self.choose(bytes);
                outcome::SKIP
            }
        }
    }

    #[inline]
    fn scan_exactly(&mut self, bytes: &[u8], mut start: usize) -> u16 {
        let input = Input { bytes, ending: self.ending };
        let mut failed = Failed {
            at: &mut self.failed_at,
            overshot: &mut self.overshot,
            words: self.failed_runs.as_mut(),
        };
        let found = loop {
            let (found, read_to) =
                exact::scan(self.machine.tables(), input, start, self.modes.current(), &mut failed);
            self.machine.count_steps(read_to - start);
            if M::DIRECT || found.outcome != outcome::SKIP || found.end >= self.place.direct_until {
                break found;
            }
            start = found.end;
        };
        // The other scanners know nothing of failed runs, and would repeat them.
        let direct_until = if self.failed_at.is_some() { 0 } else { self.place.direct_until };
        self.place = Place { start: found.start, end: found.end, head: OUTSIDE, direct_until };
        found.outcome
    }

    /// Sets up the block or the direct code to give the next token.
    fn choose(&mut self, bytes: &[u8]) {
        let place = &mut self.place;
        let next = if M::Modes::MANY && core::mem::take(&mut self.changes) >= MANY_CHANGES {
            self.blocks.park();
            Next::Direct { until: place.end.saturating_add(MANY_CHANGES_REST) }
        } else if Self::LANES {
            if place.head != OUTSIDE {
                place.end = self.blocks.end_of_tokens();
            }
            self.blocks.next(&self.machine, bytes, place.end, self.modes.current())
        } else {
            Next::Direct { until: usize::MAX }
        };
        (place.head, place.direct_until) = match next {
            Next::Tokens { head } => (head, 0),
            Next::Direct { until } => (OUTSIDE, until),
        };
    }
}

/// [`Machine::direct`], with the outcome and the end as a pair, which a call returns in registers.
/// It is left to the optimiser whether each caller of `next` gets a copy.
#[inline]
fn call_direct<M: Machine>(bytes: &[u8], from: usize, mode: u8, start: &mut usize) -> (u16, usize) {
    let (found, _) = M::direct(bytes, from, mode);
    *start = found.start;
    (found.outcome, found.end)
}

/// A call, which sends the cursor's idle fields to the stack: the direct code needs their registers.
#[cold]
#[inline(never)]
fn unsure() -> u16 {
    core::hint::black_box(outcome::UNSETTLED)
}

/// For those who take tokens in bulk, or change the text under the cursor.
#[cfg(feature = "alloc")]
impl<M: Machine> Cursor<M> {
    pub fn machine(&self) -> &M {
        &self.machine
    }

    /// The next token's outcome, [`outcome::ERROR`], or `None` at the end. No callback is run.
    #[inline]
    pub fn next_outcome(&mut self, bytes: &[u8]) -> Option<u16> {
        loop {
            let mut found = self.advance(bytes);
            while found != outcome::SKIP {
                match found {
                    ..outcome::FIRST_CHANGE | outcome::ERROR => return Some(found),
                    outcome::END if self.finishes() => return None,
                    _ => {
                        found =
                            self.follow_change(found).unwrap_or_else(|| self.settle(found, bytes))
                    }
                }
            }
        }
    }

    /// Moves the block's next plain tokens, up to offset `limit`, to the ends of three columns.
    #[inline]
    pub fn take_queued(&mut self, limit: usize, columns: &mut crate::lexer::scan::Columns) {
        if Self::LANES && self.place.head != OUTSIDE {
            self.place.head += self.blocks.append(self.place.head, limit, columns);
            self.place.end = self.place.end.max(columns.ends.last().map_or(0, |&end| end as usize));
        }
    }

    /// Starts again at `at`, in the first mode, and keeps the block's memory.
    #[cfg(feature = "rayon")]
    pub fn restart(&mut self, at: usize) {
        let blocks = core::mem::take(&mut self.blocks);
        *self = Self { blocks, ..Self::new(self.machine.clone(), at, self.ending) };
        self.blocks.forget();
    }

    /// Goes on from where `ahead` stands. The failed runs are kept: they hold for the whole text.
    #[cfg(feature = "rayon")]
    pub fn jump_to(&mut self, ahead: &Self) {
        self.place = self.detached(ahead.place);
        self.modes.clone_from(&ahead.modes);
        self.blocks.forget();
    }

    /// Follows a buffer that has lost its first `dropped` bytes, and may have grown.
    pub fn rebase(&mut self, dropped: usize) {
        let end = self.place.end - dropped;
        self.place = Place { start: end, end, head: OUTSIDE, direct_until: 0 };
        self.failed_at = self.failed_at.and_then(|at| at.checked_sub(dropped));
        self.blocks.forget();
    }
}

impl<M: Machine> Clone for Cursor<M> {
    fn clone(&self) -> Self {
        Self {
            place: self.detached(self.place),
            machine: self.machine.clone(),
            modes: self.modes.clone(),
            failed_runs: self.failed_runs.clone(),
            blocks: Blocks::default(),
            ..*self
        }
    }
}
