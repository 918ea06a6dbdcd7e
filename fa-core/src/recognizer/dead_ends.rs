//! Linear time for a search that tries one start after another.
//!
//! An attempt can run far and then fail, and so can the next: `a+b` in `aaaa…` would take quadratic
//! time. A *dead end* is a state and an offset from which a walk has found no further match. A later
//! walk that reaches a dead end will fail too. So after a long failure the search steps the failed
//! walks beside each new one, and stops when they meet. No pair of state and offset is then passed
//! twice by a long walk, and one bit per state is all the memory it needs.

use super::table::{DEAD, NO_END, Scan, Table};

/// A set of states, a bit each.
pub trait StateSet: Copy + AsRef<[u64]> + AsMut<[u64]> {
    /// The set without a state.
    const EMPTY: Self;
}

impl<const WORDS: usize> StateSet for [u64; WORDS] {
    const EMPTY: Self = [0; WORDS];
}

/// The states that are dead ends at one offset.
#[derive(Clone, Copy)]
pub(super) struct DeadEnds<S> {
    states: S,
    at: usize,
}

impl<S: StateSet> DeadEnds<S> {
    pub(super) const NONE: Self = Self { states: S::EMPTY, at: 0 };

    /// The longest match from `start`, which must not lie before the end of the last one.
    ///
    /// A walk that goes more than `patience` bytes past its match is remembered.
    #[cold]
    pub(super) fn attempt(
        &mut self,
        table: &Table,
        input: &[u8],
        start: usize,
        patience: usize,
    ) -> Scan {
        self.advance(table, input, start);
        let mut beside = *self;
        let (mut state, mut at, mut end) = (table.start_at(input, start), start, NO_END);
        let mut dead_end = (state, at);
        while state != DEAD {
            if table.accepts_at(state, input, at) {
                (end, dead_end) = (at, (state, at));
            }
            if at == input.len() || beside.contains(state) {
                break;
            }
            let (class, length) = table.class_at(input, at);
            (state, at) = (table.target(state, class), at + length);
            beside.step(table, class);
        }
        if at - dead_end.1 > patience {
            self.advance(table, input, dead_end.1);
            self.insert(dead_end.0);
        }
        Scan { end, stop: at }
    }

    fn advance(&mut self, table: &Table, input: &[u8], to: usize) {
        while self.at < to && self.states.as_ref().iter().any(|&word| word != 0) {
            let (class, length) = table.class_at(input, self.at);
            self.step(table, class);
            self.at += length;
        }
        self.at = to;
    }

    fn step(&mut self, table: &Table, class: usize) {
        let before = core::mem::replace(&mut self.states, S::EMPTY);
        for (index, mut word) in before.as_ref().iter().copied().enumerate() {
            while word != 0 {
                let target = table.target(index * 64 + word.trailing_zeros() as usize, class);
                if target != DEAD {
                    self.insert(target);
                }
                word &= word - 1;
            }
        }
    }

    fn contains(&self, state: usize) -> bool {
        self.states.as_ref()[state / 64] >> (state % 64) & 1 == 1
    }

    fn insert(&mut self, state: usize) {
        self.states.as_mut()[state / 64] |= 1 << (state % 64);
    }
}
