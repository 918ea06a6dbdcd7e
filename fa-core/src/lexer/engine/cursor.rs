//! A position in the text, and the choice of the scanner that goes on from it.

use super::dead_ends::{DeadEnds, overshot_before};
use super::exact::{self, Ending, Input};
use super::outcome;
use super::queue::{
    BYTES_PER_TOKEN, FIRST_ALLOWANCE, FULL_ALLOWANCE, Listed, NOTHING, Queue, Reader, WARM_UP,
};
use super::windows::{LEAST_TEXT, Listing, begins_a_character};
use super::{Machine, first_token};
use crate::hint::seldom;
use crate::lexer::modes::{Change, ModeError, Modes};

/// The least text that is worth allocating a queue for.
const LEAST_FIRST_TEXT: usize = 1024;

/// Where no tokens can be listed, this many are read one by one before the next try.
const ASK_AGAIN: u32 = 1024;

/// What [`Cursor::hold`] sets aside: the place in the queue, and the count of tokens to read one by one.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    place: Option<usize>,
    singly: u32,
}

/// All of a lexer's state but the text and the user's own.
///
/// Its methods must get the same text each time, or a first part of it, until [`Self::abandon`].
///
/// `reader` separates `start` and `end`. If they were adjacent, a copy would read both with one load,
/// which stalls after two separate stores.
#[repr(C)]
pub struct Cursor<M: Machine> {
    /// The start of the current token.
    pub start: usize,
    reader: Reader,
    /// Its end.
    pub end: usize,
    /// In a new clone, the original's next listed token, if that has no callback. Else [`NOTHING`].
    inherited: Listed,
    /// How many more tokens are read one by one. At 0, the next comes from the queue or is `CHOOSE`.
    singly: u32,
    /// Where the reader stood in the queue before a `bump`, until it has found its place again.
    left_at: Option<u8>,
    pub ending: Ending,
    /// Whether a stream owns it, and may go back to an earlier state.
    pub in_stream: bool,
    machine: M,
    modes: M::Modes,
    /// This and the next two are the parts of [`DeadEnds`].
    dead_ends_at: Option<usize>,
    overshot: usize,
    dead_ends: M::DeadEndSets,
}

impl<M: Machine> Cursor<M> {
    /// Whether windows are wanted and can be had.
    const WINDOWS: bool = M::WINDOWS && cfg!(feature = "alloc");

    #[inline]
    pub fn new(machine: M, at: usize, ending: Ending) -> Self {
        Self {
            start: at,
            end: at,
            reader: Reader::new(),
            inherited: NOTHING,
            singly: WARM_UP,
            left_at: None,
            in_stream: false,
            ending,
            modes: M::Modes::default(),
            dead_ends_at: None,
            overshot: overshot_before(at),
            dead_ends: machine.dead_end_sets(),
            machine,
        }
    }

    /// A cursor for other rules at the same token. It keeps the queue's memory.
    #[inline]
    pub fn morph<N: Machine>(self, machine: N) -> Cursor<N> {
        let Self { start, end, mut reader, ending, in_stream, .. } = self;
        reader.seek(None);
        Cursor { start, reader, in_stream, ..Cursor::new(machine, end, ending) }
    }

    #[inline]
    pub fn modes(&self) -> &M::Modes {
        &self.modes
    }

    #[inline(always)]
    pub fn mode(&self) -> u8 {
        self.modes.current()
    }

    #[inline]
    pub fn change_mode(&mut self, change: Change) -> Result<(), ModeError> {
        self.abandon();
        self.modes.change(change)
    }

    /// Throws away the tokens that are listed.
    #[inline]
    pub fn abandon(&mut self) {
        if Self::WINDOWS {
            self.reader.seek(None);
            (self.inherited, self.left_at) = (NOTHING, None);
        }
        // Only the exact scanner heeds dead ends. While there are any, 0 makes each `advance` find
        // `CHOOSE`, which `settle_slowly` hands to that scanner.
        self.singly = if self.dead_ends_at.is_some() { 0 } else { WARM_UP };
    }

    /// Makes [`Self::advance`] return [`outcome::CHOOSE`] until the returned turn is given to
    /// [`Self::release`]. The lexer holds its cursor while it has peeked tokens to hand out first.
    #[inline]
    pub fn hold(&mut self) -> Turn {
        self.disinherit();
        let turn = Turn { place: self.reader.place(), singly: self.singly };
        self.release(Turn { place: None, singly: 0 });
        turn
    }

    #[inline]
    pub fn release(&mut self, turn: Turn) {
        if Self::WINDOWS {
            self.reader.seek(turn.place);
        }
        self.singly = turn.singly;
    }

    /// Drops the inherited token, which is then read again. Only [`Self::take_below`] would see it.
    #[inline(always)]
    pub fn disinherit(&mut self) {
        if Self::WINDOWS {
            self.inherited = NOTHING;
        }
    }

    /// Makes the current token end at `end`, which is further on.
    #[inline]
    pub fn extend_to(&mut self, end: usize) {
        self.end = end;
        if Self::WINDOWS {
            self.disinherit();
            self.leave_queue();
        }
    }

    /// Steps out of the queue. A callback may `bump` many times, so the way back is found only later.
    #[inline]
    fn leave_queue(&mut self) {
        if self.singly == 0
            && let Some(place) = self.reader.place()
        {
            self.left_at = u8::try_from(place).ok();
            self.reader.seek(None);
        }
    }

    /// Finds the lexer's place in the queue that it has left.
    fn rejoin(&mut self) {
        if let (Some(place), Some(queue)) = (self.left_at.take(), self.reader.queue()) {
            let place = queue.rejoin(place.into(), self.end);
            self.reader.seek(place);
        }
    }

    /// Moves to the next listed token, if there is one whose outcome is below `limit`.
    #[inline(always)]
    pub fn take_below(&mut self, limit: u16) -> Option<u16> {
        if !Self::WINDOWS {
            return None;
        }
        let token = match self.reader.take_below(limit) {
            Some(token) => token,
            None => {
                seldom();
                if self.inherited.outcome >= limit {
                    return None;
                }
                core::mem::replace(&mut self.inherited, NOTHING)
            }
        };
        (self.start, self.end) = (token.start(), token.end());
        Some(token.outcome)
    }

    /// Whether [`Self::advance`] may scan a token. If not, it only calls [`Self::take_listed`].
    #[inline(always)]
    pub fn reads_singly(&self) -> bool {
        !Self::WINDOWS || self.singly != 0
    }

    /// Moves to the queue's next token, or finds [`outcome::CHOOSE`].
    #[inline(always)]
    pub fn take_listed(&mut self) -> u16 {
        let token = if Self::WINDOWS { self.reader.take_below(outcome::CHOOSE) } else { None };
        let Some(token) = token else { return outcome::CHOOSE };
        (self.start, self.end) = (token.start(), token.end());
        token.outcome
    }

    /// Moves to the next match, by the queue or by direct code. The caller passes an outcome from
    /// `FIRST_CHANGE` up, other than a skip or an error, to [`Self::settle`].
    #[inline(always)]
    pub fn advance(&mut self, bytes: &[u8]) -> u16 {
        if self.singly == 0 {
            return self.take_listed();
        }
        if Self::WINDOWS {
            self.singly -= 1;
        }
        let found = first_token(&self.machine, bytes, self.end, self.mode());
        self.machine.count_steps(found.end.wrapping_sub(self.end));
        (self.start, self.end) = (found.start, found.end);
        if found.end >= bytes.len() {
            seldom();
            // Direct code took `bytes` for the whole text, but more may follow.
            if let Ending::Partial = self.ending {
                return outcome::UNSETTLED;
            }
        }
        found.outcome
    }

    /// At [`outcome::END`]: empties the span, and says whether no `#[eof]` token is owed.
    #[inline]
    pub fn finishes(&mut self) -> bool {
        self.start = self.end;
        self.machine.eof().is_none() || self.ending != Ending::Whole
    }

    /// Acts on a change of mode, `END`, `UNSETTLED` or `CHOOSE`, and returns the next outcome, which may
    /// need settling too. After `SKIP` the caller advances again.
    #[inline(always)]
    pub fn settle(&mut self, found: u16, bytes: &[u8]) -> u16 {
        if M::Modes::MANY && found < outcome::SKIP {
            let (change, then) = self.machine.change(found);
            return if self.change_mode(change).is_ok() { then } else { outcome::ERROR };
        }
        if !M::SMALL {
            return self.settle_slowly(found, bytes);
        }
        // The caller can keep a lexer in registers only if no call gets its address, so the call gets
        // that of a moved copy.
        let mut aside = core::mem::replace(self, Self::new(self.machine.clone(), 0, self.ending));
        let found = aside.settle_slowly(found, bytes);
        *self = aside;
        found
    }

    #[cold]
    #[inline(never)]
    fn settle_slowly(&mut self, found: u16, bytes: &[u8]) -> u16 {
        match found {
            outcome::END => {
                self.ending = Ending::Closed;
                self.machine.eof().unwrap_or(outcome::END)
            }
            outcome::UNSETTLED if Self::WINDOWS && self.reader.place().is_some() => {
                self.detour(bytes)
            }
            outcome::UNSETTLED => self.scan_exactly(bytes, self.start),
            // The remaining arms are for `CHOOSE`.
            _ if self.dead_ends_at.is_some() => self.scan_exactly(bytes, self.end),
            _ if Self::WINDOWS && self.left_at.is_some() => {
                self.rejoin();
                outcome::SKIP
            }
            _ => {
                self.singly = if Self::WINDOWS { self.choose(bytes) } else { 1 };
                outcome::SKIP
            }
        }
    }

    /// Reads a token that the queue leaves unsettled, and comes back to the queue.
    fn detour(&mut self, bytes: &[u8]) -> u16 {
        let found = self.scan_exactly(bytes, self.start);
        if found == outcome::END || self.dead_ends_at.is_some() {
            self.abandon();
        } else {
            self.leave_queue();
            self.reader.queue().into_iter().for_each(Queue::note_detour);
            self.rejoin();
        }
        found
    }

    fn scan_exactly(&mut self, bytes: &[u8], start: usize) -> u16 {
        let (input, mode) = (Input { bytes, ending: self.ending }, self.mode());
        let mut dead_ends = DeadEnds {
            at: &mut self.dead_ends_at,
            overshot: &mut self.overshot,
            words: self.dead_ends.as_mut(),
        };
        let (found, read_to) =
            exact::scan(self.machine.tables(), input, start, mode, &mut dead_ends);
        self.machine.count_steps(read_to - start);
        (self.start, self.end) = (found.start, found.end);
        if self.dead_ends_at.is_some() {
            self.abandon();
        }
        found.outcome
    }

    /// Judges the listing that has just been used up, if any, and makes the next unless that one did not
    /// pay. Returns how many tokens to read one by one, which is 0 after a new listing.
    fn choose(&mut self, bytes: &[u8]) -> u32 {
        let mut allowance = FIRST_ALLOWANCE;
        let place = self.reader.place();
        self.reader.seek(None);
        if let (Some(_), Some(queue)) = (place, self.reader.queue()) {
            // The listing may have passed skips after its last token.
            self.end = self.end.max(queue.end());
            if let Some(wait) = queue.judge(M::SMALL) {
                return wait;
            }
            allowance = queue.allowance.saturating_add(queue.allowance / 2).min(FULL_ALLOWANCE);
        }
        self.list(bytes, allowance).map_or(ASK_AGAIN, |()| 0)
    }

    /// Fills the queue from the end of the current token, or gives `None` if windows cannot be used here.
    fn list(&mut self, bytes: &[u8], allowance: u8) -> Option<()> {
        let (at, mode, machine) = (self.end, self.mode(), &self.machine);
        let least = if self.reader.queue().is_some() { LEAST_TEXT } else { LEAST_FIRST_TEXT };
        let left = bytes.len().checked_sub(at).filter(|&left| left >= least)?;
        // The limit must be a character boundary, so the byte there is read, and it is seldom in the
        // cache yet. Rounding down to a multiple of `step` lets several listings read the same byte.
        let most = BYTES_PER_TOKEN * usize::from(allowance);
        let step = 1 << (most / 2).ilog2();
        let reach = if left <= most { at + left } else { (at + most) / step * step };
        let is_boundary = |&at: &usize| bytes.get(at).is_none_or(|&it| begins_a_character(it));
        let limit = (reach - 3..=reach).rfind(is_boundary).unwrap_or(reach);
        // `Listed` holds offsets in 32 bits.
        u32::try_from(limit).ok()?;
        machine.tables().pieces(mode)?;
        let listing = Listing { machine, modes: &self.modes, bytes: &bytes[..limit], allowance };
        let read_to = listing.fill(machine.kernel(left)?, at, self.reader.make_queue()?)?;
        machine.count_steps(read_to - at);
        self.reader.seek(Some(0));
        Some(())
    }
}

/// For those who take tokens in bulk, or change the text under the cursor.
#[cfg(feature = "alloc")]
impl<M: Machine> Cursor<M> {
    #[inline(always)]
    pub fn blocks(&mut self) -> &mut crate::lexer::indentation::Blocks {
        self.modes.blocks()
    }

    /// Goes on in these modes, and returns those that it was in.
    pub fn replace_modes(
        &mut self,
        modes: <M::Modes as Modes>::Stack,
    ) -> <M::Modes as Modes>::Stack {
        self.abandon();
        core::mem::replace(self.modes.stack_mut(), modes)
    }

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
                    _ => found = self.settle(found, bytes),
                }
            }
        }
    }

    /// Appends the next listed tokens to `columns` and moves past them. It stops at an outcome from
    /// `FIRST_CHANGE` up, or at a token that does not end before `limit`.
    #[inline]
    pub fn take_queued(&mut self, limit: usize, columns: &mut crate::lexer::scan::Columns) {
        let (Some(place), Some(queue)) = (self.reader.place(), self.reader.queue()) else { return };
        let tokens = &queue.tokens[place..];
        let plain = tokens.iter().take_while(|token| token.outcome < outcome::FIRST_CHANGE).count();
        let tokens = &tokens[..tokens[..plain].partition_point(|token| token.end() < limit)];
        let Some(last) = tokens.last() else { return };
        columns.kinds.extend(tokens.iter().map(|token| token.outcome));
        columns.starts.extend(tokens.iter().map(|token| token.start));
        columns.ends.extend(tokens.iter().map(|token| token.start + u32::from(token.len)));
        (self.start, self.end) = (last.start(), last.end());
        let place = place + tokens.len();
        self.reader.seek(Some(place));
    }

    /// Goes on from where `ahead` stands. The dead ends are kept: they hold for the whole text.
    #[cfg(feature = "rayon")]
    pub fn jump_to(&mut self, ahead: &Self) {
        (self.start, self.end) = (ahead.start, ahead.end);
        self.modes.clone_from(&ahead.modes);
        self.abandon();
    }

    /// Follows a buffer that has lost its first `dropped` bytes, and may have grown.
    pub fn rebase(&mut self, dropped: usize) {
        self.end -= dropped;
        self.start = self.end;
        self.dead_ends_at = self.dead_ends_at.and_then(|at| at.checked_sub(dropped));
        self.abandon();
    }
}

impl<M: Machine> Cursor<M> {
    /// A copy without a queue. Most copies are made to look at one token, so it inherits the next listed
    /// one if its outcome is below `limit`. Before anything but `take_below(limit)` moves it on, call
    /// [`Self::disinherit`].
    #[inline(always)]
    pub fn fork(&self, limit: u16) -> Self {
        let mut fork = Self {
            reader: Reader::new(),
            machine: self.machine.clone(),
            modes: self.modes.clone(),
            dead_ends: self.dead_ends.clone(),
            ..*self
        };
        fork.abandon();
        if Self::WINDOWS && self.reader.front().outcome < limit {
            fork.inherited = *self.reader.front();
        }
        fork
    }
}
