//! The typed parser's tables, read in place from the bytes that `fa-compile` wrote.
//!
//! A state is the offset of its row in one array of cells, and a symbol is a column. Rows overlap,
//! so each cell repeats its column: one that names another column is a hole in this row.

/// The column of the cell that describes its state.
const ABOUT: Column = 0;
/// The end of the input.
pub(super) const END: Column = 1;
/// A token that the grammar never mentions. No row has this column.
pub(super) const UNKNOWN: Column = 2;
const FIRST_TERMINAL: Column = 3;

/// The flags of an [`ABOUT`] cell, in the place of its production.
const ACCEPTS: u16 = 1;
const IN_PATTERN: u16 = 2;

const _: () = assert!(column(crate::grammar::Lexeme::INVALID) == UNKNOWN);

/// A symbol.
pub(super) type Column = u32;

/// The offset of a row. Above its low [`ROW_BITS`], generated code keeps the state's number.
pub(super) type State = u32;

pub(super) const ROW_BITS: u32 = 24;

#[inline(always)]
fn place(state: State, column: Column) -> usize {
    (state % (1 << ROW_BITS)) as usize + column as usize
}

/// The column of a terminal's number.
#[inline(always)]
pub(super) const fn column(terminal: u32) -> Column {
    // `Lexeme::INVALID` wraps round to `UNKNOWN`.
    terminal.wrapping_add(FIRST_TERMINAL)
}

/// What to do on a symbol: go to a state, or reduce, or both in that order.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    production: u16,
    pub(super) target: State,
}

impl Cell {
    /// Whether the symbol goes on the stack. If a reduction follows, `target` is no real state.
    #[inline(always)]
    pub(super) fn reads(self) -> bool {
        self.target != 0
    }

    #[inline(always)]
    pub(super) fn reduction(self) -> Option<u16> {
        (self.production != u16::MAX).then_some(self.production)
    }
}

/// The length of a production's right side, and the column of its left.
#[derive(Clone, Copy, Debug)]
pub struct Shape(pub u32, pub u32);

/// The tables of one grammar.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    cells: &'a [[u8; 8]],
    shapes: &'a [[u8; 4]],
    /// How many terminals there are.
    terminals: u32,
    /// The terminal that `error` stands for.
    error: Option<u32>,
}

impl<'a> Tables<'a> {
    /// Wraps the bytes. Wrong ones can cause a panic, and nothing worse.
    pub const fn new(
        cells: &'a [u8],
        shapes: &'a [u8],
        terminals: u32,
        error: Option<u32>,
    ) -> Self {
        Self { cells: cells.as_chunks().0, shapes: shapes.as_chunks().0, terminals, error }
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, column: Column) -> Option<Cell> {
        let word = u64::from_le_bytes(*self.cells.get(place(state, column))?);
        (word as u32 & 0xFFFF == column).then(|| cell(word))
    }

    /// A cell that is known to be there.
    #[inline(always)]
    pub(super) fn goto(&self, state: State, column: Column) -> Cell {
        cell(u64::from_le_bytes(self.cells[place(state, column)]))
    }

    #[inline(always)]
    pub(super) fn shape(&self, production: u16) -> Shape {
        let word = u32::from_le_bytes(self.shapes[production as usize]);
        Shape(word & 0xFFFF, word >> 16)
    }

    /// Whether the stack holds just the entry rule.
    pub(super) fn accepts(&self, state: State) -> bool {
        self.goto(state, ABOUT).production & ACCEPTS != 0
    }

    /// Whether the state may be inside a regex, in a grammar over characters.
    pub(super) fn is_in_pattern(&self, state: State) -> bool {
        self.goto(state, ABOUT).production & IN_PATTERN != 0
    }

    /// The symbol on top of the stack in this state.
    pub(super) fn entered_by(&self, state: State) -> Column {
        self.goto(state, ABOUT).target & 0xFFFF
    }

    /// If the top symbol is a finished `x*`, the state in which that list could still grow.
    pub(super) fn reopened(&self, below: State, state: State) -> Option<State> {
        let list = Some(self.goto(state, ABOUT).target >> 16).filter(|&list| list != 0)?;
        self.action(below, list).filter(|cell| cell.reduction().is_none()).map(|cell| cell.target)
    }

    /// The terminals that the input can hold.
    pub(super) fn terminals(&self) -> impl Iterator<Item = u32> {
        (0..self.terminals).filter(move |&terminal| Some(terminal) != self.error)
    }

    pub(super) fn error(&self) -> Column {
        self.error.map_or(UNKNOWN, column)
    }
}

#[inline(always)]
fn cell(word: u64) -> Cell {
    Cell { production: (word >> 16) as u16, target: (word >> 32) as State }
}
