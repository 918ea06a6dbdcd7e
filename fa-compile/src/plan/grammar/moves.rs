//! An LR automaton or a network, as the moves of one shift-reduce machine.
//!
//! An LR automaton pushes a state for every symbol. A network pushes one only where a call begins:
//! within a machine it *steps*, which replaces the top of the stack, and so each of its reductions
//! pops exactly one state.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};
use crate::context_free::grammar::{Grammar, NonterminalId, TerminalId};
use crate::context_free::graph::gather;
use crate::context_free::lr::Automaton;
use crate::context_free::network::{MachineState, Network};
use crate::context_free::terminal_set::TerminalSet;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replace the top of the stack by this state.
    Step(usize),
    /// Push this state.
    Shift(usize),
    /// Apply this entry of [`Moves::reductions`].
    Reduce(usize),
    Accept,
}

/// Pop `length` states, then take the goto for `left`.
pub struct Reduction {
    pub length: usize,
    pub left: usize,
}

/// A column may have several moves, in any order.
#[derive(Default)]
pub struct Row {
    /// By terminal, the end of the input included.
    pub actions: Vec<(usize, Move)>,
    /// By [`Reduction::left`], in order.
    pub gotos: Vec<(usize, Move)>,
}

impl Row {
    /// The budget's price for it: about the words that it takes.
    fn steps(&self) -> usize {
        20 + 3 * (self.actions.len() + self.gotos.len())
    }
}

pub struct Moves {
    pub terminals: usize,
    /// The first state of each entry.
    pub entries: Vec<usize>,
    pub rows: Vec<Row>,
    /// For an LR automaton, one for each production.
    pub reductions: Vec<Reduction>,
}

impl Moves {
    pub fn of_automaton(
        grammar: &Grammar,
        automaton: &Automaton,
        entries: usize,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let mut rows = Vec::new();
        for state in &automaton.states {
            let mut row = Row::default();
            for &(terminal, to) in &state.shifts {
                row.actions.push((terminal.index(), Move::Shift(to.index())));
            }
            for (production, lookaheads) in &state.reductions {
                for terminal in lookaheads.iter() {
                    row.actions.push((terminal.index(), Move::Reduce(production.index())));
                }
            }
            row.actions.extend(state.accepts.map(|end| (end.index(), Move::Accept)));
            row.gotos
                .extend(state.gotos.iter().map(|it| (it.0.index(), Move::Shift(it.1.index()))));
            budget.spend(row.steps())?;
            rows.push(row);
        }
        Ok(Self::with_rows(grammar, entries, rows))
    }

    /// Rows that reduce by the grammar's productions, and of which the first are the entries.
    pub fn with_rows(grammar: &Grammar, entries: usize, rows: Vec<Row>) -> Self {
        let reductions = (grammar.productions.iter())
            .map(|it| Reduction { length: it.right.len(), left: it.left.index() })
            .collect_vec();
        Self {
            terminals: grammar.terminals.len(),
            entries: (0..entries).collect_vec(),
            rows,
            reductions,
        }
    }

    pub fn of_network(
        grammar: &Grammar,
        network: &Network,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let flat = Flat::new(network);
        let mut rows = Vec::new();
        for state in 0..flat.states.len() {
            let row = flat.row(state);
            budget.spend(row.steps())?;
            rows.push(row);
        }
        let follow = flat.follow(grammar, &rows);
        for (&(owner, state), row) in flat.states.iter().zip(&mut rows) {
            let stop =
                if owner < network.callees.len() { Move::Reduce(owner) } else { Move::Accept };
            if state.accepts {
                row.actions.extend(follow[owner].iter().map(|terminal| (terminal.index(), stop)));
                budget.spend(row.actions.len())?;
            }
        }
        Ok(Self {
            terminals: grammar.terminals.len(),
            entries: flat.starts[network.callees.len()..].to_vec(),
            rows,
            reductions: (0..network.callees.len())
                .map(|left| Reduction { length: 1, left })
                .collect_vec(),
        })
    }
}

/// A network's machines under one numbering, the callees first, and likewise their states.
struct Flat<'n> {
    /// Each with its machine.
    states: Vec<(usize, &'n MachineState)>,
    /// By machine.
    starts: Vec<usize>,
    callees: HashMap<NonterminalId, usize>,
}

impl<'n> Flat<'n> {
    fn new(network: &'n Network) -> Self {
        let callees = network.callees.iter().map(|callee| callee.0).zip(0..).collect();
        let mut flat = Self { states: Vec::new(), starts: Vec::new(), callees };
        for machine in network.callees.iter().map(|callee| &callee.1).chain(&network.entries) {
            flat.states.extend(machine.states.iter().map(|state| (flat.starts.len(), state)));
            flat.starts.push(flat.states.len() - machine.states.len());
        }
        flat
    }

    /// The state's own edges as steps, and the first edges of all that it may call as shifts.
    fn row(&self, state: usize) -> Row {
        let mut row = Row::default();
        let mut predicted = Vec::new();
        let mut pending = vec![(state, Move::Step as fn(usize) -> Move)];
        while let Some((from, enter)) = pending.pop() {
            let (owner, edges) = self.states[from];
            let enter = |to| enter(self.starts[owner] + to);
            row.actions.extend(edges.steps().map(|(terminal, to)| (terminal.index(), enter(to))));
            for (callee, to) in &edges.calls {
                let callee = self.callees[callee];
                row.gotos.push((callee, enter(*to)));
                if !predicted.contains(&callee) {
                    predicted.push(callee);
                    pending.push((self.starts[callee], Move::Shift));
                }
            }
        }
        row.gotos.order_by_key(|goto| goto.0);
        row
    }

    /// By machine: what can come after it, given rows that hold no reductions yet.
    fn follow(&self, grammar: &Grammar, rows: &[Row]) -> Vec<TerminalSet> {
        let mut sets = vec![TerminalSet::default(); self.starts.len()];
        sets[self.callees.len()..].iter_mut().for_each(|entry| entry.insert(grammar.end()));
        let mut ends = vec![Vec::new(); self.starts.len()];
        for &(owner, state) in &self.states {
            for (callee, to) in &state.calls {
                let (callee, after) = (self.callees[callee], self.starts[owner] + to);
                rows[after]
                    .actions
                    .iter()
                    .for_each(|it| sets[callee].insert(TerminalId::new(it.0)));
                ends[callee].extend(self.states[after].1.accepts.then_some(owner));
            }
        }
        gather(&mut sets, &ends);
        sets
    }
}
