//! Packs a deterministic LR automaton for the typed parser. The layout is described in the
//! runtime's `parser/tables.rs`.
//!
//! Two kinds of step are taken here so that the parser need not. A state whose only move is one
//! reduction gets no row: the edges into it name the reduction instead. And where that reduction
//! has one symbol and runs no code, the edge leads straight to where its goto would.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};
use crate::context_free::grammar::{Grammar, Origin, ProductionId, Role, Symbol, TerminalId};
use crate::context_free::lr::{Automaton, Item, State, StateId};

/// The column of the cell that describes its state.
const ABOUT: u16 = 0;
/// The column of the end of the input. The one after it is for unknown tokens, and stays empty.
const END: u16 = 1;
const FIRST_TERMINAL: usize = 3;
/// No column, or no production.
const NONE: u16 = u16::MAX;
/// The flags of an [`ABOUT`] cell.
const ACCEPTS: u16 = 1;
const IN_PATTERN: u16 = 2;

/// The bits of a state that hold the offset of its row.
const ROW_BITS: u32 = 24;
/// How many states the other bits can tell apart.
pub const MOST_NUMBERED_STATES: usize = 1 << (u32::BITS - ROW_BITS);

/// The most symbols, the most productions, and the most symbols in one production.
pub const MOST_SYMBOLS: usize = NONE as usize - FIRST_TERMINAL - 1;

/// The typed parser's tables.
#[derive(Default)]
pub struct Tables {
    /// The rows of all states, overlaid. Empty if the parser only replays a tree.
    pub cells: Vec<u8>,
    /// By production: its length and the column of its left side.
    pub shapes: Vec<u8>,
    /// By entry rule: its start state.
    pub starts: Vec<u32>,
    /// By state: its cells in order of column, the first of which describes it; or none.
    pub rows: Vec<Vec<Cell>>,
    /// By state: the offset of its row.
    offsets: Vec<usize>,
}

/// Where a cell leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// A reduction on a look-ahead, which reads nothing.
    Stay,
    /// The state has no row, as its reduction follows at once.
    Passing,
    /// This state, with no reduction.
    State(StateId),
    /// In the cell that describes a state: the column of the symbol that leads to the state, and if
    /// that is an `x*` which recovery may open again, the column of its `x+`, else 0.
    Columns(u16, u16),
}

/// What a state does on one symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    /// The symbol.
    pub column: u16,
    /// The production to reduce, unless the target is a state.
    pub production: u16,
    /// Where it leads.
    pub target: Target,
}

/// Whether every number fits its field.
pub fn fits(grammar: &Grammar) -> bool {
    let longest = grammar.productions.iter().map(|production| production.right.len()).max();
    let symbols = grammar.terminals.len() + grammar.nonterminals.len();
    symbols.max(grammar.productions.len()).max(longest.unwrap_or(0)) <= MOST_SYMBOLS
}

/// The number that stands for a symbol in the tables.
pub fn column(grammar: &Grammar, symbol: Symbol) -> u16 {
    let index = match symbol {
        Symbol::Terminal(terminal) if terminal == grammar.end() => return END,
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    };
    (FIRST_TERMINAL + index) as u16
}

impl Tables {
    /// What replaying a tree needs.
    pub fn for_replay(grammar: &Grammar, entries: usize) -> Self {
        let shapes = grammar.productions.iter().flat_map(|production| {
            [production.right.len() as u16, column(grammar, Symbol::Nonterminal(production.left))]
        });
        let starts = vec![0; entries];
        Self { shapes: shapes.flat_map(u16::to_le_bytes).collect_vec(), starts, ..Self::default() }
    }

    /// `runs_code` says, by production, whether reducing it does anything to the values.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        entries: usize,
        runs_code: &[bool],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let rows = Rows { grammar, automaton, runs_code }.all(budget)?;
        let offsets = overlay(&rows, budget)?;
        let ends =
            rows.iter().zip(&offsets).filter_map(|(row, &offset)| Some(place(offset, row.last()?)));
        let mut cells = vec![[0xFF; 8]; ends.max().map_or(0, |last| last + 1)];

        for (row, &offset) in rows.iter().zip(&offsets) {
            for cell in row {
                let target = match cell.target {
                    Target::Stay => 0,
                    Target::Passing => u32::MAX,
                    Target::State(state) => offsets[state.index()] as u32,
                    Target::Columns(symbol, list) => u32::from(list) << 16 | u32::from(symbol),
                };
                let word = u64::from(target) << 32 | u64::from(cell.production) << 16;
                cells[place(offset, cell)] = (word | u64::from(cell.column)).to_le_bytes();
            }
        }
        let tables =
            Self { cells: cells.into_flattened(), rows, offsets, ..Self::for_replay(grammar, 0) };
        Ok(Self {
            starts: StateId::all(entries).map(|id| tables.numbered(id)).collect_vec(),
            ..tables
        })
    }

    /// The offset of a state's row, with the low bits of its number above.
    pub fn numbered(&self, state: StateId) -> u32 {
        ((state.index() % MOST_NUMBERED_STATES) << ROW_BITS | self.offsets[state.index()]) as u32
    }
}

#[inline(always)]
fn place(offset: usize, cell: &Cell) -> usize {
    offset + cell.column as usize
}

struct Rows<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    runs_code: &'a [bool],
}

impl Rows<'_> {
    /// By state: its cells, in order of column.
    fn all(&self, budget: &mut Budget) -> Result<Vec<Vec<Cell>>, OverBudget> {
        let states = &self.automaton.states;
        let mut entered_by = vec![Target::Columns(NONE, 0); states.len()];
        let mut rows = Vec::new();
        for state in states {
            let shifts =
                state.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
            let gotos = state.gotos.iter().map(|&(left, to)| (Symbol::Nonterminal(left), to));
            let mut row = Vec::new();
            for (symbol, target) in shifts.chain(gotos) {
                entered_by[target.index()] = Target::Columns(
                    column(self.grammar, symbol),
                    self.open_list(symbol).unwrap_or(0),
                );
                row.push(self.edge(state, symbol, target, budget)?);
            }
            if self.only_reduction(state).is_none() {
                row.extend(self.reductions(state));
            }
            budget.spend(row.len())?;
            rows.push(row);
        }
        for ((row, state), entered_by) in rows.iter_mut().zip(states).zip(entered_by) {
            if self.only_reduction(state).is_none() {
                let production = self.flags(state);
                row.push(Cell { column: ABOUT, production, target: entered_by });
                row.order_by_key(|cell| cell.column);
            }
        }
        Ok(rows)
    }

    /// For `x*`, the column of the `x+` whose value it hands on untouched.
    fn open_list(&self, symbol: Symbol) -> Option<u16> {
        let production = |symbol: Symbol, at: usize| {
            self.grammar.nonterminal(symbol.nonterminal()?).productions.get(at).copied()
        };
        let id = production(symbol, 1).filter(|id| !self.runs_code[id.index()])?;
        let present =
            Some(self.grammar.production(id)).filter(|it| it.origin == Origin::Present)?;
        let list = *present.right.first()?;
        let is_list = self.grammar.production(production(list, 0)?).origin == Origin::First;
        is_list.then(|| column(self.grammar, list))
    }

    fn flags(&self, state: &State) -> u16 {
        let left = |item: &Item| self.grammar.production(item.production).left;
        let is_pattern = |item| self.grammar.nonterminal(left(item)).role == Role::Pattern;
        let accepts = if state.accepts.is_some() { ACCEPTS } else { 0 };
        accepts | if state.kernel.iter().any(is_pattern) { IN_PATTERN } else { 0 }
    }

    fn only_reduction(&self, state: &State) -> Option<ProductionId> {
        match state.kernel[..] {
            [item] if state.accepts.is_none() && item.next(self.grammar).is_none() => {
                Some(item.production)
            }
            _ => None,
        }
    }

    fn edge(
        &self,
        from: &State,
        symbol: Symbol,
        mut to: StateId,
        budget: &mut Budget,
    ) -> Result<Cell, OverBudget> {
        let column = column(self.grammar, symbol);
        while let Some(id) = self.only_reduction(self.automaton.state(to)) {
            budget.spend(1)?;
            let production = self.grammar.production(id);
            let is_idle = production.right.len() == 1 && !self.runs_code[id.index()];
            match from.goto(production.left).filter(|_| is_idle) {
                Some(next) => to = next,
                None => {
                    return Ok(Cell {
                        column,
                        production: id.index() as u16,
                        target: Target::Passing,
                    });
                }
            }
        }
        Ok(Cell { column, production: NONE, target: Target::State(to) })
    }

    fn reductions(&self, state: &State) -> impl Iterator<Item = Cell> {
        state.reductions.iter().flat_map(move |(id, lookaheads)| {
            lookaheads.iter().map(move |terminal: TerminalId| Cell {
                column: column(self.grammar, Symbol::Terminal(terminal)),
                production: id.index() as u16,
                target: Target::Stay,
            })
        })
    }
}

/// Gives each row an offset at which its cells meet no others (row displacement): fullest rows
/// first, each at the first place that fits near the end of the table. No offset is 0.
fn overlay(rows: &[Vec<Cell>], budget: &mut Budget) -> Result<Vec<usize>, OverBudget> {
    /// How far before the last offset a row looks for room, which keeps packing linear.
    const LOOK_BACK: usize = 64;
    let mut order = (0..rows.len()).filter(|&state| !rows[state].is_empty()).collect_vec();
    order.order_by_key(|&state| std::cmp::Reverse(rows[state].len()));
    let (mut offsets, mut taken, mut last) = (vec![0; rows.len()], Vec::new(), 0_usize);
    for state in order {
        let row = &rows[state];
        let mut offset = last.saturating_sub(LOOK_BACK).max(1);
        let clashes =
            |offset, cell| place(offset, cell) < taken.len() && taken[place(offset, cell)];
        while let Some(tried) = row.iter().position(|cell| clashes(offset, cell)) {
            budget.spend(tried + 1)?;
            offset += 1;
        }
        // No budget is enough for a table of 128 MB.
        budget.spend(if offset >> ROW_BITS > 0 { usize::MAX } else { 0 })?;
        taken.resize(taken.len().max(place(offset, &row[row.len() - 1]) + 1), false);
        row.iter().for_each(|cell| taken[place(offset, cell)] = true);
        (offsets[state], last) = (offset, last.max(offset));
    }
    Ok(offsets)
}
