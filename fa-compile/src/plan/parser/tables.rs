//! The typed parser's table, in the one format that the engines read too.
//!
//! A large grammar over tokens shares the engines' table. Any other gets its own, in which an edge
//! to a reduction that has one symbol and runs no code leads straight to where its goto would.

use crate::budget::{Budget, OverBudget};
use crate::collections::Sort;
use crate::context_free::grammar::{Grammar, NonterminalId, Origin, ProductionId, Role, Symbol};
use crate::context_free::lr::{Automaton, Item, StateId};
use crate::plan::grammar::Engine;
use crate::plan::grammar::layout::{END, FIRST_TERMINAL, IN_PATTERN, ROW_BITS};
use crate::plan::grammar::moves::{Move, Moves, Row};
use crate::plan::grammar::pack::Table;

/// How many states the bits above [`ROW_BITS`] can tell apart.
const MOST_NUMBERED_STATES: usize = 1 << (u32::BITS - ROW_BITS);

/// The most symbols, the most productions, and the most symbols in one production.
pub const MOST_SYMBOLS: usize = u16::MAX as usize - FIRST_TERMINAL as usize - 1;

/// What reducing a production involves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reduces {
    /// Nothing happens to the values.
    Idle,
    /// It runs code.
    Code,
    /// It may run code, and is made only on one of its look-aheads.
    Waits,
}

/// The typed parser's tables.
#[derive(Default)]
pub struct Tables {
    /// Its table, unless it reads the engines' deriver.
    pub bytes: Option<Vec<u8>>,
    /// By entry rule: its start state.
    pub starts: Vec<u32>,
    /// If the states are few enough to be numbered: each that has a row, and its cells in order.
    pub(crate) rows: Vec<(StateId, Vec<Cell>)>,
    /// By state: the offset of its row.
    offsets: Vec<u32>,
}

/// What a state does on one symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub column: u16,
    pub action: Move,
}

/// Whether every number fits its field.
pub fn fits(grammar: &Grammar) -> bool {
    let written = match &grammar.written {
        Some(written) => written.grammar.productions.len(),
        None => 0,
    };
    grammar.terminals.len() + grammar.nonterminals.len() <= MOST_SYMBOLS
        && grammar.productions.len() + written <= MOST_SYMBOLS
        && grammar.productions.iter().all(|production| production.right.len() <= MOST_SYMBOLS)
}

/// The number that stands for a symbol in the tables.
pub fn column(grammar: &Grammar, symbol: Symbol) -> u16 {
    let index = match symbol {
        Symbol::Terminal(terminal) if terminal == grammar.end() => return END as u16,
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    };
    (FIRST_TERMINAL as usize + index) as u16
}

impl Tables {
    /// The engines' deriver, in which the entry rules start at these states.
    pub fn shared(starts: Vec<u32>) -> Self {
        Self { starts, ..Self::default() }
    }

    /// A table of its own for an automaton that has no conflict. `reduces` is by production.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        entries: usize,
        reduces: &[Reduces],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let waits = |id: ProductionId| reduces[id.index()] == Reduces::Waits;
        let mut moves = Moves::of_automaton(grammar, automaton, entries, &waits, budget)?;
        for row in &mut moves.rows {
            skip_idle_reductions(grammar, reduces, row, budget)?;
        }
        describe_states(grammar, automaton, reduces, &mut moves.rows);
        let table = Table::new(&moves, budget)?;
        let mut tables = Self { offsets: table.offsets.clone(), ..Self::default() };
        tables.bytes = Some(table.into_bytes(Engine::Lr));
        for (state, row) in moves.rows.iter().enumerate() {
            if !row.is_passed && moves.rows.len() <= MOST_NUMBERED_STATES {
                tables.rows.push((StateId::new(state), cells(&moves, row)));
            }
        }
        for entry in 0..entries {
            tables.starts.push(tables.numbered(StateId::new(entry)));
        }
        Ok(tables)
    }

    /// The offset of a state's row.
    pub fn offset(&self, state: StateId) -> usize {
        self.offsets[state.index()] as usize
    }

    /// The offset of a state's row, with the low bits of its number above.
    pub fn numbered(&self, state: StateId) -> u32 {
        ((state.index() % MOST_NUMBERED_STATES) as u32) << ROW_BITS | self.offsets[state.index()]
    }
}

fn skip_idle_reductions(
    grammar: &Grammar,
    reduces: &[Reduces],
    row: &mut Row,
    budget: &mut Budget,
) -> Result<(), OverBudget> {
    let gotos = row.gotos.clone();
    let mut skip = |edges: &mut [(usize, Move)]| {
        for (_, edge) in edges {
            while let Move::ShiftReduce(id) = *edge
                && reduces[id] == Reduces::Idle
                && grammar.productions[id].right.len() == 1
                && let left = grammar.productions[id].left.index()
                && let Ok(at) = gotos.binary_search_by_key(&left, |goto| goto.0)
            {
                budget.spend(1)?;
                *edge = gotos[at].1;
            }
        }
        Ok(())
    };
    skip(&mut row.actions)?;
    skip(&mut row.gotos)
}

/// Notes which states may be inside a regex. For recovery it notes the column of the symbol that
/// leads to each, and above it, if that is a list which may be opened again, that of its `x+`.
fn describe_states(
    grammar: &Grammar,
    automaton: &Automaton,
    reduces: &[Reduces],
    rows: &mut [Row],
) {
    let left = |item: &Item| grammar.production(item.production).left;
    let is_pattern = |item| grammar.nonterminal(left(item)).role == Role::Pattern;
    for (index, state) in automaton.states.iter().enumerate() {
        rows[index].flags |= if state.kernel.iter().any(is_pattern) { IN_PATTERN } else { 0 };
        for &(terminal, to) in &state.shifts {
            rows[to.index()].recovery = column(grammar, Symbol::Terminal(terminal)).into();
        }
        for &(left, to) in &state.gotos {
            let symbol = Symbol::Nonterminal(left);
            let list = match open_list(grammar, reduces, left) {
                Some(list) if state.goto(list).is_some() => {
                    column(grammar, Symbol::Nonterminal(list))
                }
                _ => 0,
            };
            rows[to.index()].recovery = u32::from(list) << 16 | u32::from(column(grammar, symbol));
        }
    }
}

/// For `x*` or `x %? y`, the `x+` whose value it hands on untouched.
fn open_list(grammar: &Grammar, reduces: &[Reduces], id: NonterminalId) -> Option<NonterminalId> {
    let helper = grammar.nonterminal(id);
    if helper.role != Role::Helper {
        return None;
    }
    // Every production that is not empty must begin with the list.
    let (mut list, mut is_handed_on) = (None, false);
    for &id in &helper.productions {
        let right = &grammar.production(id).right;
        let [first, ..] = right[..] else { continue };
        if matches!(list, Some(list) if first != Symbol::Nonterminal(list)) {
            return None;
        }
        list = Some(first.nonterminal()?);
        is_handed_on |= right.len() == 1 && reduces[id.index()] == Reduces::Idle;
    }
    let first = grammar.production(*grammar.nonterminal(list?).productions.first()?);
    if is_handed_on && first.origin == Origin::First { list } else { None }
}

fn cells(moves: &Moves, row: &Row) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut add = |column: usize, action| cells.push(Cell { column: column as u16, action });
    for &(terminal, action) in &row.actions {
        if action != Move::Accept {
            add(moves.column(terminal), action);
        }
    }
    for (reduction, lookaheads) in &row.reductions {
        for terminal in lookaheads.iter() {
            add(moves.column(terminal.index()), Move::Reduce(*reduction));
        }
    }
    for &(left, goto) in &row.gotos {
        add(moves.goto_column(left), goto);
    }
    cells.order_by_key(|cell| cell.column);
    cells
}
