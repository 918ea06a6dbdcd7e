//! The subset construction: an ε-NFA becomes a DFA. Exponential at worst, so it spends a budget.
//!
//! # Assertions
//!
//! An assertion needs the symbols on both sides of a position. A subset whose closure meets one
//! is therefore kept unclosed, beside the kind of symbol just read, and is closed once for each
//! kind of symbol that may come next. For the same reason [`Matches`] depends on what comes next.

use super::nfa::NfaState;
use super::{
    ClassId, Classes, Dfa, Input, Neighbor, Neighbors, Nfa, NfaStateId, PatternId, StateId,
    minimize,
};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use std::collections::HashMap;
use std::rc::Rc;

/// What a new state is charged beside its subset and its row: about the words it takes.
const STATE_COST: usize = 24;

/// The DFA of `nfa`, with an entry for each of its entries.
pub fn determinize(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa<Matches>, OverBudget> {
    let classes = nfa.classes(budget)?;
    Determinizer::new(nfa, classes, Subsets::Lean, budget)?.finish(budget)
}

/// The minimal DFA of the whole strings that any pattern matches from the first entry.
pub fn language(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa<bool>, OverBudget> {
    let mut subsets = Determinizer::new(nfa, nfa.classes(budget)?, Subsets::Lean, budget)?;
    subsets.entries = vec![[subsets.start(); 5]];
    let dfa =
        subsets.finish(budget)?.map(|matches| matches.before(Neighbor::Edge).next().is_some());
    Ok(minimize(&dfa).merge_classes())
}

/// The patterns that end in a state, each with the neighbors that it may end before.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Matches(Vec<(PatternId, Neighbors)>);

impl Matches {
    /// The patterns that match if `next` follows, ascending.
    pub fn before(&self, next: Neighbor) -> impl Iterator<Item = PatternId> + '_ {
        self.0.iter().filter(move |entry| entry.1.contains(next)).map(|entry| entry.0)
    }

    /// The patterns, ascending, each with the neighbors that it may end before.
    pub fn iter(&self) -> impl Iterator<Item = (PatternId, Neighbors)> + '_ {
        self.0.iter().copied()
    }

    /// Whether no pattern matches, whatever follows.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn add(&mut self, pattern: PatternId, next: Option<Neighbor>) {
        let at = self.0.binary_search_by_key(&pattern, |entry| entry.0).unwrap_or_else(|at| {
            self.0.insert(at, (pattern, Neighbors::NONE));
            at
        });
        self.0[at].1 = next.map_or(Neighbors::ALL, |next| self.0[at].1.with(next));
    }
}

/// Which NFA states make up a subset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subsets {
    /// Those that read a symbol or accept. This gives fewer DFA states.
    Lean,
    /// The whole ε-closure, as textbooks list it.
    Whole,
}

#[derive(Clone, PartialEq, Eq)]
struct Subset {
    states: Rc<[NfaStateId]>,
    /// The kind of symbol just read, if `states` is unclosed: see "Assertions".
    before: Option<Neighbor>,
}

impl std::hash::Hash for Subset {
    /// Mixes the states by hand: unoptimised, the standard hasher costs far more per word.
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        let mut mixed = self.before.map_or(0, |before| before as u64 + 1);
        for state in self.states.iter() {
            mixed =
                (mixed.rotate_left(5) ^ state.index() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        hasher.write_u64(mixed);
    }
}

/// The construction, a state at a time, for searches that stop early.
pub struct Determinizer<'a> {
    closure: Closure<'a>,
    classes: Classes,
    /// The classes of each of the NFA's sets.
    set_classes: Vec<Vec<ClassId>>,
    kinds: Vec<Neighbor>,
    subsets: Vec<Subset>,
    ids: HashMap<Subset, StateId>,
    entries: Vec<[StateId; 5]>,
    /// For each class, the NFA states that it leads to from the subset at hand.
    moves: Vec<Vec<NfaStateId>>,
}

impl<'a> Determinizer<'a> {
    /// Makes the start states. `classes` must be [`Nfa::classes`] or finer.
    pub fn new(
        nfa: &'a Nfa,
        classes: Classes,
        kept: Subsets,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let kind = |class| {
            if nfa.has_looks() { Neighbor::of(classes.least(class)) } else { Neighbor::Other }
        };
        let mut this = Self {
            closure: Closure::new(&nfa.states, kept),
            set_classes: nfa.sets().iter().map_vec(|set| classes.within(set)),
            kinds: classes.ids().map_vec(kind),
            subsets: Vec::new(),
            ids: HashMap::new(),
            entries: Vec::new(),
            moves: vec![Vec::new(); classes.len()],
            classes,
        };
        for &entry in nfa.entries() {
            let mut starts = [StateId::default(); 5];
            for before in Neighbor::ALL {
                let differs = nfa.has_looks() || before == Neighbor::Edge;
                starts[before as usize] =
                    if differs { this.state(&[entry], before, budget)? } else { starts[0] };
            }
            this.entries.push(starts);
        }
        Ok(this)
    }

    /// The state where the first entry starts at the start of the text.
    pub fn start(&self) -> StateId {
        self.entries[0][Neighbor::Edge as usize]
    }

    /// How many states have been found so far. They are numbered in that order.
    pub fn found(&self) -> usize {
        self.subsets.len()
    }

    /// The NFA states behind a state.
    pub fn subset(&self, state: StateId) -> &[NfaStateId] {
        &self.subsets[state.index()].states
    }

    /// Appends the targets of `state` to `rows`, one per class, and returns what matches in it.
    pub fn expand(
        &mut self,
        state: StateId,
        rows: &mut Vec<StateId>,
        budget: &mut Budget,
    ) -> Result<Matches, OverBudget> {
        let subset = self.subsets[state.index()].clone();
        let mut matches = Matches::default();
        let mut moves = std::mem::take(&mut self.moves);
        moves.resize(self.classes.len(), Vec::new());
        if let Some(before) = subset.before {
            for after in Neighbor::ALL {
                self.closure.close(&subset.states, Some((before, after)), budget)?;
                self.gather(&self.closure.found, Some(after), &mut moves, &mut matches);
            }
        } else {
            self.gather(&subset.states, None, &mut moves, &mut matches);
        }
        for class in 0..moves.len() {
            budget.spend(2 + moves[class].len())?;
            let repeats = class > 0
                && self.kinds[class] == self.kinds[class - 1]
                && moves[class] == moves[class - 1];
            let target = if repeats {
                rows[rows.len() - 1]
            } else {
                self.state(&moves[class], self.kinds[class], budget)?
            };
            rows.push(target);
        }
        moves.iter_mut().for_each(Vec::clear);
        self.moves = moves;
        Ok(matches)
    }

    /// Expands every state.
    pub fn finish(&mut self, budget: &mut Budget) -> Result<Dfa<Matches>, OverBudget> {
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        while labels.len() < self.found() {
            labels.push(self.expand(StateId::new(labels.len()), &mut next, budget)?);
        }
        Ok(Dfa::with_entries(self.classes.clone(), next, labels, self.entries.clone()))
    }

    /// Notes the matches and moves of closed `states`, for classes of kind `after` if that is given.
    fn gather(
        &self,
        states: &[NfaStateId],
        after: Option<Neighbor>,
        moves: &mut [Vec<NfaStateId>],
        matches: &mut Matches,
    ) {
        for state in states {
            let state = &self.closure.states[state.index()];
            if let Some(pattern) = state.accepts {
                matches.add(pattern, after);
            }
            for edge in &state.edges {
                let Input::Symbols(set) = edge.input else { continue };
                for class in &self.set_classes[set.index()] {
                    if after.is_none() || after == Some(self.kinds[class.index()]) {
                        moves[class.index()].push(edge.to);
                    }
                }
            }
        }
    }

    /// The state for the closure of `seeds`, reached by a symbol of kind `before`.
    fn state(
        &mut self,
        seeds: &[NfaStateId],
        before: Neighbor,
        budget: &mut Budget,
    ) -> Result<StateId, OverBudget> {
        let subset = match self.closure.close(seeds, None, budget)? {
            Closed::Whole => Subset { states: self.closure.canonical(), before: None },
            Closed::UpToAssertion => {
                self.closure.found.clear();
                self.closure.found.extend_from_slice(seeds);
                Subset { states: self.closure.canonical(), before: Some(before) }
            }
        };
        let fresh = StateId::new(self.subsets.len());
        let id = *self.ids.entry(subset.clone()).or_insert(fresh);
        if id == fresh {
            budget.spend(STATE_COST + subset.states.len())?;
            self.subsets.push(subset);
        }
        Ok(id)
    }
}

enum Closed {
    Whole,
    UpToAssertion,
}

/// ε-closure, depth first, so that states are found in the order of their rank.
struct Closure<'a> {
    states: &'a [NfaState],
    /// For each state, whether it belongs in a subset.
    kept: Vec<bool>,
    ranked: bool,
    /// For each state, the last round that met it.
    met: Vec<u64>,
    round: u64,
    stack: Vec<NfaStateId>,
    found: Vec<NfaStateId>,
}

impl<'a> Closure<'a> {
    fn new(states: &'a [NfaState], subsets: Subsets) -> Self {
        let reads = |state: &NfaState| {
            state.edges.iter().any(|edge| matches!(edge.input, Input::Symbols(_)))
        };
        let kept = states
            .iter()
            .map(|state| subsets == Subsets::Whole || state.accepts.is_some() || reads(state));
        let ranked = states.iter().any(|state| state.ranked_in.is_some());
        Self {
            states,
            kept: kept.collect_vec(),
            ranked,
            met: vec![0; states.len()],
            round: 0,
            stack: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Puts the closure of `seeds` in `self.found`. `around` are the neighbors, if both are known.
    fn close(
        &mut self,
        seeds: &[NfaStateId],
        around: Option<(Neighbor, Neighbor)>,
        budget: &mut Budget,
    ) -> Result<Closed, OverBudget> {
        self.round += 1;
        self.found.clear();
        self.stack.clear();
        self.stack.extend_from_slice(seeds);
        self.stack.reverse();
        let mut ended = Vec::new();
        while let Some(id) = self.stack.pop() {
            let state = &self.states[id.index()];
            if self.met[id.index()] == self.round
                || !ended.is_empty() && ended.contains(&state.ranked_in)
            {
                continue;
            }
            self.met[id.index()] = self.round;
            budget.spend(2 + state.edges.len())?;
            if self.kept[id.index()] {
                self.found.push(id);
            }
            if state.accepts.is_some() && state.ranked_in.is_some() {
                ended.push(state.ranked_in);
            }
            for edge in state.edges.iter().rev() {
                match (edge.input, around) {
                    (Input::Empty, _) => self.stack.push(edge.to),
                    (Input::Look(look), Some((before, after))) if look.holds(before, after) => {
                        self.stack.push(edge.to)
                    }
                    (Input::Look(_), None) => return Ok(Closed::UpToAssertion),
                    _ => {}
                }
            }
        }
        Ok(Closed::Whole)
    }

    /// `self.found` in the one order that equal subsets share: sorted, except within a ranked pattern.
    fn canonical(&mut self) -> Rc<[NfaStateId]> {
        if self.ranked {
            self.found.sort_by_key(|&id| self.states[id.index()].ranked_in.ok_or(id));
        } else {
            self.found.sort_unstable();
        }
        self.found.dedup();
        self.found.as_slice().into()
    }
}
