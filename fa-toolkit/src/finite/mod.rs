//! Finite automata as users write them: named states, and edges on sets of letters or on ε.

mod bridge;
mod closure;
mod decide;
mod linear;
mod product;
mod quotient;
mod run;
mod thompson;
mod trim;

pub use bridge::SubsetConstruction;
pub use decide::Verdict;
pub(super) use product::Product;
pub(super) use run::Stepper;
pub use run::{Run, RunStep};

use super::states::{States, accepting_methods, state_methods};
use super::{CharSet, StateId};
use crate::collections::{CollectVec, Sort};

/// A finite automaton: a DFA, an NFA or an ε-NFA.
///
/// Its alphabet holds the letters on its edges, and any more that
/// [`with_alphabet`](Self::with_alphabet) gave it.
///
/// ```
/// # use fa_toolkit::Automaton;
/// let mut parity = Automaton::new("even");
/// let (even, odd) = (parity.start(), parity.add_state("odd"));
/// parity.add_edge(even, 'a', odd);
/// parity.add_edge(odd, 'a', even);
/// parity.set_accepting(even, true);
/// assert!(parity.accepts("aa") && !parity.accepts("a"));
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) states: States,
    edges: Vec<Vec<Edge>>,
    alphabet: CharSet,
}

/// A transition of an [`Automaton`] or a [`Moore`](super::Moore) machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The state it leaves.
    pub from: StateId,
    /// It reads any one of these letters, or nothing. The set is never empty.
    pub label: Option<CharSet>,
    /// The state it enters.
    pub to: StateId,
}

impl Automaton {
    /// An automaton with only its start state, which does not accept.
    pub fn new(start_name: &str) -> Self {
        let mut automaton = Self::without_states(CharSet::empty());
        automaton.add_state(start_name);
        automaton
    }

    /// The automaton that accepts `word` alone.
    pub fn from_word(word: &str) -> Self {
        let mut automaton = Self::new("q0");
        let mut last = automaton.start();
        for letter in word.chars() {
            let next = automaton.add_numbered_state();
            automaton.add_edge(std::mem::replace(&mut last, next), letter, next);
        }
        automaton.set_accepting(last, true);
        automaton
    }

    pub(super) fn without_states(alphabet: CharSet) -> Self {
        Self { states: States::none(), edges: Vec::new(), alphabet }
    }

    /// The same states and alphabet, and no edges.
    fn without_edges(&self) -> Self {
        let edges = vec![Vec::new(); self.state_count()];
        Self { states: self.states.clone(), edges, alphabet: self.alphabet.clone() }
    }

    /// Adds a state that does not accept. A name that is taken gets a suffix.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.edges.push(Vec::new());
        self.states.add(name)
    }

    fn add_numbered_state(&mut self) -> StateId {
        self.add_state(&format!("q{}", self.state_count()))
    }

    state_methods!();
    accepting_methods!();

    /// Makes a lone state the start; several get a new start before them.
    pub(super) fn set_starts(&mut self, states: &[StateId]) {
        if let &[only] = states {
            return self.set_start(only);
        }
        let start = self.add_state("s");
        self.set_start(start);
        states.iter().for_each(|&state| self.add_epsilon(start, state));
    }

    pub(super) fn any_accepts(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.is_accepting(state))
    }

    fn accepting_states(&self) -> impl Iterator<Item = StateId> {
        self.states().filter(|&state| self.is_accepting(state))
    }

    /// Adds an edge that reads any one of `letters`, which join the alphabet.
    pub fn add_edge(&mut self, from: StateId, letters: impl Into<CharSet>, to: StateId) {
        let letters = letters.into();
        self.alphabet = self.alphabet.union(&letters);
        self.link(from, Some(letters), to);
    }

    /// Adds an edge that reads nothing.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.link(from, None, to);
    }

    /// Adds a path that reads `word`, through new states if it has several letters.
    pub fn add_word(&mut self, mut from: StateId, word: &str, to: StateId) {
        let mut letters = word.chars();
        let Some(last) = letters.next_back() else { return self.add_epsilon(from, to) };
        for letter in letters {
            let next = self.add_numbered_state();
            self.add_edge(std::mem::replace(&mut from, next), letter, next);
        }
        self.add_edge(from, last, to);
    }

    /// Adds an edge whose label is known to lie in the alphabet.
    pub(super) fn link(&mut self, from: StateId, label: Option<CharSet>, to: StateId) {
        self.states.check(to);
        if !label.as_ref().is_some_and(CharSet::is_empty) {
            self.edges[from.index()].push(Edge { from, label, to });
        }
    }

    /// Every edge, grouped by the state it leaves.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().flatten()
    }

    /// The edges that leave `state`.
    pub fn edges_from(&self, state: StateId) -> &[Edge] {
        &self.edges[state.index()]
    }

    /// The letters that complement, completion and universality range over.
    pub fn alphabet(&self) -> &CharSet {
        &self.alphabet
    }

    /// The same automaton over `alphabet`. Its edges lose the letters outside it.
    pub fn with_alphabet(&self, alphabet: &CharSet) -> Self {
        let mut automaton = Self { alphabet: alphabet.clone(), ..self.without_edges() };
        let cut = |label: &CharSet| {
            if alphabet.includes(label) { label.clone() } else { label.intersection(alphabet) }
        };
        for edge in self.edges() {
            automaton.link(edge.from, edge.label.as_ref().map(cut), edge.to);
        }
        automaton
    }

    /// Whether any edge reads nothing.
    pub fn has_epsilon(&self) -> bool {
        self.edges().any(|edge| edge.label.is_none())
    }

    /// Whether it has no ε-edge, and no letter leads from one state to two.
    pub fn is_deterministic(&self) -> bool {
        !self.has_epsilon() && self.states().all(|state| !self.branches(state))
    }

    /// Whether some letter leads from `state` to two states.
    pub(super) fn branches(&self, state: StateId) -> bool {
        let mut edges = self.edges_from(state).iter().collect_vec();
        edges.order_by_key(|edge| edge.to);
        let by_target = edges.chunk_by(|one, other| one.to == other.to);
        let apart: usize = by_target.map(|edges| letters_on(edges.iter().copied()).len()).sum();
        apart > letters_on(edges).len()
    }

    /// Whether every state has an edge for every letter of the alphabet.
    pub fn is_complete(&self) -> bool {
        self.states().all(|state| self.missing_letters(state).is_empty())
    }

    fn missing_letters(&self, state: StateId) -> CharSet {
        self.alphabet.difference(&letters_on(self.edges_from(state)))
    }

    /// The same automaton, with every missing edge leading to a new state named `dead`. A complete
    /// one is returned as it is.
    pub fn complete(&self) -> Self {
        let mut automaton = self.clone();
        if !self.is_complete() {
            let dead = automaton.add_state("dead");
            for state in automaton.states() {
                automaton.link(state, Some(automaton.missing_letters(state)), dead);
            }
        }
        automaton
    }
}

fn letters_on<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> CharSet {
    CharSet::union_of(edges.into_iter().flat_map(|edge| &edge.label))
}
