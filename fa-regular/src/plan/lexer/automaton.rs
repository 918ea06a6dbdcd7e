//! The lexer's minimal automaton, whose labels are outcomes.

use super::outcome::{Outcome, Outcomes};
use super::rules::{Ends, Matched};
use crate::collections::{CollectVec, SortedMap};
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
    /// The entries of contexts, and whether each must follow.
    pub guards: Vec<(usize, bool)>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.neighbors == Neighbors::ALL && self.guards.is_empty()
    }
}

/// What is known of the match that ends in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The verdict of a conditional label before each byte, and last before the end of the text.
pub(super) type Decisions = [Verdict; 257];

/// The minimal automaton of a lexer. Its entries are the modes, then the contexts.
#[derive(Debug)]
pub struct Automaton {
    /// The automaton.
    pub dfa: Dfa<Label>,
    /// The state from which nothing matches, if there is one.
    pub dead: Option<StateId>,
    /// What it reads.
    pub unit: Unit,
    /// How many of the entries are modes.
    pub modes: usize,
    pub(super) decisions: SortedMap<Label, Decisions>,
}

impl Automaton {
    pub(super) fn new(
        spec: &LexerSpec,
        outcomes: &Outcomes,
        Matched { dfa, guards, .. }: Matched,
    ) -> Self {
        let modes = spec.mode_count();
        let label = |ends: Ends| {
            let mut label = Label::from_iter(ends.context.map(|neighbors| Candidate {
                outcome: Outcome(0),
                neighbors,
                guards: Vec::new(),
            }));
            for (rule, neighbors) in ends.rules {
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
        let dead = dfa.states().find(|&state| {
            dfa.label(state).is_empty() && dfa.row(state).iter().all(|&to| to == state)
        });
        let mut this = Self { dfa, dead, unit: spec.unit, modes, decisions: SortedMap::new() };
        let mut decisions = SortedMap::new();
        for label in
            this.dfa.labels().iter().filter(|label| Verdict::of(label) == Verdict::Conditional)
        {
            decisions.get_or_insert_with(label.clone(), |_| {
                std::array::from_fn(|next| this.decide(label, u8::try_from(next).ok()))
            });
        }
        this.decisions = decisions;
        this
    }

    /// The verdict of `state` by itself.
    pub(super) fn verdict(&self, state: StateId) -> Verdict {
        Verdict::of(self.dfa.label(state))
    }

    /// The verdict of `state` as far as the next byte, or the end, decides it.
    pub(super) fn verdict_before(&self, state: StateId, next: Option<u8>) -> Verdict {
        match self.verdict(state) {
            Verdict::Conditional => {
                let decisions = self.decisions.get(self.dfa.label(state));
                decisions.expect("every conditional label is decided")
                    [next.map_or(256, usize::from)]
            }
            verdict => verdict,
        }
    }

    fn decide(&self, label: &Label, next: Option<u8>) -> Verdict {
        for candidate in
            label.iter().filter(|candidate| candidate.neighbors.contains(neighbor(next)))
        {
            let passes = candidate
                .guards
                .iter()
                .map_vec(|&(entry, wanted)| Some(self.follows(entry, next)? == wanted));
            if !passes.contains(&Some(false)) {
                return if passes.contains(&None) {
                    Verdict::Conditional
                } else {
                    Verdict::Match(candidate.outcome)
                };
            }
        }
        Verdict::None
    }

    /// Whether a context matches where `next` comes, if that and nothing else decides it.
    fn follows(&self, entry: usize, next: Option<u8>) -> Option<bool> {
        let classes = self.dfa.classes();
        let possible = match next {
            Some(0x80..) if self.unit == Unit::Char => {
                crate::plan::class_map::non_ascii_classes(classes)
            }
            _ => next.and_then(|byte| classes.class_of(byte.into())).into_iter().collect_vec(),
        };
        let mut answers = Vec::new();
        for &start in &self.dfa.entries()[entry][1..] {
            let ends_here =
                self.dfa.label(start).iter().any(|end| end.neighbors.contains(neighbor(next)));
            if ends_here || next.is_none() {
                answers.push(Some(ends_here));
                continue;
            }
            answers.extend(possible.iter().map(|&class| match self.dfa.next(start, class) {
                state if Some(state) == self.dead => Some(false),
                state => matches!(self.verdict(state), Verdict::Match(_)).then_some(true),
            }));
        }
        answers[0].filter(|_| answers.iter().all(|answer| *answer == answers[0]))
    }
}

fn neighbor(byte: Option<u8>) -> Neighbor {
    byte.map_or(Neighbor::Edge, |byte| Neighbor::of(Symbol::from(byte)))
}
