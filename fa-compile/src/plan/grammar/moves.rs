//! An LR automaton or a network, as the moves of one shift-reduce machine.
//!
//! An LR automaton pushes a state for every symbol. A network pushes one only where a call begins:
//! within a machine it *steps*, which replaces the top of the stack, and so each of its reductions
//! pops exactly one state.

use super::layout::{END, FIRST_TERMINAL};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, ProductionId, TerminalId};
use crate::context_free::graph::gather;
use crate::context_free::lr::Automaton;
use crate::context_free::network::{Machine, MachineState, Network};
use crate::context_free::terminal_set::TerminalSet;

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
        // By state: the move that leads there.
        let mut enter = Vec::new();
        for (index, state) in automaton.states.iter().enumerate() {
            enter.push(match state.kernel[..] {
                [item]
                    if state.accepts.is_none()
                        && item.next(grammar).is_none()
                        && !waits(item.production) =>
                {
                    Move::ShiftReduce(item.production.index())
                }
                _ => Move::Shift(index),
            });
        }
        let (enter, mut rows) = (&enter[..], Vec::new());
        for state in &automaton.states {
            let is_passed = matches!(enter[rows.len()], Move::ShiftReduce(_));
            let mut row = Row { is_passed, ..Row::default() };
            for &(terminal, to) in &state.shifts {
                row.actions.push((terminal.index(), enter[to.index()]));
            }
            if let Some(end) = state.accepts {
                row.actions.push((end.index(), Move::Accept));
            }
            if !is_passed {
                row.reductions = state.reductions.iter().map_vec(|it| (it.0.index(), it.1.clone()));
            }
            for &(left, to) in &state.gotos {
                row.gotos.push((left.index(), enter[to.index()]));
            }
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
        let mut cells = 0;
        for row in &self.rows {
            cells += row.actions.len() + row.gotos.len();
            for (_, lookaheads) in &row.reductions {
                cells += lookaheads.len();
            }
        }
        cells > MOST_CELLS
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
        for state in 0..flat.owners.len() {
            let row = flat.row(state);
            budget.spend(row.steps())?;
            rows.push(row);
        }
        let follow = flat.follow(grammar, &rows);
        for (state, &owner) in flat.owners.iter().enumerate() {
            if flat.state(state).accepts && owner < network.callees.len() {
                rows[state].reductions.push((owner, follow[owner].clone()));
            } else if flat.state(state).accepts {
                rows[state].actions.push((grammar.end().index(), Move::Accept));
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
    network: &'n Network,
    /// By state: its machine.
    owners: Vec<usize>,
    /// By machine.
    starts: Vec<usize>,
    /// By nonterminal: its machine, if it is called.
    callees: Vec<usize>,
}

impl<'n> Flat<'n> {
    fn new(network: &'n Network) -> Self {
        let mut flat =
            Self { network, owners: Vec::new(), starts: Vec::new(), callees: Vec::new() };
        for owner in 0..network.callees.len() + network.entries.len() {
            if let Some((id, _)) = network.callees.get(owner) {
                flat.callees.resize(flat.callees.len().max(id.index() + 1), usize::MAX);
                flat.callees[id.index()] = owner;
            }
            flat.starts.push(flat.owners.len());
            flat.owners.resize(flat.owners.len() + flat.machine(owner).states.len(), owner);
        }
        flat
    }

    fn machine(&self, owner: usize) -> &'n Machine {
        match owner.checked_sub(self.network.callees.len()) {
            Some(entry) => &self.network.entries[entry],
            None => &self.network.callees[owner].1,
        }
    }

    fn state(&self, state: usize) -> &'n MachineState {
        let owner = self.owners[state];
        &self.machine(owner).states[state - self.starts[owner]]
    }

    /// The state's own edges as steps, and the first edges of all that it may call as shifts.
    fn row(&self, state: usize) -> Row {
        let (mut row, mut predicted, mut pending) = (Row::default(), Vec::new(), vec![state]);
        let mut enter: fn(usize) -> Move = Move::Step;
        while let Some(from) = pending.pop() {
            let (first, edges) = (self.starts[self.owners[from]], self.state(from));
            for (terminals, to) in &edges.reads {
                for &(least, last) in terminals.ranges() {
                    for terminal in least as usize..last as usize + 1 {
                        row.actions.push((terminal, enter(first + to)));
                    }
                }
            }
            for (callee, to) in &edges.calls {
                let callee = self.callees[callee.index()];
                row.gotos.push((callee, enter(first + to)));
                if !predicted.contains(&callee) {
                    predicted.push(callee);
                    pending.push(self.starts[callee]);
                }
            }
            enter = Move::Shift;
        }
        row
    }

    /// By machine: what can come after it, given rows that hold no reductions yet.
    fn follow(&self, grammar: &Grammar, rows: &[Row]) -> Vec<TerminalSet> {
        let mut sets = vec![TerminalSet::default(); self.starts.len()];
        for entry in &mut sets[self.network.callees.len()..] {
            entry.insert(grammar.end());
        }
        let mut ends = vec![Vec::new(); self.starts.len()];
        for (state, &owner) in self.owners.iter().enumerate() {
            for (callee, to) in &self.state(state).calls {
                let (callee, after) = (self.callees[callee.index()], self.starts[owner] + to);
                for &(terminal, _) in &rows[after].actions {
                    sets[callee].insert(TerminalId::new(terminal));
                }
                if self.state(after).accepts {
                    ends[callee].push(owner);
                }
            }
        }
        gather(&mut sets, &ends);
        sets
    }
}
