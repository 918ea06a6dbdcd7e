//! Complete deterministic automata with a label on each state.

use super::{ClassId, Classes, Neighbor, Symbol};
use crate::collections::{CollectVec, Numbers, mix};
use crate::index::index_type;

index_type! {
    /// A state of a [`Dfa`].
    pub struct StateId;
}

/// A complete DFA. A plain language is a `Dfa<bool>`, whose label says whether a state accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa<L> {
    pub(super) table: Table,
    pub(super) labels: Vec<L>,
}

/// All of a [`Dfa`] but its labels. The algorithms work on this, and so are compiled only once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Table {
    pub classes: Classes,
    pub states: usize,
    /// A row per state, a column per class.
    pub next: Vec<StateId>,
    /// For each entry, the start state after each kind of [`Neighbor`].
    pub entries: Vec<[StateId; 5]>,
}

impl<L> Dfa<L> {
    /// An automaton with one start state. `next` has a row per label and a column per class.
    pub fn new(classes: Classes, next: Vec<StateId>, labels: Vec<L>, start: StateId) -> Self {
        Self::with_entries(classes, next, labels, vec![[start; 5]])
    }

    /// An automaton that has, for each entry, a start state after each kind of [`Neighbor`].
    pub fn with_entries(
        classes: Classes,
        next: Vec<StateId>,
        labels: Vec<L>,
        entries: Vec<[StateId; 5]>,
    ) -> Self {
        Self { table: Table::new(classes, labels.len(), next, entries), labels }
    }

    /// The classes that it steps on.
    pub fn classes(&self) -> &Classes {
        &self.table.classes
    }

    /// How many states it has.
    #[allow(clippy::len_without_is_empty, reason = "there is always a start state")]
    pub fn len(&self) -> usize {
        self.table.states
    }

    /// Every state, in order.
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<L> {
        StateId::all(self.len())
    }

    /// The state where the first entry starts at the start of the text.
    pub fn start(&self) -> StateId {
        self.table.entries[0][Neighbor::Edge as usize]
    }

    /// For each entry, the start state after each kind of [`Neighbor`].
    pub fn entries(&self) -> &[[StateId; 5]] {
        &self.table.entries
    }

    /// The targets of a state, by class.
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        self.table.row(state)
    }

    /// The target of a state on a class.
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.table.row(state)[class.index()]
    }

    /// The label of a state.
    pub fn label(&self, state: StateId) -> &L {
        &self.labels[state.index()]
    }

    /// The labels, by state.
    pub fn labels(&self) -> &[L] {
        &self.labels
    }

    /// The state that `symbols` lead to from the start, or `None` if one is not in the alphabet.
    pub fn run(&self, symbols: impl IntoIterator<Item = Symbol>) -> Option<StateId> {
        let mut state = self.start();
        for symbol in symbols {
            state = self.next(state, self.classes().class_of(symbol)?);
        }
        Some(state)
    }

    /// The same automaton with other labels. Negating a `Dfa<bool>` gives its complement.
    pub fn map<M>(self, label: impl FnMut(L) -> M) -> Dfa<M> {
        Dfa { table: self.table, labels: self.labels.into_iter().map_vec(label) }
    }

    /// A copy with these labels, one for each state.
    pub fn with_labels<M>(&self, labels: Vec<M>) -> Dfa<M> {
        debug_assert_eq!(labels.len(), self.len());
        Dfa { table: self.table.clone(), labels }
    }

    /// For each state, the states with an edge to it.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        self.table.predecessors()
    }

    /// For each state, whether it can reach one whose label `accepts`.
    pub fn live(&self, accepts: impl Fn(&L) -> bool) -> Vec<bool> {
        self.table.live(&|state| accepts(&self.labels[state]))
    }

    /// The same automaton over the fewest classes: those that no state tells apart become one.
    pub fn merge_classes(mut self) -> Self {
        self.table.merge_classes();
        self
    }
}

impl Dfa<bool> {
    /// Whether the string is in the language.
    pub fn accepts(&self, symbols: impl IntoIterator<Item = Symbol>) -> bool {
        self.run(symbols).is_some_and(|state| *self.label(state))
    }
}

impl Table {
    pub fn new(
        classes: Classes,
        states: usize,
        next: Vec<StateId>,
        entries: Vec<[StateId; 5]>,
    ) -> Self {
        debug_assert_eq!(next.len(), states * classes.len());
        Self { classes, states, next, entries }
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        let width = self.classes.len();
        &self.next[state.index() * width..(state.index() + 1) * width]
    }

    fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); self.states];
        let mut newest = vec![usize::MAX; self.states];
        for state in 0..self.states {
            for to in self.row(StateId::new(state)) {
                if newest[to.index()] != state {
                    newest[to.index()] = state;
                    sources[to.index()].push(StateId::new(state));
                }
            }
        }
        sources
    }

    fn live(&self, accepts: &dyn Fn(usize) -> bool) -> Vec<bool> {
        let (sources, mut live, mut todo) = (self.predecessors(), Vec::new(), Vec::new());
        for state in 0..self.states {
            live.push(accepts(state));
            if live[state] {
                todo.push(state);
            }
        }
        while let Some(state) = todo.pop() {
            for source in &sources[state] {
                if !std::mem::replace(&mut live[source.index()], true) {
                    todo.push(source.index());
                }
            }
        }
        live
    }

    fn merge_classes(&mut self) {
        let (width, cells) = (self.classes.len(), &self.next[..]);
        // The number of each class's column, and the first class of each distinct column.
        let (mut columns, mut groups, mut kept) = (Numbers::default(), Vec::new(), Vec::new());
        for class in 0..width {
            let (mut hash, mut cell) = (0, class);
            while cell < cells.len() {
                hash = mix(hash, cells[cell].index());
                cell += width;
            }
            let is_same = |group: usize| {
                let (other, mut row): (usize, _) = (kept[group], 0);
                while row < cells.len() && cells[row + class] == cells[row + other] {
                    row += width;
                }
                row == cells.len()
            };
            groups.push(columns.number(hash, &is_same));
            if groups[class] == kept.len() {
                kept.push(class);
            }
        }
        if kept.len() < width {
            let mut next = Vec::with_capacity(self.states * kept.len());
            for state in 0..self.states {
                for &class in &kept {
                    next.push(cells[state * width + class]);
                }
            }
            (self.classes, self.next) = (self.classes.grouped(&groups), next);
        }
    }
}
