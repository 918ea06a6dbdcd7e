//! The lexer's minimal automaton, whose labels are outcomes.

use super::outcome::{Outcome, Outcomes};
use super::rules::{Ends, Matched};
use crate::collections::CollectVec;
use crate::plan::class_map::non_ascii_classes;
use crate::regular::{Dfa, Neighbor, Neighbors, StateId, Symbol, Unit, minimize};
use crate::spec::lexer::LexerSpec;

/// What ends in a state: the first candidate whose conditions hold.
pub type Label = Vec<Candidate>;

/// An outcome, and the conditions on what follows the token.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Candidate {
    /// The outcome. In a state of a context it says only that the context has matched.
    pub outcome: Outcome,
    /// The neighbors that may follow.
    pub neighbors: Neighbors,
    /// Its trailing contexts: the entry of each, and whether it must follow or must not.
    pub guards: Vec<(usize, bool)>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.neighbors == Neighbors::ALL && self.guards.is_empty()
    }
}

/// What is known of the match that ends in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    None,
    Match(Outcome),
    /// It depends on more of the text.
    Conditional,
}

impl Verdict {
    /// What `label` says by itself.
    pub fn of(label: &Label) -> Self {
        match label.first() {
            None => Self::None,
            Some(best) if best.is_certain() => Self::Match(best.outcome),
            Some(_) => Self::Conditional,
        }
    }
}

/// The minimal automaton of a lexer. Its entries are the modes, then the contexts.
pub struct Automaton {
    /// The automaton.
    pub dfa: Dfa<Label>,
    /// The state from which nothing matches, if there is one.
    pub dead: Option<StateId>,
    /// What it reads.
    pub unit: Unit,
    /// How many of the entries are modes.
    pub modes: usize,
    /// The distinct conditional labels, ascending.
    pub(super) conditions: Vec<Label>,
    /// For each of those, its verdict before each byte, and last before the end of the text.
    pub(super) decisions: Vec<Verdict>,
}

impl Automaton {
    pub(super) fn new(
        spec: &LexerSpec,
        outcomes: &Outcomes,
        Matched { dfa, guards, .. }: Matched,
    ) -> Self {
        let modes = spec.mode_count();
        let label = |ends: Ends| {
            let mut label = Label::new();
            if let Some(neighbors) = ends.context {
                label.push(Candidate { outcome: Outcome(0), neighbors, guards: Vec::new() });
            }
            for &(rule, neighbors) in &ends.rules {
                if !label.last().is_some_and(Candidate::is_certain) {
                    let guards = guards[rule.index()]
                        .iter()
                        .map_vec(|&(context, wanted)| (modes + context.index(), wanted));
                    label.push(Candidate { outcome: outcomes.of(rule), neighbors, guards });
                }
            }
            label
        };
        let dfa = minimize(&dfa.map(label)).merge_classes();
        let (mut dead, mut conditions) = (None, Vec::new());
        for state in dfa.states() {
            let label = dfa.label(state);
            if dead.is_none() && label.is_empty() && dfa.row(state).iter().all(|&to| to == state) {
                dead = Some(state);
            }
            if Verdict::of(label) == Verdict::Conditional
                && let Err(at) = conditions.binary_search(label)
            {
                conditions.insert(at, label.clone());
            }
        }
        let mut this =
            Self { dfa, dead, unit: spec.unit, modes, conditions, decisions: Vec::new() };
        for label in &this.conditions {
            for next in 0..257_usize {
                let verdict = this.decide(label, u8::try_from(next).ok());
                this.decisions.push(verdict);
            }
        }
        this
    }

    /// The position of a state's label in `conditions`, or 0 if it is not conditional.
    pub(super) fn condition(&self, state: StateId) -> usize {
        self.conditions.binary_search(self.dfa.label(state)).unwrap_or(0)
    }

    /// The verdict of `state` by itself.
    pub(super) fn verdict(&self, state: StateId) -> Verdict {
        Verdict::of(self.dfa.label(state))
    }

    /// The verdict of `state` as far as the next byte, or the end, decides it.
    pub(super) fn verdict_before(&self, state: StateId, next: Option<u8>) -> Verdict {
        match self.verdict(state) {
            Verdict::Conditional => {
                self.decisions[257 * self.condition(state) + next.map_or(256, usize::from)]
            }
            verdict => verdict,
        }
    }

    fn decide(&self, label: &Label, next: Option<u8>) -> Verdict {
        'candidates: for candidate in label {
            if !candidate.neighbors.contains(neighbor(next)) {
                continue;
            }
            let mut verdict = Verdict::Match(candidate.outcome);
            for &(entry, wanted) in &candidate.guards {
                match self.follows(entry, next) {
                    Some(follows) if follows == wanted => {}
                    Some(_) => continue 'candidates,
                    None => verdict = Verdict::Conditional,
                }
            }
            return verdict;
        }
        Verdict::None
    }

    /// Whether a context matches where `next` comes, if that and nothing else decides it.
    fn follows(&self, entry: usize, next: Option<u8>) -> Option<bool> {
        let classes = self.dfa.classes();
        let possible = match next {
            Some(0x80..) if self.unit == Unit::Char => non_ascii_classes(classes),
            Some(byte) => vec![classes.class_of(byte.into())?],
            None => Vec::new(),
        };
        let (mut can_match, mut can_fail) = (false, false);
        // Start 0 is for the start of the text, where no token ends.
        for &start in &self.dfa.entries()[entry][1..] {
            if self.dfa.label(start).iter().any(|end| end.neighbors.contains(neighbor(next))) {
                can_match = true;
                continue;
            }
            can_fail |= next.is_none();
            for &class in &possible {
                match self.dfa.next(start, class) {
                    state if Some(state) == self.dead => can_fail = true,
                    state if matches!(self.verdict(state), Verdict::Match(_)) => can_match = true,
                    _ => return None,
                }
            }
        }
        (can_match != can_fail).then_some(can_match)
    }
}

fn neighbor(byte: Option<u8>) -> Neighbor {
    if let Some(byte) = byte { Neighbor::of(Symbol::from(byte)) } else { Neighbor::Edge }
}
