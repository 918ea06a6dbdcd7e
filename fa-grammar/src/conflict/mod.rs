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
    /// By state: the edges that lead to it.
    sources: Vec<Vec<(StateId, Symbol)>>,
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
        for (id, state) in StateId::all(sources.len()).zip(&automaton.states) {
            edges(state).for_each(|(symbol, target)| sources[target.index()].push((id, symbol)));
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
        ambiguity::search(self, conflict, &mut budget.clone()).unwrap_or_else(|| {
            let symbols = prefix::search(self, conflict, &mut budget.clone());
            let any_path = || self.shortest.path(conflict.state).1;
            Example::Prefix(self.shortest.spell(&symbols.unwrap_or_else(any_path)))
        })
    }
}

/// A state's shifts and gotos.
fn edges(state: &State) -> impl Iterator<Item = (Symbol, StateId)> {
    let shifts = state.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
    shifts.chain(state.gotos.iter().map(|&(left, to)| (Symbol::Nonterminal(left), to)))
}

fn follow_edge(state: &State, symbol: Symbol) -> Option<StateId> {
    match symbol {
        Symbol::Terminal(terminal) => state.shift(terminal),
        Symbol::Nonterminal(nonterminal) => state.goto(nonterminal),
    }
}
