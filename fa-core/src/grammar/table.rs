//! Reads the moves of the shift-reduce machine, which `layout` describes.
//!
//! Every read is checked, so a damaged table can panic but do no harm.

#![allow(missing_docs, reason = "it is public only so that a test can read tables")]

use super::Lexeme;
use super::layout::{self, ACCEPT, FORK, MARK, PUSH, REDUCE};
use super::run::Run;

/// Bytes read as words.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(&'t [[u8; 4]]);

impl<'t> Words<'t> {
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub const fn get(self, at: usize) -> u32 {
        u32::from_le_bytes(self.0[at])
    }

    #[inline(always)]
    pub const fn size(self, at: usize) -> usize {
        self.get(at) as usize
    }

    #[inline]
    pub fn from(self, at: usize) -> Self {
        Self(&self.0[at..])
    }

    /// The words, `N` at a time.
    #[inline]
    pub fn records<const N: usize>(self) -> &'t [[[u8; 4]; N]] {
        self.0.as_chunks().0
    }

    /// The words after the length at `at`.
    #[inline]
    pub fn list(self, at: usize) -> &'t [[u8; 4]] {
        &self.0[at + 1..][..self.size(at)]
    }

    /// The text after the length in bytes at `at`.
    pub fn text(self, at: usize) -> &'t str {
        let bytes = &self.0[at + 1..].as_flattened()[..self.size(at)];
        core::str::from_utf8(bytes).expect("a table's names are UTF-8")
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Dfa,
    Lr,
    Glr,
    Cyk,
}

/// The offset of a row, or for a state that has none, the move that it always makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State(pub(crate) u32);

impl State {
    pub fn offset(self) -> u32 {
        self.0
    }

    /// The reduction that it makes on any look-ahead, if it has no row.
    #[inline(always)]
    pub fn only_reduction(self) -> Option<Reduction> {
        (self.0 & REDUCE != 0).then_some(Reduction(self.0 & !REDUCE))
    }
}

/// The number of a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction(pub(crate) u32);

/// A terminal, the end of the input, or the column that has no moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Column(pub(crate) u32);

impl Column {
    /// The end of the input.
    pub const END: Self = Self(layout::END);

    /// The column of a terminal, or of [`Lexeme::INVALID`].
    #[inline(always)]
    pub const fn of(terminal: u32) -> Self {
        Self(terminal.wrapping_add(layout::FIRST_TERMINAL))
    }
}

const _: () = assert!(Column::of(Lexeme::INVALID).0 == layout::UNKNOWN);

/// The moves of one state on one symbol.
#[derive(Clone, Copy)]
pub struct Cell(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    None,
    /// Replace the top of the stack.
    Step(State),
    /// Push.
    Shift(State),
    Reduce(Reduction),
    Accept,
    /// More than one: see [`Table::moves`].
    Fork,
}

impl Cell {
    /// The state to step to. This is the whole of a DFA's work, so it takes one comparison.
    #[inline(always)]
    pub fn step(self) -> Option<State> {
        (self.0.wrapping_sub(1) < FORK - 1).then_some(State(self.0))
    }

    #[inline(always)]
    pub fn decode(self) -> Move {
        if self.0 >= PUSH {
            Move::Shift(State(self.0 - PUSH))
        } else if self.0 >= REDUCE {
            Move::Reduce(Reduction(self.0 - REDUCE))
        } else if let Some(state) = self.step() {
            Move::Step(state)
        } else if self.0 == 0 {
            Move::None
        } else if self.0 == ACCEPT {
            Move::Accept
        } else {
            Move::Fork
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Table<'t> {
    /// Up to the end of the rows.
    cells: &'t [[[u8; 4]; 2]],
    words: Words<'t>,
    terminals: u32,
}

impl<'t> Table<'t> {
    pub const fn new(bytes: &'t [u8]) -> Self {
        let words = Words::new(bytes);
        let cells = words.0.as_chunks().0.split_at(words.size(layout::CELLS)).0;
        Self { cells, words, terminals: words.get(layout::TERMINALS) }
    }

    #[inline]
    pub fn engine(self) -> Engine {
        [Engine::Dfa, Engine::Lr, Engine::Glr, Engine::Cyk][self.words.size(layout::ENGINE)]
    }

    /// A bound on the [numbers](Table::number) of the states.
    pub fn state_count(self) -> usize {
        self.words.size(layout::ROWS) + self.words.size(layout::REDUCTIONS)
    }

    #[inline]
    pub fn section(self) -> Words<'t> {
        self.words.from(self.words.size(layout::SECTION))
    }

    #[inline]
    pub fn start(self, entry: usize) -> State {
        State(self.words.get(self.words.size(layout::ENTRIES) + entry))
    }

    /// How many terminals there are.
    #[inline(always)]
    pub fn terminals(self) -> u32 {
        self.terminals
    }

    #[inline(always)]
    pub fn column(self, next: Option<Lexeme>) -> Column {
        match next {
            Some(lexeme) if lexeme.terminal < self.terminals => Column::of(lexeme.terminal),
            Some(_) => Column(layout::UNKNOWN),
            None => Column::END,
        }
    }

    #[inline(always)]
    pub fn action(self, state: State, column: Column) -> Cell {
        match self.written(state, column.0) {
            Some(cell) => cell,
            None if state.only_reduction().is_some() => Cell(state.0),
            None => implied_action(self.words, state, column),
        }
    }

    /// Where `state` leads after the nonterminal of column `left`.
    #[inline(always)]
    pub fn goto(self, state: State, left: u32) -> Cell {
        self.written(state, left).unwrap_or_else(|| default_goto(self.words, left))
    }

    /// The moves that a state has in a cell of its own. Steps always have one.
    #[inline(always)]
    pub fn written(self, state: State, column: u32) -> Option<Cell> {
        let &[owner, moves] = self.cells.get(state.0 as usize + column as usize)?;
        (u32::from_le_bytes(owner) == column).then(|| Cell(u32::from_le_bytes(moves)))
    }

    /// Whether a state steps to itself, in one comparison.
    #[inline(always)]
    pub fn stays(self, state: State, Column(column): Column) -> bool {
        let cell = self.cells.get(state.0 as usize + column as usize);
        cell.and_then(|cell| cell.as_flattened().first_chunk()).is_some_and(|&bytes| {
            u64::from_le_bytes(bytes) == u64::from(state.0) << 32 | u64::from(column)
        })
    }

    /// Whether a state that has a row has one of `layout`'s flags.
    #[inline]
    pub fn has(self, state: State, flag: u32) -> bool {
        self.cell(state.0 as usize).0 & flag != 0
    }

    /// The word that a state of the typed parser keeps for recovery.
    pub fn recovery(self, state: State) -> u32 {
        self.cell(state.0 as usize).1
    }

    /// Some of the bytes on which a state steps to itself.
    #[inline(always)]
    pub fn run(self, state: State) -> Option<Run<'t>> {
        let offset = u32::from_le_bytes(self.cells.get(state.0 as usize)?[1]) as usize;
        Run::new(self.words.0.get(offset..).filter(|_| offset > 0)?.as_flattened())
    }

    /// Its place among the states.
    #[inline]
    pub fn number(self, state: State) -> usize {
        match state.only_reduction() {
            Some(reduction) => self.words.size(layout::ROWS) + reduction.0 as usize,
            None => self.cell(state.0 as usize).0 as usize % (1 << layout::ROW_BITS),
        }
    }

    #[inline(always)]
    pub fn length(self, reduction: Reduction) -> u32 {
        self.cell(layout::HEADER_CELLS + reduction.0 as usize).0
    }

    #[inline(always)]
    pub fn left(self, reduction: Reduction) -> u32 {
        self.cell(layout::HEADER_CELLS + reduction.0 as usize).1
    }

    #[inline(always)]
    pub fn production(self, reduction: Reduction) -> u32 {
        reduction.0
    }

    /// Each move of a cell.
    #[inline]
    pub fn moves(self, mut cell: Cell) -> impl Iterator<Item = Move> {
        core::iter::from_fn(move || match cell.decode() {
            Move::None => None,
            Move::Fork => {
                let pair = (cell.0 - FORK) as usize;
                cell = Cell(self.words.get(pair + 1));
                Some(Cell(self.words.get(pair)).decode())
            }
            only => {
                cell = Cell(0);
                Some(only)
            }
        })
    }

    #[inline(always)]
    fn cell(self, at: usize) -> (u32, u32) {
        let [first, second] = self.cells[at];
        (u32::from_le_bytes(first), u32::from_le_bytes(second))
    }
}

// These two are cold so that the loops over small tables, which never need them, keep their registers.

#[cold]
#[inline(never)]
fn implied_action(words: Words<'_>, state: State, Column(column): Column) -> Cell {
    let (row, column) = (2 * state.0 as usize, column as usize);
    let flags = words.get(row);
    let has_column = |cell: usize| {
        let set = (words.get(cell) - MARK) as usize;
        words.get(set + column / 32) >> (column % 32) & 1 == 1
    };
    Cell(if flags & layout::ACCEPTS != 0 && column == layout::END as usize {
        ACCEPT
    } else if flags & layout::IMPLIES == 0 {
        0
    } else if has_column(row - 2) {
        words.get(row - 1)
    } else if has_column(row - 4) {
        words.get(words.size(row - 3) + column)
    } else {
        0
    })
}

#[cold]
#[inline(never)]
fn default_goto(words: Words<'_>, column: u32) -> Cell {
    let nonterminal = column - layout::FIRST_TERMINAL - words.get(layout::TERMINALS);
    Cell(words.get(words.size(layout::DEFAULT_GOTOS) + nonterminal as usize))
}
