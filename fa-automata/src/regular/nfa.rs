//! Nondeterministic automata with ε edges and assertions.

use super::{Classes, Dfa, Look, Neighbor, SymbolSet};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Numbers};
use crate::index::index_type;

index_type! {
    /// The start or the end of a group.
    pub struct TagId;
}

index_type! {
    /// A state of an [`Nfa`].
    pub struct NfaStateId;
}

index_type! {
    /// One of the languages that an [`Nfa`] follows at once.
    pub struct PatternId;
}

index_type! {
    /// A set of symbols that labels edges of an [`Nfa`].
    pub struct SetId;
}

/// What an edge reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Nothing.
    Empty,
    /// Nothing, where the assertion holds.
    Look(Look),
    /// One symbol of the set.
    Symbols(SetId),
}

/// An edge out of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// What it reads.
    pub input: Input,
    /// Where it leads.
    pub to: NfaStateId,
}

/// Which of a pattern's matches from one position count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// All of them: the pattern is a plain language.
    All,
    /// Earlier edges win, and a match ends every path that it beats. The last match that is left
    /// is the one the regex crate reports.
    First,
}

#[derive(Clone, Debug, Default)]
pub(super) struct NfaState {
    pub edges: Vec<Edge>,
    pub accepts: Option<PatternId>,
    /// The pattern that it is part of, if that has [`Preference::First`].
    pub ranked_in: Option<PatternId>,
    /// The tag that a path sets by passing here. Only tagged automata heed it.
    pub tag: Option<TagId>,
}

/// An ε-NFA. Each of its entries begins a run of its own; a plain automaton has one.
#[derive(Clone, Debug)]
pub struct Nfa {
    alphabet: SymbolSet,
    sets: Vec<SymbolSet>,
    set_ids: Numbers,
    pub(super) states: Vec<NfaState>,
    entries: Vec<NfaStateId>,
    has_looks: bool,
}

impl Nfa {
    /// An automaton with no states yet.
    pub fn new(alphabet: SymbolSet) -> Self {
        Self {
            alphabet,
            sets: Vec::new(),
            set_ids: Numbers::default(),
            states: Vec::new(),
            entries: Vec::new(),
            has_looks: false,
        }
    }

    /// Adds a state with no edges.
    pub fn add_state(&mut self) -> NfaStateId {
        self.states.push(NfaState::default());
        NfaStateId::new(self.states.len() - 1)
    }

    /// Adds an entry at `state`.
    pub fn add_entry(&mut self, state: NfaStateId) {
        self.entries.push(state);
    }

    /// Makes `state` end a match of `pattern`.
    pub fn accept(&mut self, state: NfaStateId, pattern: PatternId) {
        self.states[state.index()].accepts = Some(pattern);
    }

    /// The input that reads one symbol of `set`.
    pub fn symbols(&mut self, set: SymbolSet) -> Input {
        let id = self.set_ids.number(set.digest(), &|known| self.sets[known] == set);
        if id == self.sets.len() {
            self.sets.push(set);
        }
        Input::Symbols(SetId::new(id))
    }

    /// Adds an edge, ranked below those that `from` already has.
    pub fn add_edge(&mut self, from: NfaStateId, input: Input, to: NfaStateId) {
        self.has_looks |= matches!(input, Input::Look(_));
        self.states[from.index()].edges.push(Edge { input, to });
    }

    /// Adds a copy of the live part of `dfa` whose accepting states lead on to `next`, and returns its start.
    pub fn embed(
        &mut self,
        dfa: &Dfa<bool>,
        next: NfaStateId,
        budget: &mut Budget,
    ) -> Result<NfaStateId, OverBudget> {
        budget.spend(dfa.len() * (dfa.classes().len() + 1))?;
        let inputs = dfa.classes().sets().iter().map_vec(|set| self.symbols(set.clone()));
        let copies = dfa.states().map_vec(|_| self.add_state());
        let live = dfa.live(|&accepts| accepts);
        for state in dfa.states() {
            for (class, to) in dfa.row(state).iter().enumerate() {
                if live[to.index()] {
                    self.add_edge(copies[state.index()], inputs[class], copies[to.index()]);
                }
            }
            if *dfa.label(state) {
                self.add_edge(copies[state.index()], Input::Empty, next);
            }
        }
        Ok(copies[dfa.start().index()])
    }

    /// The automaton of the mirrored strings, with one entry and one pattern, of [`Preference::All`].
    #[inline]
    pub fn reversed(&self) -> Self {
        let mut mirror = Self {
            sets: self.sets.clone(),
            set_ids: self.set_ids.clone(),
            has_looks: self.has_looks,
            ..Self::new(self.alphabet.clone())
        };
        for _ in 0..self.len() {
            mirror.add_state();
        }
        let entry = mirror.add_state();
        mirror.add_entry(entry);
        for state in self.states() {
            for edge in self.edges(state) {
                let input = if let Input::Look(look) = edge.input {
                    Input::Look(look.reversed())
                } else {
                    edge.input
                };
                mirror.add_edge(edge.to, input, state);
            }
            if self.accepts(state).is_some() {
                mirror.add_edge(entry, Input::Empty, state);
            }
        }
        for &state in &self.entries {
            mirror.accept(state, PatternId::new(0));
        }
        mirror
    }

    /// The classes that the edges and assertions tell apart.
    pub fn classes(&self, budget: &mut Budget) -> Result<Classes, OverBudget> {
        let (for_looks, mut sets) = (Neighbor::sets(), self.sets.iter().collect_vec());
        if self.has_looks {
            for set in &for_looks {
                sets.push(set);
            }
        }
        Classes::of_sets(&self.alphabet, sets, budget)
    }

    /// The symbols it can read.
    pub fn alphabet(&self) -> &SymbolSet {
        &self.alphabet
    }

    /// How many states it has.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// Whether it has no states.
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// Every state, in order.
    pub fn states(&self) -> impl Iterator<Item = NfaStateId> + use<> {
        NfaStateId::all(self.len())
    }

    /// The entries, in the order they were added.
    pub fn entries(&self) -> &[NfaStateId] {
        &self.entries
    }

    /// The edges out of a state, best first.
    pub fn edges(&self, state: NfaStateId) -> &[Edge] {
        &self.states[state.index()].edges
    }

    /// The pattern that a state ends a match of.
    pub fn accepts(&self, state: NfaStateId) -> Option<PatternId> {
        self.states[state.index()].accepts
    }

    /// The tag that a path sets by passing a state.
    pub fn tag(&self, state: NfaStateId) -> Option<TagId> {
        self.states[state.index()].tag
    }

    /// Sets that tag.
    pub fn set_tag(&mut self, state: NfaStateId, tag: Option<TagId>) {
        self.states[state.index()].tag = tag;
    }

    /// The sets on its edges, by [`SetId`].
    pub fn sets(&self) -> &[SymbolSet] {
        &self.sets
    }

    /// Whether any edge is an assertion.
    pub fn has_looks(&self) -> bool {
        self.has_looks
    }
}
