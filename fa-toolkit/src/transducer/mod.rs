//! Machines that write. This file has sequential transducers, of which Mealy machines are a
//! special case.

mod image;
mod moore;
mod nondeterministic;

use std::fmt;

pub use moore::Moore;
pub use nondeterministic::{NondeterministicTransducer, OutputEdge};

use super::error::{Error, Result};
use super::states::{States, accepting_methods, state_methods};
use super::{CharSet, StateId};
use crate::collections::CollectVec;

/// A machine that reads deterministically and writes a string at each step.
///
/// It may also write before the first letter and after the last, and may reject. One that does
/// none of those, and writes one letter per step, is a Mealy machine.
///
/// ```
/// # use fa_toolkit::Transducer;
/// let code: Transducer = "transducer \n q a / 110 -> q \n q b / 010 -> q".parse()?;
/// assert_eq!(code.translate("ab")?, "110010");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    pub(super) states: States,
    edges: Vec<Vec<TransducerEdge>>,
    initial_output: String,
    final_outputs: Vec<String>,
}

/// A transition of a [`Transducer`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransducerEdge {
    /// The state it leaves.
    pub from: StateId,
    /// It reads any one of these letters.
    pub input: CharSet,
    /// What it writes.
    pub output: String,
    /// The state it enters.
    pub to: StateId,
}

/// One step of [`Transducer::run`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translated {
    /// The letter read.
    pub read: char,
    /// What was written for it.
    pub output: String,
    /// The state entered.
    pub state: StateId,
}

/// An input that has no translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stuck {
    /// The byte offset of the letter that has no edge, or the length of the input.
    pub offset: usize,
    /// That letter, or `None` if the input ended in a state that does not accept.
    pub letter: Option<char>,
    /// The state the machine was in.
    pub state: StateId,
}

impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.letter {
            Some(letter) => write!(f, "no edge reads {letter:?} at offset {}", self.offset),
            None => f.write_str("the input ends in a state that does not accept"),
        }
    }
}

impl std::error::Error for Stuck {}

impl Transducer {
    /// A transducer with only its start state, which accepts.
    pub fn new(start_name: &str) -> Self {
        let mut transducer = Self::without_states();
        transducer.add_state(start_name);
        transducer
    }

    pub(super) fn without_states() -> Self {
        Self {
            states: States::none(),
            edges: Vec::new(),
            initial_output: String::new(),
            final_outputs: Vec::new(),
        }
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

    /// Adds an edge that reads any one letter of `input` and writes `output`.
    ///
    /// # Errors
    ///
    /// [`Error::Nondeterministic`] if another edge from `from` reads one of those letters.
    pub fn add_edge(
        &mut self,
        from: StateId,
        input: impl Into<CharSet>,
        output: &str,
        to: StateId,
    ) -> Result<()> {
        self.states.check(to);
        let input = input.into();
        let edges = &self.edges[from.index()];
        if let Some(letter) = edges.iter().find_map(|edge| edge.input.shared_letter(&input)) {
            return Err(Error::Nondeterministic { state: self.name(from).to_owned(), letter });
        }
        if !input.is_empty() {
            let output = output.to_owned();
            self.edges[from.index()].push(TransducerEdge { from, input, output, to });
        }
        Ok(())
    }

    /// Every edge, grouped by the state it leaves.
    pub fn edges(&self) -> impl Iterator<Item = &TransducerEdge> {
        self.edges.iter().flatten()
    }

    /// What is written before the first letter is read.
    pub fn initial_output(&self) -> &str {
        &self.initial_output
    }

    /// Sets what is written before the first letter is read.
    pub fn set_initial_output(&mut self, output: &str) {
        output.clone_into(&mut self.initial_output);
    }

    /// What is written last when the input ends in `state`.
    pub fn final_output(&self, state: StateId) -> &str {
        &self.final_outputs[state.index()]
    }

    /// Sets what is written last when the input ends in `state`.
    pub fn set_final_output(&mut self, state: StateId, output: &str) {
        output.clone_into(&mut self.final_outputs[state.index()]);
    }

    /// Whether it writes exactly one letter for each that it reads, and may stop anywhere.
    pub fn is_mealy(&self) -> bool {
        self.initial_output.is_empty()
            && self.state_that_minds_the_end().is_none()
            && self.edges().all(|edge| edge.output.chars().count() == 1)
    }

    fn state_that_minds_the_end(&self) -> Option<StateId> {
        self.states()
            .find(|&state| !self.is_accepting(state) || !self.final_output(state).is_empty())
    }

    /// The output for `input`, in linear time.
    ///
    /// # Errors
    ///
    /// When a letter has no edge, or the input ends in a state that does not accept.
    pub fn translate(&self, input: &str) -> std::result::Result<String, Stuck> {
        let mut output = self.initial_output.clone();
        let (mut state, mut offset) = (self.start(), 0);
        for (letter, edge) in self.walk(input) {
            output.push_str(&edge.output);
            (state, offset) = (edge.to, offset + letter.len_utf8());
        }
        if offset < input.len() || !self.is_accepting(state) {
            return Err(Stuck { offset, letter: input[offset..].chars().next(), state });
        }
        Ok(output + self.final_output(state))
    }

    /// The steps on `input`, up to the first letter that has no edge.
    pub fn run(&self, input: &str) -> Vec<Translated> {
        self.walk(input).map_vec(|(read, edge)| Translated {
            read,
            output: edge.output.clone(),
            state: edge.to,
        })
    }

    fn walk(&self, input: &str) -> impl Iterator<Item = (char, &TransducerEdge)> {
        input.chars().scan(self.start(), |state, letter| {
            let edge = self.edges[state.index()].iter().find(|edge| edge.input.contains(letter))?;
            *state = edge.to;
            Some((letter, edge))
        })
    }
}
