//! An LR automaton or a network, as the moves of one shift-reduce machine.
//!
//! An LR automaton pushes a state for every symbol. A network pushes one only where a call begins:
//! within a machine it *steps*, which replaces the top of the stack, and so each of its reductions
//! pops exactly one state.

use super::layout::{END, FIRST_TERMINAL};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::context_free::graph::gather;
use crate::context_free::lr::{Automaton, State};
use crate::context_free::network::{MachineState, Network};
use crate::context_free::terminal_set::TerminalSet;
use std::collections::HashMap;

/// Up to so many moves, each has a cell of its own, which is the quickest to read.
const MOST_CELLS: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replace the top of the stack by this state.
    Step(usize),
    /// Push this state.
    Shift(usize),
    /// Push a state that only ever applies this reduction.
    ShiftReduce(usize),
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
    /// Each once, with its look-aheads.
    pub reductions: Vec<(usize, TerminalSet)>,
    /// By [`Reduction::left`].
    pub gotos: Vec<(usize, Move)>,
    /// Whether no move leads here, as each is a [`Move::ShiftReduce`] instead.
    pub is_passed: bool,
    /// Those of the layout's flags that do not follow from the moves.
    pub flags: u32,
    /// What the typed parser's recovery needs to know.
    pub recovery: u32,
    /// The words of its run.
    pub run: Option<Vec<u32>>,
}

impl Row {
    /// The budget's price for it: about the words that it takes.
    fn steps(&self) -> usize {
        20 + 3 * (self.actions.len() + self.gotos.len()) + 10 * self.reductions.len()
    }
}

pub struct Moves {
    pub terminals: usize,
    /// A bound on [`Reduction::left`].
    pub nonterminals: usize,
    /// The first state of each entry.
    pub entries: Vec<usize>,
    pub rows: Vec<Row>,
    /// For an LR automaton, one for each production.
    pub reductions: Vec<Reduction>,
}

impl Moves {
    /// The moves of an automaton. A state whose only item is complete gets no row, and reduces on
    /// any look-ahead, unless its production `waits` for one.
    pub fn of_automaton(
        grammar: &Grammar,
        automaton: &Automaton,
        entries: usize,
        waits: &dyn Fn(ProductionId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let enter = |(index, state): (usize, &State)| match state.kernel[..] {
            [item]
                if state.accepts.is_none()
                    && item.next(grammar).is_none()
                    && !waits(item.production) =>
            {
                Move::ShiftReduce(item.production.index())
            }
            _ => Move::Shift(index),
        };
        let enter = &automaton.states.iter().enumerate().map_vec(enter)[..];
        let mut rows = Vec::new();
        for state in &automaton.states {
            let is_passed = matches!(enter[rows.len()], Move::ShiftReduce(_));
            let mut row = Row { is_passed, ..Row::default() };
            for &(terminal, to) in &state.shifts {
                row.actions.push((terminal.index(), enter[to.index()]));
            }
            row.actions.extend(state.accepts.map(|end| (end.index(), Move::Accept)));
            let reductions = state.reductions.iter().filter(|_| !is_passed);
            row.reductions = reductions.map_vec(|it| (it.0.index(), it.1.clone()));
            row.gotos = state.gotos.iter().map_vec(|it| (it.0.index(), enter[it.1.index()]));
            budget.spend(row.steps())?;
            rows.push(row);
        }
        Ok(Self::with_rows(grammar, entries, rows))
    }

    /// Rows that reduce by the grammar's productions, and of which the first are the entries.
    pub fn with_rows(grammar: &Grammar, entries: usize, rows: Vec<Row>) -> Self {
        let reductions = (grammar.productions.iter())
            .map_vec(|it| Reduction { length: it.right.len(), left: it.left.index() });
        Self {
            terminals: grammar.terminals.len(),
            nonterminals: grammar.nonterminals.len(),
            entries: (0..entries).collect_vec(),
            rows,
            reductions,
        }
    }

    /// Whether they are so many that the table's size counts for more than its speed.
    pub fn is_large(&self) -> bool {
        let lookaheads = |row: &Row| row.reductions.iter().map(|it| it.1.len()).sum::<usize>();
        let cells = |row: &Row| row.actions.len() + row.gotos.len() + lookaheads(row);
        self.rows.iter().map(cells).sum::<usize>() > MOST_CELLS
    }

    /// The column of a terminal, or of the end of the input.
    #[inline(always)]
    pub fn column(&self, terminal: usize) -> usize {
        if terminal == self.terminals { END as usize } else { FIRST_TERMINAL as usize + terminal }
    }

    /// The column of a [`Reduction::left`].
    #[inline(always)]
    pub fn goto_column(&self, left: usize) -> usize {
        FIRST_TERMINAL as usize + self.terminals + left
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
            if state.accepts && owner < network.callees.len() {
                row.reductions.push((owner, follow[owner].clone()));
            } else if state.accepts {
                row.actions.push((grammar.end().index(), Move::Accept));
            }
        }
        Ok(Self {
            terminals: grammar.terminals.len(),
            nonterminals: network.callees.len(),
            entries: flat.starts[network.callees.len()..].to_vec(),
            rows,
            reductions: (0..network.callees.len()).map_vec(|left| Reduction { length: 1, left }),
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
