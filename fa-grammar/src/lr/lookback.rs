//! Where a reduction leads back to, whatever the stack holds.

use super::{Automaton, State, StateId};
use crate::collections::{CollectVec, Sort};
use crate::grammar::Grammar;
use crate::terminal_set::TerminalSet;

/// The edges of an automaton, backwards.
pub struct Lookback<'a> {
    automaton: &'a Automaton,
    /// By state: those that have an edge to it.
    sources: Vec<Vec<usize>>,
}

impl<'a> Lookback<'a> {
    /// It takes time linear in the number of edges.
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut sources = vec![Vec::new(); automaton.states.len()];
        for (index, state) in automaton.states.iter().enumerate() {
            for (_, target) in &state.shifts {
                sources[target.index()].push(index);
            }
            for (_, target) in &state.gotos {
                sources[target.index()].push(index);
            }
        }
        Self { automaton, sources }
    }

    /// The states that can lie `length` symbols below a state.
    pub fn below(&self, state: StateId, length: usize) -> Vec<StateId> {
        let mut states = vec![state.index()];
        for _ in 0..length {
            let mut sources = Vec::new();
            for &state in &states {
                sources.extend_from_slice(&self.sources[state]);
            }
            states = distinct(sources);
        }
        states.iter().map_vec(|&index| StateId::new(index))
    }

    /// By state of an automaton without conflicts: terminals that are read in the end on every stack
    /// that has it on top. On a look-ahead that is not among them, it may reduce and then be stuck.
    pub fn certain(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let states = &self.automaton.states;
        // For each reduction, each state that it can lead to.
        let mut outcomes = Vec::new();
        for (index, state) in states.iter().enumerate() {
            for (id, lookaheads) in &state.reductions {
                let (production, mut targets) = (grammar.production(*id), Vec::new());
                for below in &self.below(StateId::new(index), production.right.len()) {
                    if let Some(target) = states[below.index()].goto(production.left) {
                        targets.push(target.index());
                    }
                }
                for &target in &distinct(targets) {
                    outcomes.push((index, lookaheads, target));
                }
            }
        }
        let mut certain = states.iter().map_vec(State::lookaheads);
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for &(state, lookaheads, target) in &outcomes {
                let kept = certain[state].difference(&lookaheads.difference(&certain[target]));
                has_shrunk |= kept != certain[state];
                certain[state] = kept;
            }
        }
        certain
    }
}

fn distinct(mut states: Vec<usize>) -> Vec<usize> {
    states.order();
    states.dedup();
    states
}
