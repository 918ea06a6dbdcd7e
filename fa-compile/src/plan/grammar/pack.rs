//! Lays moves out as words. The runtime's `grammar/table.rs` describes the format and reads it.

use super::Engine;
use super::moves::{Move, Moves};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;

const ENGINE: usize = 0;
const SECTION: usize = 3;
const HEADER_WORDS: usize = 4;
const REDUCTION_WORDS: usize = 3;
/// After the terminals: the end of the input, anything else, the gotos, and the state's number.
const EXTRA_COLUMNS: usize = 4;

const KIND_SHIFT: u32 = 29;
const SHIFT: u32 = 1 << KIND_SHIFT;
const REDUCE: u32 = 2 << KIND_SHIFT;
const ACCEPT: u32 = 3 << KIND_SHIFT;
const FORK: u32 = 4 << KIND_SHIFT;

/// The budget's price for a cell, which the compiler has to read too.
const CELL_STEPS: usize = 4;

/// How many places are tried for a state's gotos before they go at the end.
const PLACES_TRIED: usize = 24;

#[derive(Clone)]
pub struct Table {
    words: Vec<u32>,
    first_reduction: usize,
    first_row: usize,
    width: usize,
    forks: bool,
}

impl Table {
    pub fn new(moves: &Moves, budget: &mut Budget) -> Result<Self, OverBudget> {
        let width = moves.terminals + EXTRA_COLUMNS;
        let first_reduction = HEADER_WORDS + moves.entries.len();
        let first_row = first_reduction + REDUCTION_WORDS * moves.reductions.len();
        let size = first_row + width * moves.rows.len();
        // Whatever the budget, an offset must fit below a cell's kind.
        budget.spend(if size < SHIFT as usize / 4 { CELL_STEPS * size } else { usize::MAX })?;
        let mut table =
            Self { words: vec![0; size], first_reduction, first_row, width, forks: false };

        let mut header = vec![0, moves.terminals, moves.rows.len(), 0];
        header.extend(moves.entries.iter().map(|&entry| table.row(entry)));
        for (number, reduction) in moves.reductions.iter().enumerate() {
            header.extend([reduction.length, reduction.left, number]);
        }
        table.words.iter_mut().zip(header).for_each(|(word, value)| *word = value as u32);

        let mut gotos = Gotos::default();
        let mut bases = Vec::new();
        for (state, row) in moves.rows.iter().enumerate() {
            budget.spend(row.actions.len() + PLACES_TRIED * row.gotos.len() / 4)?;
            for &(column, action) in &row.actions {
                let at = table.row(state) + column;
                table.words[at] = table.join(table.words[at], action);
            }
            let cells = row.gotos.chunk_by(|one, other| one.0 == other.0).map(|moves| {
                (moves[0].0, moves.iter().fold(0, |cell, goto| table.join(cell, goto.1)))
            });
            bases.push(gotos.place(&cells.collect_vec()));
        }
        for (state, base) in bases.into_iter().enumerate() {
            let end = table.row(state + 1);
            table.words[end - 2] = (table.words.len() as u32).wrapping_add(base as u32);
            table.words[end - 1] = state as u32;
        }
        table.words.extend(gotos.cells);
        Ok(table)
    }

    /// Whether any cell has more than one move.
    pub fn forks(&self) -> bool {
        self.forks
    }

    /// Appends the one section that a table may have.
    pub fn add_section(&mut self, section: Vec<u32>) {
        self.words[SECTION] = self.words.len() as u32;
        self.words.extend(section);
    }

    pub fn into_bytes(mut self, engine: Engine) -> Vec<u8> {
        self.words[ENGINE] = match engine {
            Engine::Dfa => 0,
            Engine::Lr => 1,
            Engine::Auto | Engine::Glr => 2,
            Engine::Cyk => 3,
        };
        bytes(&self.words)
    }

    #[inline(always)]
    fn row(&self, state: usize) -> usize {
        self.first_row + state * self.width
    }

    /// The cell that holds the moves of `cell`, and one more.
    #[inline(always)]
    fn join(&mut self, cell: u32, more: Move) -> u32 {
        let more = match more {
            Move::Step(state) => self.row(state) as u32,
            Move::Shift(state) => SHIFT | self.row(state) as u32,
            Move::Reduce(it) => REDUCE | (self.first_reduction + REDUCTION_WORDS * it) as u32,
            Move::Accept => ACCEPT,
        };
        if cell == 0 {
            return more;
        }
        self.forks = true;
        if !self.words.ends_with(&[more, cell]) {
            self.words.extend([more, cell]);
        }
        FORK | (self.words.len() - 2) as u32
    }
}

/// The gotos of all states, overlaid. A parser never asks for one that is not there, so no cell
/// needs to say whose it is.
#[derive(Default)]
struct Gotos {
    cells: Vec<u32>,
}

impl Gotos {
    /// Finds room for cells given in order of column, and returns the place of column 0.
    fn place(&mut self, row: &[(usize, u32)]) -> isize {
        let (Some(&(first, _)), Some(&(last, _))) = (row.first(), row.last()) else { return 0 };
        let fits = |&at: &usize| {
            row.iter().all(|&(column, cell)| {
                self.cells.get(at + column - first).is_none_or(|&old| old == 0 || old == cell)
            })
        };
        let earliest = self.cells.len().saturating_sub(last - first + PLACES_TRIED / 2);
        let at = (earliest..).take(PLACES_TRIED).find(fits).unwrap_or(self.cells.len());
        self.cells.resize(self.cells.len().max(at + last - first + 1), 0);
        row.iter().for_each(|&(column, cell)| self.cells[at + column - first] = cell);
        at as isize - first as isize
    }
}

/// Words as bytes, least significant first.
pub fn bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = vec![[0; 4]; words.len()];
    let (cells, mut at) = (&mut bytes[..], 0);
    // Unoptimised, this is several times as fast as an iterator, and tables run to megabytes.
    while at < words.len() {
        if words[at] != 0 {
            cells[at] = words[at].to_le_bytes();
        }
        at += 1;
    }
    bytes.into_flattened()
}
