//! Scanning on several threads.
//!
//! The text is cut into parts, and each is scanned on the guess that a token begins with it, in
//! the first mode. The true lexer then runs into each part beside a rerun of the guess, until the
//! two stand at one offset in the same modes. From there the guess is right.
//!
//! Each thread takes the next part, and carries it through all stages while its tokens are in the
//! cache: the guess, the true lexer, and each column. Only the guess can be done out of turn.

use super::TokenType;
use super::engine::{Cursor, Ending, Machine};
use super::scan::{Columns, Scan};
use super::scan_support::NeedsRayon;
use super::source::Source;
use super::turns::{Alarm, Turns};
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};

/// The bytes in a part.
const PART: usize = 256 << 10;

impl<'s, T: TokenType<'s>> NeedsRayon<'s> for T {
    fn par_scan_all(source: &'s T::Source) -> Self::Scanned {
        let boundary = |at| source.find_boundary(at);
        Scan::new(source, |bytes, columns| {
            let mut truth = Cursor::new(T::Machine::default(), 0, Ending::Whole);
            if bytes.len() >= 2 * PART && rayon::current_num_threads() > 1 {
                scan_parts(bytes, &boundary, &mut truth, columns);
            }
            columns.fill(&mut truth, bytes, usize::MAX);
        })
    }
}

/// Takes `truth` through all whole parts.
fn scan_parts<M: Machine + Default>(
    bytes: &[u8],
    boundary: &(dyn Fn(usize) -> usize + Sync),
    truth: &mut Cursor<M>,
    Columns { kinds, starts, ends }: &mut Columns,
) {
    let (count, taken, alarm) = (bytes.len() / PART, AtomicUsize::new(0), Alarm::default());
    let (truth, kinds) = (Turns::new(truth, &alarm), Turns::new(kinds, &alarm));
    let (starts, ends) = (Turns::new(starts, &alarm), Turns::new(ends, &alarm));
    let work = || {
        let mut part = Part::new();
        while let index = taken.fetch_add(1, Ordering::Relaxed)
            && index < count
        {
            let range = boundary(index * PART)..boundary((index + 1) * PART);
            part.guess(bytes, range);
            truth.take(index, |truth| part.mend(truth, bytes));
            kinds.take(index, |all| part.append(all, |columns| &columns.kinds));
            starts.take(index, |all| part.append(all, |columns| &columns.starts));
            ends.take(index, |all| part.append(all, |columns| &columns.ends));
        }
    };
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads().min(count))
            .for_each(|_| scope.spawn(|_| alarm.watch(work)));
        alarm.watch(work);
    });
}

struct Part<M: Machine> {
    range: Range<usize>,
    guessed: Columns,
    /// The cursor after the last guessed token.
    after: Cursor<M>,
    /// How many of the guessed tokens are wrong.
    wrong: usize,
    /// The true tokens that come before the rest.
    seam: Columns,
}

impl<M: Machine + Default> Part<M> {
    fn new() -> Self {
        Self {
            range: 0..0,
            guessed: Columns::default(),
            after: Self::guesser(0),
            wrong: 0,
            seam: Columns::default(),
        }
    }

    /// A guess sees no text past its part, so that a token without end cannot make each part read all the rest.
    fn guesser(start: usize) -> Cursor<M> {
        Cursor::new(M::default(), start, Ending::Partial)
    }

    fn guess(&mut self, bytes: &[u8], range: Range<usize>) {
        for Columns { kinds, starts, ends } in [&mut self.guessed, &mut self.seam] {
            kinds.clear();
            starts.clear();
            ends.clear();
        }
        self.after = Self::guesser(range.start);
        self.guessed.fill(&mut self.after, &bytes[..range.end], usize::MAX);
        self.range = range;
    }

    /// Appends one column of the true tokens.
    fn append<N: Copy>(&self, all: &mut Vec<N>, column: fn(&Columns) -> &[N]) {
        all.extend_from_slice(column(&self.seam));
        all.extend_from_slice(&column(&self.guessed)[self.wrong..]);
    }

    /// Takes `truth` through this part.
    fn mend(&mut self, truth: &mut Cursor<M>, bytes: &[u8]) {
        /// After this many tokens the guess is given up.
        const PATIENCE: usize = 1 << 12;
        let mut rerun = Self::guesser(self.range.start);
        self.wrong = 0;
        while self.wrong < self.guessed.kinds.len().min(PATIENCE) {
            if rerun.end == truth.end && rerun.modes() == truth.modes() {
                return truth.jump_to(&self.after);
            } else if rerun.end <= truth.end {
                rerun.next_outcome(&bytes[..self.range.end]);
                self.wrong += 1;
            } else if !self.seam.push_next(truth, bytes) {
                break;
            }
        }
        self.wrong = self.guessed.kinds.len();
        self.seam.fill(truth, bytes, self.range.end);
    }
}
