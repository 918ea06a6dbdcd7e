//! Scanning on several threads.
//!
//! The text is cut into pieces, and each is scanned on the guess that a token begins with it, in
//! the first mode. The true lexer then runs into each piece beside a rerun of the guess, until the
//! two stand at one offset in the same modes. From there the guess is right.

use super::Lex;
use super::engine::{Cursor, Ending, Machine};
use super::scan::{Columns, Scan};
use super::scan_support::NeedsRayon;
use super::source::Source;
use alloc::vec::Vec;
use core::ops::Range;
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// The bytes in a piece.
const PIECE: usize = 256 << 10;

/// The pieces that each thread gets in one round. A round's tokens stay in the cache until they are joined.
const PIECES_PER_THREAD: usize = 8;

impl<'s, T: Lex<'s>> NeedsRayon<'s> for T {
    fn par_scan_all(source: &'s T::Source) -> Self::Scanned {
        let boundary = |at| source.find_boundary(at);
        // Inside the pool, no round has to wait for the caller's thread to wake.
        Scan::new(source, |bytes, columns| {
            rayon::scope(|_| scan::<T::Machine>(bytes, &boundary, columns))
        })
    }
}

fn scan<M: Machine + Default>(
    bytes: &[u8],
    boundary: &(dyn Fn(usize) -> usize + Sync),
    all: &mut Columns,
) {
    let mut truth = Cursor::new(M::default(), 0, Ending::Whole);
    let count = if rayon::current_num_threads() > 1 { bytes.len() / PIECE } else { 0 };
    let per_round = count.min(PIECES_PER_THREAD * rayon::current_num_threads());
    let new_round = || (0..per_round).map(|_| Piece::<M>::new()).collect::<Vec<_>>();
    let (mut fresh, mut mended) = (new_round(), new_round());
    // One for each thread, so that its block stays in that thread's cache.
    let guessers: Vec<_> =
        (0..rayon::current_num_threads()).map(|_| Mutex::new(Piece::guesser(0))).collect();
    for first in (0..count).step_by(per_round.max(1)) {
        fresh.truncate(count - first);
        let guess = |(index, piece): (usize, &mut Piece<M>)| {
            let start = (first + index) * PIECE;
            let thread = rayon::current_thread_index().unwrap_or(0) % guessers.len();
            let mut guesser = guessers[thread].lock().unwrap_or_else(PoisonError::into_inner);
            piece.guess(&mut guesser, bytes, boundary(start)..boundary(start + PIECE));
        };
        rayon::join(
            || join(&mended, all),
            || fresh.par_iter_mut().with_max_len(1).enumerate().for_each(guess),
        );
        fresh.iter_mut().for_each(|piece| piece.mend(&mut truth, bytes));
        core::mem::swap(&mut fresh, &mut mended);
    }
    join(&mended, all);
    all.fill(&mut truth, bytes, usize::MAX);
}

/// Appends the true tokens of `pieces`, each column on a thread of its own.
fn join<M: Machine>(pieces: &[Piece<M>], Columns { kinds, starts, ends }: &mut Columns) {
    fn append<M: Machine, N: Copy>(
        all: &mut Vec<N>,
        pieces: &[Piece<M>],
        column: fn(&Columns) -> &[N],
    ) {
        for piece in pieces {
            all.extend_from_slice(column(&piece.seam));
            all.extend_from_slice(&column(&piece.guessed)[piece.wrong..]);
        }
    }
    rayon::join(
        || append(starts, pieces, |columns| &columns.starts),
        || {
            rayon::join(
                || append(ends, pieces, |columns| &columns.ends),
                || append(kinds, pieces, |columns| &columns.kinds),
            )
        },
    );
}

struct Piece<M: Machine> {
    range: Range<usize>,
    guessed: Columns,
    /// The cursor after the last guessed token.
    after: Cursor<M>,
    /// How many of the guessed tokens are wrong.
    wrong: usize,
    /// The true tokens that come before the rest.
    seam: Columns,
}

impl<M: Machine + Default> Piece<M> {
    fn new() -> Self {
        Self {
            range: 0..0,
            guessed: Columns::default(),
            after: Self::guesser(0),
            wrong: 0,
            seam: Columns::default(),
        }
    }

    /// A guess sees no text past its piece, so that a token without end cannot make each piece read all the rest.
    fn guesser(start: usize) -> Cursor<M> {
        Cursor::new(M::default(), start, Ending::Partial)
    }

    fn guess(&mut self, guesser: &mut Cursor<M>, bytes: &[u8], range: Range<usize>) {
        for Columns { kinds, starts, ends } in [&mut self.guessed, &mut self.seam] {
            kinds.clear();
            starts.clear();
            ends.clear();
        }
        guesser.restart(range.start);
        self.guessed.fill(guesser, &bytes[..range.end], usize::MAX);
        self.after = guesser.clone();
        self.range = range;
    }

    /// Takes `truth` through this piece.
    fn mend(&mut self, truth: &mut Cursor<M>, bytes: &[u8]) {
        /// After this many tokens the guess is given up.
        const PATIENCE: usize = 1 << 12;
        let mut rerun = Self::guesser(self.range.start);
        self.wrong = 0;
        while self.wrong < self.guessed.kinds.len().min(PATIENCE) {
            if rerun.place.end == truth.place.end && rerun.modes() == truth.modes() {
                return truth.jump_to(&self.after);
            } else if rerun.place.end <= truth.place.end {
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
