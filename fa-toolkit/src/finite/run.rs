//! ε-closure, runs on sets of states, and ε-removal. A step is linear in the size of the automaton.

use super::Automaton;
use crate::collections::{CollectVec, Sort};
use crate::error::Result;
use crate::states::EDGE_COST;
use crate::{Budget, StateId};

/// The trace of an [`Automaton`] on one input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Whether the input is in the language.
    pub accepted: bool,
    /// The start, then a step for each letter. It ends early at a step that has no states.
    pub steps: Vec<RunStep>,
}

/// Where an automaton can be after some of its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStep {
    /// The letter just read, or `None` at the start.
    pub read: Option<char>,
    /// How many bytes have been read.
    pub offset: usize,
    /// The ε-closed set of states, ascending.
    pub states: Vec<StateId>,
}

/// Moves sets of states through an automaton.
pub(crate) struct Stepper<'a> {
    automaton: &'a Automaton,
    /// All false between calls.
    met: Vec<bool>,
    /// Edges and states looked at since the budget was last charged.
    work: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Self { automaton, met: vec![false; automaton.state_count()], work: 0 }
    }

    /// The ε-closure of `pending`, ascending.
    pub fn close(&mut self, mut pending: Vec<StateId>) -> Vec<StateId> {
        let mut closure = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut self.met[state.index()], true) {
                closure.push(state);
                let edges = self.automaton.edges_from(state);
                self.work += 1 + edges.len();
                pending
                    .extend(edges.iter().filter(|edge| edge.label.is_none()).map(|edge| edge.to));
            }
        }
        closure.iter().for_each(|state| self.met[state.index()] = false);
        closure.sort_unstable();
        closure
    }

    /// The ε-closure of where `letter` leads from `states`.
    pub fn step(&mut self, states: &[StateId], letter: char) -> Vec<StateId> {
        let mut targets = Vec::new();
        for edge in states.iter().flat_map(|&state| self.automaton.edges_from(state)) {
            self.work += 1;
            if edge.label.as_ref().is_some_and(|label| label.contains(letter)) {
                targets.push(edge.to);
            }
        }
        self.close(targets)
    }

    /// Where `word` leads from `state`.
    pub fn after(
        &mut self,
        state: StateId,
        word: &str,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>> {
        let mut states = self.close(vec![state]);
        for letter in word.chars() {
            states = self.step(&states, letter);
            self.charge(budget)?;
        }
        self.charge(budget)?;
        Ok(states)
    }

    /// Takes the work done so far from the budget.
    pub fn charge(&mut self, budget: &mut Budget) -> Result<()> {
        Ok(budget.spend(1 + std::mem::take(&mut self.work))?)
    }
}

impl Automaton {
    /// The states that `states` reach by ε-edges alone, themselves included, ascending.
    pub fn epsilon_closure(&self, states: &[StateId]) -> Vec<StateId> {
        Stepper::new(self).close(states.to_vec())
    }

    /// Whether `input` is in the language, in time linear in the input and in the automaton.
    pub fn accepts(&self, input: &str) -> bool {
        let mut stepper = Stepper::new(self);
        let start = stepper.close(vec![self.start()]);
        self.any_accepts(&input.chars().fold(start, |states, letter| stepper.step(&states, letter)))
    }

    /// The sets of states that `input` goes through.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let nfa: Automaton = "accept q \n p a -> p q".parse()?;
    /// let run = nfa.run("aa", budget)?;
    /// assert!(run.accepted && run.steps[1].states.len() == 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(&self, input: &str, budget: &mut Budget) -> Result<Run> {
        let mut stepper = Stepper::new(self);
        let mut last = RunStep { read: None, offset: 0, states: stepper.close(vec![self.start()]) };
        let mut steps = Vec::new();
        for letter in input.chars() {
            if last.states.is_empty() {
                break;
            }
            let states = stepper.step(&last.states, letter);
            stepper.charge(budget)?;
            budget.spend(EDGE_COST)?;
            let next =
                RunStep { read: Some(letter), offset: last.offset + letter.len_utf8(), states };
            steps.push(std::mem::replace(&mut last, next));
        }
        let accepted = self.any_accepts(&last.states);
        steps.push(last);
        Ok(Run { accepted, steps })
    }

    /// The same states and language with no ε-edge: each state takes on the edges, and the
    /// acceptance, of its ε-closure. At most quadratic in size.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn remove_epsilon(&self, budget: &mut Budget) -> Result<Self> {
        let mut automaton = self.without_edges();
        let mut stepper = Stepper::new(self);
        for state in self.states() {
            let closure = stepper.after(state, "", budget)?;
            automaton.set_accepting(state, self.any_accepts(&closure));
            let edges = closure.iter().flat_map(|&member| self.edges_from(member));
            let mut reads = edges.filter_map_vec(|edge| Some((edge.to, edge.label.as_ref()?)));
            budget.spend(EDGE_COST * reads.len())?;
            reads.order();
            reads.dedup();
            for (to, label) in reads {
                automaton.link(state, Some(label.clone()), to);
            }
        }
        Ok(automaton)
    }
}
