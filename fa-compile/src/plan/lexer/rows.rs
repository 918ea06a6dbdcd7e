//! The automaton from one start state, as direct code sees it: over bytes.
//!
//! Direct code never decodes a character. It passes over those beyond ASCII only into a state that
//! loops on all of them, and otherwise leaves the token to the exact scanner.

use super::automaton::{Automaton, Verdict};
use crate::collections::{CollectVec, SortedSet};
use crate::plan::class_map::wide_classes;
use crate::regular::{ClassId, StateId, SymbolSet, Unit};

/// Where a byte leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    State(StateId),
    /// Nowhere: the scan ends before it.
    Stop,
    /// To the exact scanner.
    Unsettled,
}

/// The transitions over columns of bytes, with some states merged into others.
pub(super) struct Rows<'a> {
    pub automaton: &'a Automaton,
    /// The bytes of each column. A column is a class, but for the last in UTF-8: all bytes beyond ASCII.
    pub columns: Vec<SymbolSet>,
    /// The classes of that last column.
    wide: Vec<ClassId>,
    /// For each state, the one that stands for it.
    pub merged: Vec<StateId>,
    /// The states that no longer read the last column, because those merged into them differ on it.
    pub narrowed: SortedSet<StateId>,
}

impl<'a> Rows<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let classes = automaton.dfa.classes();
        let (mut columns, mut wide) = (classes.sets().to_vec(), Vec::new());
        if automaton.unit == Unit::Char {
            let ascii = SymbolSet::range(0, 0x7F);
            columns = columns
                .iter()
                .map(|set| set.intersection(&ascii))
                .take_while(|set| !set.is_empty())
                .collect_vec();
            columns.push(SymbolSet::range(0x80, 0xFF));
            wide = wide_classes(classes);
        }
        Self {
            automaton,
            columns,
            wide,
            merged: automaton.dfa.states().collect_vec(),
            narrowed: SortedSet::new(),
        }
    }

    /// How many columns are classes.
    pub fn plain_columns(&self) -> usize {
        self.columns.len() - usize::from(!self.wide.is_empty())
    }

    /// Where each column leads from `state`.
    pub fn row(&self, state: StateId) -> Vec<Target> {
        let plain =
            self.automaton.dfa.row(state)[..self.plain_columns()].iter().map(|&to| self.target(to));
        plain.chain(self.beyond_ascii(state)).collect_vec()
    }

    /// Where the bytes beyond ASCII lead from `state`, in UTF-8.
    pub fn beyond_ascii(&self, state: StateId) -> Option<Target> {
        let dfa = &self.automaton.dfa;
        let to = dfa.next(state, *self.wide.first()?);
        let all_lead = |from: StateId| {
            self.wide.iter().all(|&class| dfa.next(from, class) == to)
                && !self.narrowed.contains(&from)
        };
        // The rest of the character is read in `to`, where a match must not depend on the next byte.
        let reads_on = || {
            all_lead(to)
                && self.merged[to.index()] == to
                && self.automaton.verdict(to) != Verdict::Conditional
        };
        Some(if all_lead(state) && reads_on() { self.target(to) } else { Target::Unsettled })
    }

    fn target(&self, to: StateId) -> Target {
        if Some(to) == self.automaton.dead {
            Target::Stop
        } else {
            Target::State(self.merged[to.index()])
        }
    }
}
