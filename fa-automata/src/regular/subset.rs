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
use crate::collections::{CollectVec, Numbers, mix};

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
    let Dfa { table, labels: matches } = subsets.finish(budget)?;
    let ends = |entry: &(PatternId, Neighbors)| entry.1.contains(Neighbor::Edge);
    let labels = matches.iter().map_vec(|matches| matches.0.iter().any(ends));
    drop(matches);
    Ok(minimize(&Dfa { table, labels }).merge_classes())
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
        let at = self.0.partition_point(|entry| entry.0.index() < pattern.index());
        if at == self.0.len() || self.0[at].0 != pattern {
            self.0.insert(at, (pattern, Neighbors::NONE));
        }
        self.0[at].1 = match next {
            Some(next) => self.0[at].1.with(next),
            None => Neighbors::ALL,
        };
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

/// A range of [`Determinizer::members`].
struct Subset {
    start: usize,
    end: usize,
    /// The kind of symbol just read, if the subset is unclosed: see "Assertions".
    before: Option<Neighbor>,
}

/// The construction, a state at a time, for searches that stop early.
pub struct Determinizer<'a> {
    closure: Closure<'a>,
    classes: Classes,
    /// The classes of each of the NFA's sets.
    set_classes: Vec<Vec<ClassId>>,
    kinds: Vec<Neighbor>,
    subsets: Vec<Subset>,
    /// The NFA states of all subsets, end to end.
    members: Vec<NfaStateId>,
    ids: Numbers,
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
            members: Vec::new(),
            ids: Numbers::default(),
            entries: Vec::new(),
            moves: Vec::new(),
            classes,
        };
        for &entry in nfa.entries() {
            let mut starts = [StateId::default(); 5];
            for &before in &Neighbor::ALL {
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
        let Subset { start, end, .. } = self.subsets[state.index()];
        &self.members[start..end]
    }

    /// Appends the targets of `state` to `rows`, one per class, and returns what matches in it.
    pub fn expand(
        &mut self,
        state: StateId,
        rows: &mut Vec<StateId>,
        budget: &mut Budget,
    ) -> Result<Matches, OverBudget> {
        let Subset { start, end, before } = self.subsets[state.index()];
        let mut matches = Matches::default();
        let mut moves = std::mem::take(&mut self.moves);
        if moves.is_empty() {
            moves = vec![Vec::new(); self.classes.len()];
        }
        if let Some(before) = before {
            for &after in &Neighbor::ALL {
                self.closure.close(&self.members[start..end], Some((before, after)), budget)?;
                self.gather(&self.closure.found, Some(after), &mut moves, &mut matches);
            }
        } else {
            self.gather(&self.members[start..end], None, &mut moves, &mut matches);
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
        for targets in &mut moves {
            targets.clear();
        }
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
        let before = match self.closure.close(seeds, None, budget)? {
            Closed::Whole => None,
            Closed::UpToAssertion => {
                self.closure.found.clear();
                self.closure.found.extend_from_slice(seeds);
                Some(before)
            }
        };
        let start = self.members.len();
        let hash = self.closure.append_canonical(&mut self.members);
        let (members, end) = (&self.members[..], self.members.len());
        let id = self.ids.number(hash, &|known| {
            let known = &self.subsets[known];
            known.before == before && members[known.start..known.end] == members[start..]
        });
        if id == self.subsets.len() {
            self.subsets.push(Subset { start, end, before });
            budget.spend(STATE_COST + end - start)?;
        } else {
            self.members.truncate(start);
        }
        Ok(StateId::new(id))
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
    /// For each state, the last round that met it.
    met: Vec<u64>,
    round: u64,
    stack: Vec<NfaStateId>,
    found: Vec<NfaStateId>,
    /// Room for sorting `found`.
    keys: Vec<u64>,
}

impl<'a> Closure<'a> {
    fn new(states: &'a [NfaState], subsets: Subsets) -> Self {
        let reads = |state: &NfaState| {
            state.edges.iter().any(|edge| matches!(edge.input, Input::Symbols(_)))
        };
        let kept = states
            .iter()
            .map_vec(|state| subsets == Subsets::Whole || state.accepts.is_some() || reads(state));
        Self {
            states,
            kept,
            met: vec![0; states.len()],
            round: 0,
            stack: Vec::new(),
            found: Vec::new(),
            keys: Vec::new(),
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

    /// Appends `self.found` in the one order that equal subsets share: sorted, except within a ranked
    /// pattern. Returns a hash of what it appends.
    fn append_canonical(&mut self, members: &mut Vec<NfaStateId>) -> u64 {
        // A key is a ranked pattern above a place in `found`, or else this above the state.
        const UNRANKED: u64 = (u32::MAX as u64) << 32;
        let (found, mut at) = (&self.found[..], 0);
        self.keys.clear();
        while at < found.len() {
            self.keys.push(match self.states[found[at].index()].ranked_in {
                Some(pattern) => (pattern.index() as u64) << 32 | at as u64,
                None => UNRANKED | found[at].index() as u64,
            });
            at += 1;
        }
        self.keys.sort_unstable();
        let (mut hash, mut last) = (1, usize::MAX);
        for &key in &self.keys {
            let low = key as u32 as usize;
            let state = if key >= UNRANKED { low } else { found[low].index() };
            if state != last {
                members.push(NfaStateId::new(state));
                (hash, last) = (mix(hash, state), state);
            }
        }
        hash
    }
}
