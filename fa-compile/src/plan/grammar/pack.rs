//! Lays cells out as words. The runtime's `grammar/layout.rs` describes the format.

use super::Engine;
use super::cells::{CellRow, Cells, Word};
use super::displacement::displace;
use super::layout::{self, ACCEPT, FORK, HEADER_CELLS, MARK, PUSH, REDUCE};
use super::moves::{Moves, Row};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner};
use crate::context_free::terminal_set::TerminalSet;

/// The budget's price for a word, which the compiler has to read too.
const WORD_STEPS: usize = 4;

/// How many cells a state that implies moves has before its row.
const CELLS_BEFORE: usize = 2;

/// A packed table.
#[derive(Clone)]
pub struct Table {
    words: Vec<u32>,
    /// By state: the offset of its row.
    pub offsets: Vec<u32>,
    /// Whether any cell has more than one move.
    pub forks: bool,
}

impl Table {
    /// Packs the moves.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn new(moves: &Moves, budget: &mut Budget) -> Result<Self, OverBudget> {
        let cells = Cells::new(moves, budget)?;
        let mut places = vec![Vec::new(); moves.rows.len()];
        for (state, row) in moves.rows.iter().enumerate() {
            if !row.is_passed {
                places[state] = places_of(&cells.rows[state]);
            }
        }
        let (offsets, length) = displace(&places, budget)?;
        let first_row = HEADER_CELLS + moves.reductions.len();
        let size = 2 * (first_row + length);
        // Whatever the budget, a state must fit in its bits.
        budget.spend(if size >> layout::ROW_BITS < 2 { WORD_STEPS * size } else { usize::MAX })?;

        let mut writer = Writer {
            moves,
            cells: &cells,
            words: vec![0; size],
            offsets: offsets.iter().map_vec(|it| (first_row + CELLS_BEFORE + it) as u32),
            first_fork: size,
            templates: Vec::new(),
            sets: Interner::default(),
            set_offsets: Vec::new(),
            lookaheads: Interner::default(),
            lookahead_offsets: Vec::new(),
        };
        writer.shared_parts();
        for (state, row) in moves.rows.iter().enumerate() {
            if !row.is_passed {
                writer.row(state);
            }
        }
        budget.spend(WORD_STEPS * (writer.words.len() - size))?;
        Ok(Self { words: writer.words, offsets: writer.offsets, forks: !cells.forks.is_empty() })
    }

    /// Appends the one section that a table may have.
    pub fn add_section(&mut self, section: &[u32]) {
        self.words[layout::SECTION] = self.words.len() as u32;
        self.words.extend_from_slice(section);
    }

    /// The bytes that the runtime reads, and runs on `engine`.
    pub fn into_bytes(mut self, engine: Engine) -> Vec<u8> {
        self.words[layout::ENGINE] = match engine {
            Engine::Dfa => 0,
            Engine::Lr => 1,
            Engine::Auto | Engine::Glr => 2,
            Engine::Cyk => 3,
        };
        bytes(&self.words)
    }
}

fn implies(row: &CellRow<'_>) -> bool {
    row.reduction.is_some() || row.template.is_some()
}

/// The places that a row takes, counted from the first that any row could.
fn places_of(row: &CellRow<'_>) -> Vec<usize> {
    let first = if implies(row) { 0 } else { CELLS_BEFORE };
    let mut places = (first..CELLS_BEFORE + 1).collect_vec();
    for &(column, _) in &row.cells {
        places.push(CELLS_BEFORE + column);
    }
    places
}

struct Writer<'a> {
    moves: &'a Moves,
    cells: &'a Cells<'a>,
    words: Vec<u32>,
    offsets: Vec<u32>,
    first_fork: usize,
    /// The sets and runs that have been written.
    sets: Interner,
    /// The offset of each of those, of each template, and of each set of look-aheads.
    set_offsets: Vec<u32>,
    templates: Vec<u32>,
    lookahead_offsets: Vec<u32>,
    lookaheads: Interner,
}

impl Writer<'_> {
    /// Writes all but the rows and their sets.
    fn shared_parts(&mut self) {
        let Self { moves, cells, .. } = *self;
        self.words[layout::TERMINALS] = moves.terminals as u32;
        self.words[layout::ROWS] = moves.rows.len() as u32;
        self.words[layout::REDUCTIONS] = moves.reductions.len() as u32;
        self.words[layout::CELLS] = self.words.len() as u32 / 2;
        for number in 0..moves.reductions.len() {
            let reduction = &moves.reductions[number];
            let left = moves.goto_column(reduction.left);
            self.set_cell(HEADER_CELLS + number, reduction.length as u32, left as u32);
        }
        self.add_moves(cells.forks.as_flattened());
        self.words[layout::ENTRIES] = self.words.len() as u32;
        for &entry in &moves.entries {
            self.words.push(self.offsets[entry]);
        }
        self.words[layout::DEFAULT_GOTOS] = self.add_moves(&cells.default_gotos);
        self.templates = cells.templates.iter().map_vec(|it| self.add_moves(it));
    }

    fn row(&mut self, state: usize) {
        let (row, at) = (&self.cells.rows[state], self.offsets[state] as usize);
        for &(column, word) in &row.cells {
            self.set_cell(at + column, column as u32, self.placed(word));
        }
        let mut flags = self.moves.rows[state].flags;
        flags |= if row.accepts { layout::ACCEPTS } else { 0 };
        if implies(row) {
            flags |= layout::IMPLIES;
            let (set, reduction) = match row.reduction {
                Some((reduction, lookaheads)) => (self.add_lookaheads(lookaheads), reduction),
                None => (self.add_set(&self.cells.empty_set()), 0),
            };
            self.set_cell(at - 1, MARK | set, reduction);
            let (set, template) = match &row.template {
                Some((template, set)) => (self.add_set(set), self.templates[*template]),
                None => (self.add_set(&self.cells.empty_set()), 0),
            };
            self.set_cell(at - 2, MARK | set, template);
        }
        let Row { run, recovery, .. } = &self.moves.rows[state];
        let note = match run {
            Some(run) => self.add_set(run),
            None => *recovery,
        };
        self.set_cell(at, MARK | flags | state as u32, note);
    }

    fn set_cell(&mut self, at: usize, first: u32, second: u32) {
        (self.words[2 * at], self.words[2 * at + 1]) = (first, second);
    }

    /// A move with the offset of its state or fork.
    fn placed(&self, word: Word) -> u32 {
        match word {
            _ if word == 0 || word & (REDUCE | ACCEPT) != 0 => word,
            _ if word & FORK != 0 => FORK | (self.first_fork as u32 + 2 * (word - FORK)),
            _ => word & PUSH | self.offsets[(word & !PUSH) as usize - 1],
        }
    }

    fn add_moves(&mut self, moves: &[Word]) -> u32 {
        for &word in moves {
            self.words.push(self.placed(word));
        }
        (self.words.len() - moves.len()) as u32
    }

    fn add_set(&mut self, set: &[u32]) -> u32 {
        let number = self.sets.intern(&set.iter().map_vec(|&word| word as usize));
        if number == self.set_offsets.len() {
            self.set_offsets.push(self.words.len() as u32);
            self.words.extend_from_slice(set);
        }
        self.set_offsets[number]
    }

    fn add_lookaheads(&mut self, lookaheads: &TerminalSet) -> u32 {
        let mut key = Vec::new();
        lookaheads.write_key(&mut key);
        if let Some(&known) = self.lookahead_offsets.get(self.lookaheads.intern(&key)) {
            return known;
        }
        let mut set = self.cells.empty_set();
        for terminal in lookaheads.iter() {
            let column = self.moves.column(terminal.index());
            set[column / 32] |= 1 << (column % 32);
        }
        let offset = self.add_set(&set);
        self.lookahead_offsets.push(offset);
        offset
    }
}

/// Words as bytes, least significant first.
pub fn bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = vec![0; 4 * words.len()];
    let (cells, mut at) = (&mut bytes[..], 0);
    // Unoptimised, this is several times as fast as an iterator, and tables run to megabytes.
    while at < words.len() {
        if words[at] != 0 {
            let to = 4 * at;
            [cells[to], cells[to + 1], cells[to + 2], cells[to + 3]] = words[at].to_le_bytes();
        }
        at += 1;
    }
    bytes
}
