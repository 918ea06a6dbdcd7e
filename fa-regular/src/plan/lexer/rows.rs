//! The automaton from one start state, as direct code sees it: over bytes.
//!
//! Direct code reads characters beyond ASCII only into a state that loops on some. If it loops on
//! all, as a string does, they need no decoding. Any other token with them goes to the exact scanner.

use super::automaton::{Automaton, Verdict};
use crate::collections::CollectVec;
use crate::plan::class_map::non_ascii_classes;
use crate::regular::{ClassId, StateId, SymbolSet, Unit};

/// Where a byte leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    State(StateId),
    /// Into a loop, if the character's class is right.
    Loop(NonAsciiLoop),
    /// Nowhere: the scan ends before it.
    Dead,
    /// To the exact scanner.
    Unsettled,
}

/// A bit for each class with a member beyond ASCII. Its *rank* is its position in `non_ascii_classes`.
pub type Ranks = u64;

/// A bit for each block of 64 code points below U+10000.
pub type Blocks = [u8; 128];

/// The way into a state that loops on some characters beyond ASCII, as a name does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NonAsciiLoop {
    pub to: StateId,
    /// The classes that lead there, and those that it loops on.
    pub ranks: [Ranks; 2],
    /// Whether all other classes lead nowhere.
    pub others_stop: bool,
}

impl Target {
    /// The state that it may lead to.
    pub fn state(self) -> Option<StateId> {
        match self {
            Self::State(to) | Self::Loop(NonAsciiLoop { to, .. }) => Some(to),
            Self::Dead | Self::Unsettled => None,
        }
    }
}

/// The transitions over columns of bytes, with some states merged into others.
pub(super) struct Rows<'a> {
    pub automaton: &'a Automaton,
    /// The bytes of each column. A column is a class, but for the last in UTF-8: all bytes beyond ASCII.
    pub columns: Vec<SymbolSet>,
    /// The classes of that last column.
    non_ascii: Vec<ClassId>,
    /// For each state, the one that stands for it.
    pub merged: Vec<StateId>,
    /// For each state, whether it no longer reads the last column, because those merged into it differ on it.
    pub narrowed: Vec<bool>,
}

impl<'a> Rows<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let classes = automaton.dfa.classes();
        let (mut columns, mut non_ascii) = (classes.sets().to_vec(), Vec::new());
        if automaton.unit == Unit::Char {
            let ascii = SymbolSet::range(0, 0x7F);
            let part = |set: &SymbolSet| Some(set.intersection(&ascii)).filter(|it| !it.is_empty());
            columns = columns.iter().filter_map_vec(part);
            columns.push(SymbolSet::range(0x80, 0xFF));
            non_ascii = non_ascii_classes(classes);
        }
        Self {
            automaton,
            columns,
            non_ascii,
            merged: automaton.dfa.states().collect_vec(),
            narrowed: vec![false; automaton.dfa.len()],
        }
    }

    /// How many columns are classes.
    pub fn plain_columns(&self) -> usize {
        self.columns.len() - usize::from(!self.non_ascii.is_empty())
    }

    /// Where each column leads from `state`.
    pub fn row(&self, state: StateId) -> Vec<Target> {
        let plain = &self.automaton.dfa.row(state)[..self.plain_columns()];
        let mut row = plain.iter().map_vec(|&to| self.target(to));
        if let Some(target) = self.beyond_ascii(state) {
            row.push(target);
        }
        row
    }

    /// Where the bytes beyond ASCII lead from `state`, in UTF-8.
    pub fn beyond_ascii(&self, state: StateId) -> Option<Target> {
        let dfa = &self.automaton.dfa;
        let to = dfa.next(state, *self.non_ascii.first()?);
        let all_lead = |from: StateId| {
            self.non_ascii.iter().all(|&class| dfa.next(from, class) == to)
                && !self.narrowed[from.index()]
        };
        // If `to` loops on all such characters, its loop takes the later bytes of this one, and nothing is
        // decoded. Its match must then not depend on the next byte, which may be inside a character.
        let reads_on = || {
            all_lead(to)
                && self.merged[to.index()] == to
                && self.automaton.verdict(to) != Verdict::Conditional
        };
        if all_lead(state) && reads_on() {
            return Some(self.target(to));
        }
        Some(self.non_ascii_loop(state).map_or(Target::Unsettled, Target::Loop))
    }

    fn non_ascii_loop(&self, from: StateId) -> Option<NonAsciiLoop> {
        let Automaton { dfa, dead, .. } = self.automaton;
        if self.non_ascii.len() > Ranks::BITS as usize || self.narrowed[from.index()] {
            return None;
        }
        let leading = |from: StateId, to: Option<StateId>| {
            let mut ranks: Ranks = 0;
            for rank in 0..self.non_ascii.len() {
                ranks |= Ranks::from(Some(dfa.next(from, self.non_ascii[rank])) == to) << rank;
            }
            ranks
        };
        let loops = |to: StateId| {
            Some(to) != *dead
                && self.merged[to.index()] == to
                && leading(to, Some(to)) != 0
                && self.automaton.verdict(to) != Verdict::Conditional
        };
        let to =
            dfa.next(from, *self.non_ascii.iter().find(|&&class| loops(dfa.next(from, class)))?);
        let ranks = [leading(from, Some(to)), leading(to, Some(to))];
        let others_stop =
            (ranks[0] | leading(from, *dead)).count_ones() as usize == self.non_ascii.len();
        Some(NonAsciiLoop { to, ranks, others_stop })
    }

    /// The blocks that hold only characters with these ranks.
    pub fn blocks_within(&self, ranks: Ranks) -> Blocks {
        let mut blocks = [u8::MAX; _];
        for &(first, last, class) in self.automaton.dfa.classes().pieces() {
            let rank = self.non_ascii.partition_point(|&it| it < class);
            if last >= 0x80 && ranks >> rank & 1 == 0 {
                for block in first / 64..=last.min(0xFFFF) / 64 {
                    blocks[block as usize / 8] &= !(1 << (block % 8));
                }
            }
        }
        blocks
    }

    fn target(&self, to: StateId) -> Target {
        if Some(to) == self.automaton.dead {
            Target::Dead
        } else {
            Target::State(self.merged[to.index()])
        }
    }
}
