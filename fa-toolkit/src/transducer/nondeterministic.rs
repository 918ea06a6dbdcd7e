//! Transducers that may choose, and so give an input any number of outputs.

use super::Transducer;
use crate::collections::CollectVec;
use crate::error::Result;
use crate::states::{States, accepting_methods, state_methods};
use crate::{Automaton, Budget, CharSet, StateId};

/// A transducer that may have several starts, edges that read nothing, and several edges on one
/// letter. The outputs of an input are those of its accepting runs, and form a regular language.
///
/// ```
/// # use fa_toolkit::{Budget, NondeterministicTransducer};
/// let noisy: NondeterministicTransducer = "transducer \n q a / 0 -> q \n q a / 1 -> q".parse()?;
/// let outputs = noisy.translations("aa", 10, &mut Budget::default())?;
/// assert_eq!(outputs, ["00", "01", "10", "11"]);
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NondeterministicTransducer {
    pub(crate) states: States,
    more_starts: Vec<StateId>,
    pub(super) edges: Vec<Vec<OutputEdge>>,
    pub(super) initial_output: String,
    pub(super) final_outputs: Vec<String>,
}

/// A transition of a [`NondeterministicTransducer`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputEdge {
    /// The state it leaves.
    pub from: StateId,
    /// It reads any one of these letters, or nothing. The set is never empty.
    pub input: Option<CharSet>,
    /// What it writes.
    pub output: String,
    /// The state it enters.
    pub to: StateId,
}

impl NondeterministicTransducer {
    /// A transducer with only its start state, which accepts.
    pub fn new(start_name: &str) -> Self {
        Self::from(&Transducer::new(start_name))
    }

    /// Adds a state, which accepts until told otherwise. A name that is taken gets a suffix.
    pub fn add_state(&mut self, name: &str) -> StateId {
        let state = self.states.add(name);
        self.set_accepting(state, true);
        self.edges.push(Vec::new());
        self.final_outputs.push(String::new());
        state
    }

    state_methods!();
    accepting_methods!();

    /// Lets a run begin in `state` too.
    pub fn add_start(&mut self, state: StateId) {
        self.states.check(state);
        self.more_starts.push(state);
    }

    /// Every state in which a run may begin, ascending.
    pub fn starts(&self) -> Vec<StateId> {
        let mut starts = [&[self.start()], &self.more_starts[..]].concat();
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    /// Adds an edge that reads any one letter of `input`, or nothing, and writes `output`.
    pub fn add_edge(&mut self, from: StateId, input: Option<CharSet>, output: &str, to: StateId) {
        self.states.check(to);
        if !input.as_ref().is_some_and(CharSet::is_empty) {
            self.edges[from.index()].push(OutputEdge {
                from,
                input,
                output: output.to_owned(),
                to,
            });
        }
    }

    /// Every edge, grouped by the state it leaves.
    pub fn edges(&self) -> impl Iterator<Item = &OutputEdge> {
        self.edges.iter().flatten()
    }

    /// What is written before the first letter is read.
    pub fn initial_output(&self) -> &str {
        &self.initial_output
    }

    /// What is written last when the input ends in `state`.
    pub fn final_output(&self, state: StateId) -> &str {
        &self.final_outputs[state.index()]
    }

    /// The automaton of the inputs that have an output: the same states and edges, writing nothing.
    /// If there are several starts, a new state comes before them.
    pub fn domain(&self) -> Automaton {
        let mut domain = Automaton::without_states(self.letters_read());
        for state in self.states() {
            domain.add_state(self.name(state));
            domain.set_accepting(state, self.is_accepting(state));
        }
        self.edges().for_each(|edge| domain.link(edge.from, edge.input.clone(), edge.to));
        domain.set_starts(&self.starts());
        domain
    }

    pub(super) fn letters_read(&self) -> CharSet {
        CharSet::union_of(self.edges().flat_map(|edge| &edge.input))
    }

    /// The first `limit` outputs for `input`, by length and then by code point. There may be
    /// endlessly many; [`image`](Self::image) gives them all as an automaton.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn translations(
        &self,
        input: &str,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Vec<String>> {
        budget.spend(input.len().saturating_mul(crate::states::STATE_COST))?;
        let outputs = self.image(&Automaton::from_word(input), budget)?;
        outputs.trim().minimal_dfa(budget)?.members(limit, budget)
    }
}

impl From<&Transducer> for NondeterministicTransducer {
    fn from(transducer: &Transducer) -> Self {
        let edge = |edge: &super::TransducerEdge| OutputEdge {
            from: edge.from,
            input: Some(edge.input.clone()),
            output: edge.output.clone(),
            to: edge.to,
        };
        Self {
            states: transducer.states.clone(),
            more_starts: Vec::new(),
            edges: transducer.edges.iter().map_vec(|row| row.iter().map(edge).collect_vec()),
            initial_output: transducer.initial_output.clone(),
            final_outputs: transducer.final_outputs.clone(),
        }
    }
}
