//! Where a reduction leads back to, whatever the stack holds.

use super::{Automaton, State, StateId};
use crate::collections::{CollectVec, Sort};
use crate::grammar::{Grammar, ProductionId};
use crate::terminal_set::TerminalSet;

/// The edges of an automaton, backwards.
pub struct Lookback<'a> {
    automaton: &'a Automaton,
    /// By state: those that have an edge to it.
    sources: Vec<Vec<StateId>>,
}

impl<'a> Lookback<'a> {
    /// It takes time linear in the number of edges.
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut sources = vec![Vec::new(); automaton.states.len()];
        for (id, state) in StateId::all(sources.len()).zip(&automaton.states) {
            let targets =
                state.shifts.iter().map(|it| it.1).chain(state.gotos.iter().map(|it| it.1));
            targets.for_each(|target| sources[target.index()].push(id));
        }
        Self { automaton, sources }
    }

    /// The states that can lie `length` symbols below a state.
    pub fn below(&self, state: StateId, length: usize) -> Vec<StateId> {
        (0..length).fold(vec![state], |states, _| {
            distinct(states.iter().flat_map(|it| &self.sources[it.index()]).copied().collect_vec())
        })
    }

    /// By state of an automaton without conflicts: terminals that are read in the end on every stack
    /// that has it on top. On a look-ahead that is not among them, it may reduce and then be stuck.
    pub fn certain(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let states = &self.automaton.states;
        let targets = |state, id: ProductionId| {
            let production = grammar.production(id);
            let below = self.below(state, production.right.len()).into_iter();
            distinct(below.filter_map_vec(|it| states[it.index()].goto(production.left)))
        };
        let mut reductions = Vec::new();
        for (id, state) in StateId::all(states.len()).zip(states) {
            reductions.extend(state.reductions.iter().map(|it| (id, &it.1, targets(id, it.0))));
        }
        let mut certain = states.iter().map_vec(State::lookaheads);
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for (state, lookaheads, targets) in &reductions {
                for target in targets {
                    let lost = lookaheads.difference(&certain[target.index()]);
                    let kept = certain[state.index()].difference(&lost);
                    has_shrunk |= kept != certain[state.index()];
                    certain[state.index()] = kept;
                }
            }
        }
        certain
    }
}

fn distinct(mut states: Vec<StateId>) -> Vec<StateId> {
    states.order();
    states.dedup();
    states
}
