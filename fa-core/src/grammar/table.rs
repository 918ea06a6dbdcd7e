//! Reads the moves of the shift-reduce machine. fa-compile's `plan/grammar/pack.rs` writes them.
//!
//! A table is a sequence of little-endian 32-bit words, and an *offset* counts words.
//!
//! | Words | Hold |
//! |---|---|
//! | 4 | The engine, the number of terminals, the number of states, the offset of the section |
//! | 1 for each entry | Its first state |
//! | 3 for each reduction | How many states it pops, its goto column, its production |
//! | A row for each state | A cell for each terminal, for the end of the input and for anything else; the offset of its goto column 0; its number |
//! | The rest | Pairs of cells for forks, gotos, then the section: the normal form or the shapes of trees |
//!
//! A state is the offset of its row. A cell has a kind in its top three bits and an offset below,
//! and zero means no move. Every read is checked, so a damaged table can panic but do no harm.

use super::Lexeme;

/// Bytes read as words.
#[derive(Clone, Copy)]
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

    pub fn from(self, at: usize) -> Self {
        Self(&self.0[at..])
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(u32);

impl State {
    pub fn offset(self) -> u32 {
        self.0
    }
}

/// The offset of a reduction's record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction(u32);

/// A terminal, the end of the input, or the column that has no moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Column(u32);

impl Column {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// Text that is no terminal of the grammar.
    const UNKNOWN: Self = Self(1);

    /// The column of a terminal, or of [`Lexeme::INVALID`].
    #[inline(always)]
    pub const fn of(terminal: u32) -> Self {
        Self(terminal.wrapping_add(Self::UNKNOWN.0 + 1))
    }
}

#[derive(Clone, Copy)]
pub struct Cell(u32);

#[derive(Clone, Copy)]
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

const KIND_SHIFT: u32 = 29;
const OFFSET_MASK: u32 = (1 << KIND_SHIFT) - 1;

impl Cell {
    /// The state to step to. This is the whole of a DFA's work, so it takes one comparison.
    #[inline(always)]
    pub fn step(self) -> Option<State> {
        (self.0.wrapping_sub(1) < OFFSET_MASK).then_some(State(self.0))
    }

    #[inline(always)]
    pub fn decode(self) -> Move {
        let offset = self.0 & OFFSET_MASK;
        match self.0 >> KIND_SHIFT {
            0 if offset == 0 => Move::None,
            0 => Move::Step(State(offset)),
            1 => Move::Shift(State(offset)),
            2 => Move::Reduce(Reduction(offset)),
            3 => Move::Accept,
            _ => Move::Fork,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Table<'t> {
    words: Words<'t>,
    terminals: u32,
}

impl<'t> Table<'t> {
    pub const fn new(bytes: &'t [u8]) -> Self {
        let words = Words::new(bytes);
        Self { words, terminals: words.get(1) }
    }

    #[inline]
    pub fn engine(self) -> Engine {
        [Engine::Dfa, Engine::Lr, Engine::Glr, Engine::Cyk][self.words.size(0)]
    }

    pub fn state_count(self) -> usize {
        self.words.size(2)
    }

    pub fn section(self) -> Words<'t> {
        self.words.from(self.words.size(3))
    }

    #[inline]
    pub fn start(self, entry: usize) -> State {
        State(self.words.get(4 + entry))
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
            Some(_) => Column::UNKNOWN,
            None => Column::END,
        }
    }

    #[inline(always)]
    pub fn action(self, state: State, column: Column) -> Cell {
        let place = column.0.checked_sub(2).unwrap_or(self.terminals + column.0);
        Cell(self.words.get(state.0 as usize + place as usize))
    }

    /// The state that a terminal steps to. No invalid one does.
    #[inline(always)]
    pub fn step(self, state: State, terminal: u32) -> Option<State> {
        // A table is far shorter than `Lexeme::INVALID`, so one check of bounds serves for both.
        let cell = self.words.0.get((state.0 as usize).checked_add(terminal as usize)?)?;
        Cell(u32::from_le_bytes(*cell)).step()
    }

    /// Where `state` leads after the nonterminal of goto column `left`.
    #[inline(always)]
    pub fn goto(self, state: State, left: u32) -> Cell {
        let base = self.words.get((state.0 + self.terminals + 2) as usize);
        Cell(self.words.get(base.wrapping_add(left) as usize))
    }

    /// Its place among the states.
    #[inline]
    pub fn number(self, state: State) -> usize {
        self.words.size((state.0 + self.terminals + 3) as usize)
    }

    #[inline(always)]
    pub fn length(self, reduction: Reduction) -> u32 {
        self.words.get(reduction.0 as usize)
    }

    #[inline(always)]
    pub fn left(self, reduction: Reduction) -> u32 {
        self.words.get(reduction.0 as usize + 1)
    }

    #[inline(always)]
    pub fn production(self, reduction: Reduction) -> u32 {
        self.words.get(reduction.0 as usize + 2)
    }

    /// Each move of a cell. A fork points to one move and the cell of the others.
    #[inline]
    pub fn moves(self, mut cell: Cell) -> impl Iterator<Item = Move> {
        core::iter::from_fn(move || match cell.decode() {
            Move::None => None,
            Move::Fork => {
                let pair = (cell.0 & OFFSET_MASK) as usize;
                cell = Cell(self.words.get(pair + 1));
                Some(Cell(self.words.get(pair)).decode())
            }
            only => {
                cell = Cell(0);
                Some(only)
            }
        })
    }
}
