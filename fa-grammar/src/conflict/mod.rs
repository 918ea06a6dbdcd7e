//! Finds an example that shows why an LR automaton has a conflict.
//!
//! The best example is a sentence with two derivations, but whether one exists is undecidable, so
//! that search is bounded. The shortest input that leads to the conflict always exists.

mod ambiguity;
mod prefix;
mod shortest;

use super::analysis::{First, first};
use super::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use super::lr::{Automaton, Conflict, State, StateId};
use crate::budget::Budget;
use shortest::Shortest;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// One step in writing out a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// This nonterminal derives all up to the matching [`Piece::Close`].
    Open(NonterminalId),
    /// See [`Piece::Open`].
    Close,
    /// A terminal.
    Terminal(TerminalId),
    /// The place of the conflict.
    Dot,
    /// Terminals left out of a very long example.
    Gap,
}

/// What shows a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Example {
    /// A sentence with two derivations.
    Ambiguous {
        /// The whole sentence, with a [`Piece::Dot`].
        sentence: Vec<Piece>,
        /// The part that is derived in two ways: by the conflict's first action, and by its second.
        derivations: [Vec<Piece>; 2],
    },
    /// A shortest input after which both actions are possible. No ambiguity was found.
    Prefix(Vec<Piece>),
}

/// Finds examples for the conflicts of one automaton.
pub struct Examples<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    starts: &'a [NonterminalId],
    first: First,
    shortest: Shortest<'a>,
    /// By state: the edges that lead to it, each with the state that it leaves.
    sources: Vec<Vec<(Symbol, StateId)>>,
}

impl<'a> Examples<'a> {
    /// `costs` says, by terminal, how unwelcome each is in an example; none may be 0.
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        starts: &'a [NonterminalId],
        costs: &'a [u64],
    ) -> Self {
        let mut sources = vec![Vec::new(); automaton.states.len()];
        for (index, state) in automaton.states.iter().enumerate() {
            for &(symbol, target) in &edges(state) {
                sources[target.index()].push((symbol, StateId::new(index)));
            }
        }
        let shortest = Shortest::new(grammar, automaton, starts.len(), costs);
        Self { grammar, automaton, starts, first: first(grammar), shortest, sources }
    }

    /// A shortest input that leads to a state.
    pub fn prefix(&self, state: StateId) -> Vec<Piece> {
        self.shortest.spell(&self.shortest.path(state).1)
    }

    /// An example for the conflict's first two actions. Each search gives up past its budget.
    pub fn find(&self, conflict: &Conflict, budget: &Budget) -> Example {
        if let Some(example) = ambiguity::search(self, conflict, &mut budget.clone()) {
            return example;
        }
        Example::Prefix(match prefix::search(self, conflict, &mut budget.clone()) {
            Some(symbols) => self.shortest.spell(&symbols),
            None => self.prefix(conflict.state),
        })
    }
}

/// The queue of a best-first search. Of entries that cost the same, the least list comes first.
#[derive(Default)]
struct Queue(BinaryHeap<Reverse<(u64, Vec<usize>)>>);

impl Queue {
    fn push(&mut self, cost: u64, entry: &[usize]) {
        self.0.push(Reverse((cost, entry.to_vec())));
    }

    fn pop(&mut self) -> Option<(u64, Vec<usize>)> {
        Some(self.0.pop()?.0)
    }
}

/// A state's shifts and gotos.
fn edges(state: &State) -> Vec<(Symbol, StateId)> {
    let mut edges = Vec::new();
    for &(terminal, target) in &state.shifts {
        edges.push((Symbol::Terminal(terminal), target));
    }
    for &(left, target) in &state.gotos {
        edges.push((Symbol::Nonterminal(left), target));
    }
    edges
}

fn follow_edge(state: &State, symbol: Symbol) -> Option<StateId> {
    match symbol {
        Symbol::Terminal(terminal) => state.shift(terminal),
        Symbol::Nonterminal(nonterminal) => state.goto(nonterminal),
    }
}
