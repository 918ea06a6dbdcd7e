//! A grammar's table, as the typed parser reads it. It has no fork and no step.

use crate::grammar::layout::{self, ACCEPT, PUSH, REDUCE};
use crate::grammar::table::{self, Reduction, Table};

pub(super) use crate::grammar::layout::{END, ROW_BITS, UNKNOWN};

/// A symbol.
pub(super) type Column = u32;

/// The offset of a row. Above its low [`ROW_BITS`], generated code keeps the state's number.
pub(super) type State = u32;

#[inline(always)]
fn row(state: State) -> table::State {
    table::State(state % (1 << ROW_BITS))
}

/// The column of a terminal's number.
#[inline(always)]
pub(super) const fn column(terminal: u32) -> Column {
    table::Column::of(terminal).0
}

/// What to do on a symbol: go to a state, or reduce, or both in that order.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// Where it leads, unless it has a reduction.
    pub(super) target: State,
    reads: bool,
}

impl Cell {
    #[inline(always)]
    fn new(table::Cell(bits): table::Cell) -> Self {
        Self { target: bits & !PUSH, reads: bits >= PUSH }
    }

    /// Whether the symbol goes on the stack.
    #[inline(always)]
    pub(super) fn reads(self) -> bool {
        self.reads
    }

    #[inline(always)]
    pub(super) fn reduction(self) -> Option<u16> {
        (self.target >= REDUCE).then_some(self.target as u16)
    }
}

/// The length of a production's right side, and the column of its left.
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub u32, pub u32);

/// The tables of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    table: Table<'a>,
    /// The terminal that `error` stands for.
    error: Option<u32>,
    /// The columns of some lists, each with that of its separator.
    separators: &'a [(Column, Column)],
}

impl<'a> Tables<'a> {
    /// Wraps the bytes. Wrong ones can cause a panic, and nothing worse.
    pub const fn new(bytes: &'a [u8], error: Option<u32>) -> Self {
        Self { table: Table::new(bytes), error, separators: &[] }
    }

    /// Lets recovery supply the separators of these lists.
    #[must_use]
    pub const fn with_separators(self, separators: &'a [(Column, Column)]) -> Self {
        Self { separators, ..self }
    }

    /// The separator of the list that is the top symbol, if recovery may supply it.
    pub(super) fn separator(&self, state: State) -> Option<Column> {
        let list = self.entered_by(state);
        self.separators.iter().find(|it| it.0 == list).map(|it| it.1)
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, column: Column) -> Option<Cell> {
        let cell = self.table.written(row(state), column).or_else(|| {
            let implied = self.table.action(row(state), table::Column(column));
            (implied.0 > ACCEPT).then_some(implied)
        });
        cell.map(Cell::new)
    }

    /// A cell that is known to be there.
    #[inline(always)]
    pub(super) fn goto(&self, state: State, column: Column) -> Cell {
        Cell::new(self.table.goto(row(state), column))
    }

    #[inline(always)]
    pub(super) fn shape(&self, production: u16) -> Shape {
        let reduction = Reduction(production.into());
        Shape(self.table.length(reduction), self.table.left(reduction))
    }

    /// Whether the stack holds just the entry rule.
    #[inline]
    pub(super) fn accepts(&self, state: State) -> bool {
        self.table.has(row(state), layout::ACCEPTS)
    }

    /// Whether the state may be inside a regex, in a grammar over characters.
    pub(super) fn is_in_pattern(&self, state: State) -> bool {
        self.table.has(row(state), layout::IN_PATTERN)
    }

    /// The symbol on top of the stack in this state.
    pub(super) fn entered_by(&self, state: State) -> Column {
        self.table.recovery(row(state)) & 0xFFFF
    }

    /// If the top symbol is a finished list, the state in which that list could still grow.
    pub(super) fn reopened(&self, below: State, state: State) -> Option<State> {
        let list = Some(self.table.recovery(row(state)) >> 16).filter(|&list| list != 0)?;
        Some(self.goto(below, list)).filter(|cell| cell.reduction().is_none()).map(|it| it.target)
    }

    /// The terminals that the input can hold.
    pub(super) fn terminals(&self) -> impl Iterator<Item = u32> {
        (0..self.table.terminals()).filter(move |&terminal| Some(terminal) != self.error)
    }

    pub(super) fn error(&self) -> Column {
        self.error.map_or(UNKNOWN, column)
    }
}
