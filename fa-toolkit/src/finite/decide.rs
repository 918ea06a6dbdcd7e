//! Decisions about regular languages, each with the shortest string that refutes it.
//!
//! All but finiteness ask for a member of one automaton on which another gives a certain answer.
//! The first stays nondeterministic; the second is determinized only as far as the search goes.
//! Strings are tried in order of length and then of letters, and one is dropped when it reaches
//! no pair of states that an earlier string did not.

use std::collections::{HashSet, VecDeque};

use super::{Automaton, Stepper};
use crate::char_set::SetNumbers;
use crate::collections::{CollectVec, Sort};
use crate::error::{Result, try_map};
use crate::graph::components;
use crate::regular::{self, ClassId, Determinizer, Nfa, Subsets};
use crate::{Budget, StateId};

/// The words that a string in the search takes.
const WORD_COST: usize = 24;

/// The answer to a question about languages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It holds.
    Yes,
    /// It does not, and no shorter string than this one shows it.
    No(String),
}

impl Verdict {
    /// Whether it holds.
    pub fn is_yes(&self) -> bool {
        *self == Self::Yes
    }

    /// The string that shows it does not.
    pub fn counterexample(&self) -> Option<&str> {
        match self {
            Self::Yes => None,
            Self::No(word) => Some(word),
        }
    }
}

impl Automaton {
    /// Whether the language has no member; if it has, a shortest one. Polynomial.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn is_empty(&self, budget: &mut Budget) -> Result<Verdict> {
        self.is_subset(&Self::new("none"), budget)
    }

    /// Whether every string over the alphabet is a member; if not, a shortest that is not.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn is_universal(&self, budget: &mut Budget) -> Result<Verdict> {
        let mut all = Self::new("all");
        all.set_accepting(all.start(), true);
        all.add_edge(all.start(), self.alphabet.clone(), all.start());
        all.is_subset(self, budget)
    }

    /// Whether `other` has every member; if not, a shortest that it lacks. Only `other` is
    /// determinized.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let short = Automaton::from_regex("a{1,3}", budget)?;
    /// let any = Automaton::from_regex("a+", budget)?;
    /// assert!(short.is_subset(&any, budget)?.is_yes());
    /// assert_eq!(any.is_subset(&short, budget)?.counterexample(), Some("aaaa"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_subset(&self, other: &Self, budget: &mut Budget) -> Result<Verdict> {
        search(&[(self, other)], Judged::Rejected, budget)
    }

    /// Whether the languages are the same; if not, a shortest string that only one has.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let one = Automaton::from_regex("(ab)*a", budget)?;
    /// assert!(one.is_equivalent(&Automaton::from_regex("a(ba)*", budget)?, budget)?.is_yes());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_equivalent(&self, other: &Self, budget: &mut Budget) -> Result<Verdict> {
        search(&[(self, other), (other, self)], Judged::Rejected, budget)
    }

    /// Whether the languages share no string; if they do, a shortest one.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn is_disjoint(&self, other: &Self, budget: &mut Budget) -> Result<Verdict> {
        search(&[(self, other)], Judged::Accepted, budget)
    }

    /// Whether the language has finitely many members: no useful cycle reads a letter. Linear.
    pub fn is_finite(&self) -> bool {
        let trimmed = self.trim();
        let targets = |state| trimmed.edges_from(state).iter().map_vec(|edge| edge.to.index());
        let successors: Vec<Vec<usize>> = trimmed.states().map_vec(targets);
        let mut component_of = vec![0; successors.len()];
        for (component, members) in components(&successors).into_iter().enumerate() {
            members.into_iter().for_each(|member| component_of[member] = component);
        }
        let mut reading = trimmed.edges().filter(|edge| edge.label.is_some());
        reading.all(|edge| component_of[edge.from.index()] != component_of[edge.to.index()])
    }
}

/// The answer that the second automaton must give on the string sought.
#[derive(Clone, Copy, PartialEq)]
enum Judged {
    Accepted,
    Rejected,
}

/// Where one string leads in a [`Side`]: the states of the source that are new beside the judge's.
struct Position {
    sources: Vec<StateId>,
    judge: regular::StateId,
}

/// A source of members, and the automaton that judges them.
struct Side<'a> {
    source: &'a Automaton,
    stepper: Stepper<'a>,
    judge: Determinizer<'a>,
    /// For each of the judge's states that has been expanded: whether it accepts, and its targets.
    rows: Vec<Option<(bool, Vec<regular::StateId>)>>,
    seen: HashSet<(StateId, regular::StateId)>,
}

impl Side<'_> {
    fn row(
        &mut self,
        state: regular::StateId,
        budget: &mut Budget,
    ) -> Result<&(bool, Vec<regular::StateId>)> {
        self.rows.resize(self.judge.found(), None);
        match &mut self.rows[state.index()] {
            Some(row) => Ok(row),
            slot => {
                let mut targets = Vec::new();
                let accepts = !self.judge.expand(state, &mut targets, budget)?.is_empty();
                Ok(slot.insert((accepts, targets)))
            }
        }
    }

    fn unseen(&mut self, mut sources: Vec<StateId>, judge: regular::StateId) -> Position {
        sources.retain(|&source| self.seen.insert((source, judge)));
        Position { sources, judge }
    }

    fn is_sought(&mut self, at: &Position, wanted: Judged, budget: &mut Budget) -> Result<bool> {
        Ok(self.source.any_accepts(&at.sources)
            && self.row(at.judge, budget)?.0 == (wanted == Judged::Accepted))
    }

    fn step(
        &mut self,
        from: &Position,
        letter: char,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Position> {
        let sources = self.stepper.step(&from.sources, letter);
        self.stepper.charge(budget)?;
        if sources.is_empty() {
            return Ok(Position { sources, judge: from.judge });
        }
        budget.spend(2 * sources.len())?;
        let judge = self.row(from.judge, budget)?.1[class.index()];
        Ok(self.unseen(sources, judge))
    }
}

/// The first string that, in any of `pairs`, the first automaton accepts and the second judges as
/// `wanted`.
fn search(
    pairs: &[(&Automaton, &Automaton)],
    wanted: Judged,
    budget: &mut Budget,
) -> Result<Verdict> {
    let sources: Vec<Automaton> = pairs.iter().map_vec(|pair| pair.0.trim());
    let judges: Vec<Nfa> = pairs.iter().map_vec(|pair| pair.1.trim().to_pipeline());
    let (first, second) = pairs[0];
    let alphabet = first.alphabet.union(&second.alphabet);
    let mut labels = SetNumbers::default();
    for automaton in [first, second] {
        for label in automaton.edges().filter_map(|edge| edge.label.as_ref()) {
            labels.number(label);
        }
    }
    let classes = labels.classes(&alphabet, budget)?;
    let mut letters: Vec<(char, ClassId)> = classes
        .ids()
        .filter_map_vec(|class| Some((char::from_u32(classes.example(class))?, class)));
    letters.order();

    let (mut sides, mut starts) = (Vec::new(), Vec::new());
    for (source, judge) in sources.iter().zip(&judges) {
        let judge = Determinizer::new(judge, classes.clone(), Subsets::Lean, budget)?;
        let mut side = Side {
            source,
            stepper: Stepper::new(source),
            judge,
            rows: Vec::new(),
            seen: HashSet::new(),
        };
        starts.push(side.unseen(source.epsilon_closure(&[source.start()]), side.judge.start()));
        sides.push(side);
    }
    // Each string but the empty one, as the number of its prefix and its last letter.
    let mut words: Vec<Option<(usize, char)>> = vec![None];
    let mut queue = VecDeque::from([(0, starts)]);
    while let Some((word, positions)) = queue.pop_front() {
        for (side, at) in sides.iter_mut().zip(&positions) {
            if side.is_sought(at, wanted, budget)? {
                let backwards =
                    std::iter::successors(words[word], |link| words[link.0]).collect_vec();
                return Ok(Verdict::No(backwards.iter().rev().map(|link| link.1).collect()));
            }
        }
        for &(letter, class) in &letters {
            let next = try_map(0..sides.len(), |at| {
                sides[at].step(&positions[at], letter, class, budget)
            })?;
            if next.iter().any(|at| !at.sources.is_empty()) {
                budget.spend(WORD_COST)?;
                queue.push_back((words.len(), next));
                words.push(Some((word, letter)));
            }
        }
    }
    Ok(Verdict::Yes)
}
