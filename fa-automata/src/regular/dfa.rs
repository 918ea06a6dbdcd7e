//! Complete deterministic automata with a label on each state.

use super::{ClassId, Classes, Neighbor, Symbol};
use crate::collections::{CollectVec, SortedMap};
use crate::index::index_type;

index_type! {
    /// A state of a [`Dfa`].
    pub struct StateId;
}

/// A complete DFA. A plain language is a `Dfa<bool>`, whose label says whether a state accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa<L> {
    classes: Classes,
    /// A row per state, a column per class.
    next: Vec<StateId>,
    labels: Vec<L>,
    /// For each entry, the start state after each kind of [`Neighbor`].
    entries: Vec<[StateId; 5]>,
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
        debug_assert_eq!(next.len(), labels.len() * classes.len());
        Self { classes, next, labels, entries }
    }

    /// The classes that it steps on.
    pub fn classes(&self) -> &Classes {
        &self.classes
    }

    /// How many states it has.
    #[allow(clippy::len_without_is_empty, reason = "there is always a start state")]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Every state, in order.
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<L> {
        StateId::all(self.len())
    }

    /// The state where the first entry starts at the start of the text.
    pub fn start(&self) -> StateId {
        self.entries[0][Neighbor::Edge as usize]
    }

    /// For each entry, the start state after each kind of [`Neighbor`].
    pub fn entries(&self) -> &[[StateId; 5]] {
        &self.entries
    }

    /// The targets of a state, by class.
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        let width = self.classes.len();
        &self.next[state.index() * width..(state.index() + 1) * width]
    }

    /// The target of a state on a class.
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.row(state)[class.index()]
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
        symbols.into_iter().try_fold(self.start(), |state, symbol| {
            Some(self.next(state, self.classes.class_of(symbol)?))
        })
    }

    /// The same automaton with other labels. Negating a `Dfa<bool>` gives its complement.
    pub fn map<M>(self, label: impl FnMut(L) -> M) -> Dfa<M> {
        let Self { classes, next, labels, entries } = self;
        Dfa { classes, next, labels: labels.into_iter().map_vec(label), entries }
    }

    /// For each state, the states with an edge to it.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); self.len()];
        let mut newest = vec![usize::MAX; self.len()];
        for state in self.states() {
            for to in self.row(state) {
                if newest[to.index()] != state.index() {
                    newest[to.index()] = state.index();
                    sources[to.index()].push(state);
                }
            }
        }
        sources
    }

    /// For each state, whether it can reach one whose label `accepts`.
    pub fn live(&self, accepts: impl Fn(&L) -> bool) -> Vec<bool> {
        let sources = self.predecessors();
        let mut live = self.labels.iter().map_vec(accepts);
        let mut todo = self.states().filter(|state| live[state.index()]).collect_vec();
        while let Some(state) = todo.pop() {
            for &source in &sources[state.index()] {
                if !std::mem::replace(&mut live[source.index()], true) {
                    todo.push(source);
                }
            }
        }
        live
    }

    /// The same automaton over the fewest classes: those that no state tells apart become one.
    pub fn merge_classes(self) -> Self {
        let width = self.classes.len();
        let mut columns = SortedMap::new();
        let mut first_equal = |class: usize| {
            let column = (0..self.len()).map_vec(|state| self.next[state * width + class]);
            *columns.get_or_insert_with(column, |_| class)
        };
        let groups = (0..width).map_vec(&mut first_equal);
        let kept = (0..width).filter(|&class| groups[class] == class).collect_vec();
        if kept.len() == width {
            return self;
        }
        let mut next = Vec::with_capacity(self.len() * kept.len());
        for row in self.next.chunks(width) {
            next.extend(kept.iter().map(|&class| row[class]));
        }
        Self { classes: self.classes.merged(|class| groups[class.index()]), next, ..self }
    }
}

impl Dfa<bool> {
    /// Whether the string is in the language.
    pub fn accepts(&self, symbols: impl IntoIterator<Item = Symbol>) -> bool {
        self.run(symbols).is_some_and(|state| *self.label(state))
    }
}
