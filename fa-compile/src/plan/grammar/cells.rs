//! Turns moves into cells, and in a large table leaves out those that can be implied.
//!
//! Three things make an LR table large. A state reduces by one production on hundreds of
//! look-aheads: those become a set. Hundreds of states shift the same terminals to the same states:
//! those become a template and a set. Most gotos of a nonterminal agree: that becomes its default.

use super::layout::{ACCEPT, END, FIRST_TERMINAL, FORK, PUSH, REDUCE};
use super::moves::{Move, Moves, Row};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};
use crate::context_free::grammar::TerminalId;
use crate::context_free::terminal_set::TerminalSet;

/// So few cells take no more room than implying them would.
const FEWEST_IMPLIED: usize = 6;
/// A row with more shifts than this that no template has becomes a template itself.
const MOST_STRAY_SHIFTS: usize = 12;
/// Each row is compared with each template, so they are bounded.
const MOST_TEMPLATES: usize = 128;

/// The bits of a move, with a state's place in [`Moves::rows`] plus one for its offset, and a
/// fork's place in [`Cells::forks`] for that one's.
pub type Word = u32;

/// The moves of one state.
#[derive(Default)]
pub struct CellRow<'m> {
    /// Each with its column.
    pub cells: Vec<(usize, Word)>,
    pub accepts: bool,
    /// The reduction on these look-aheads, where no cell says otherwise.
    pub reduction: Option<(Word, &'m TerminalSet)>,
    /// A place in [`Cells::templates`], and the set of the columns that it supplies.
    pub template: Option<(usize, Vec<u32>)>,
}

pub struct Cells<'m> {
    moves: &'m Moves,
    /// By state. That of a state which only reduces is empty.
    pub rows: Vec<CellRow<'m>>,
    pub forks: Vec<[Word; 2]>,
    /// By column.
    pub templates: Vec<Vec<Word>>,
    /// By nonterminal.
    pub default_gotos: Vec<Word>,
    /// By column: the moves of the row at hand.
    joined: Vec<Word>,
}

impl<'m> Cells<'m> {
    pub fn new(moves: &'m Moves, budget: &mut Budget) -> Result<Self, OverBudget> {
        let mut cells = Self {
            moves,
            rows: Vec::new(),
            forks: Vec::new(),
            templates: Vec::new(),
            default_gotos: Vec::new(),
            joined: vec![0; moves.goto_column(moves.nonterminals)],
        };
        let is_large = moves.is_large();
        for row in &moves.rows {
            let row = cells.row(row, is_large);
            budget.spend(2 * row.cells.len())?;
            cells.rows.push(row);
        }
        if is_large {
            cells.imply_gotos();
            cells.imply_shifts(budget)?;
        }
        Ok(cells)
    }

    /// The words of an empty set of columns.
    pub fn empty_set(&self) -> Vec<u32> {
        vec![0; self.moves.goto_column(0).div_ceil(32)]
    }

    fn row(&mut self, row: &'m Row, is_large: bool) -> CellRow<'m> {
        let (moves, mut columns) = (self.moves, Vec::new());
        for &(terminal, action) in &row.actions {
            self.join(moves.column(terminal), action, &mut columns);
        }
        // The reduction with the most look-aheads, if they are enough.
        let (mut implied, mut most) = (None, FEWEST_IMPLIED);
        for (reduction, lookaheads) in &row.reductions {
            if is_large && lookaheads.len() >= most {
                (implied, most) = (Some((*reduction, lookaheads)), lookaheads.len());
            }
        }
        for (reduction, lookaheads) in &row.reductions {
            if !matches!(implied, Some((implied, _)) if implied == *reduction) {
                for terminal in lookaheads.iter() {
                    self.join(
                        moves.column(terminal.index()),
                        Move::Reduce(*reduction),
                        &mut columns,
                    );
                }
            }
        }
        if let Some((reduction, lookaheads)) = implied {
            for &column in &columns.clone() {
                let terminal = column.checked_sub(FIRST_TERMINAL as usize);
                if lookaheads.contains(TerminalId::new(terminal.unwrap_or(moves.terminals))) {
                    self.join(column, Move::Reduce(reduction), &mut columns);
                }
            }
        }
        for &(left, goto) in &row.gotos {
            self.join(moves.goto_column(left), goto, &mut columns);
        }
        let (accepts, mut cells) = (self.joined[END as usize] == ACCEPT, Vec::new());
        let joined = &mut self.joined[..];
        for &column in &columns {
            if joined[column] != ACCEPT {
                cells.push((column, joined[column]));
            }
            joined[column] = 0;
        }
        let reduction = implied.map(|it| (REDUCE | it.0 as u32, it.1));
        CellRow { cells, accepts, reduction, template: None }
    }

    /// Adds a move to a column of the row at hand, and notes the column if it is new.
    #[inline(always)]
    fn join(&mut self, column: usize, more: Move, columns: &mut Vec<usize>) {
        let more = match more {
            Move::Step(state) => state as u32 + 1,
            Move::Shift(state) => PUSH | (state as u32 + 1),
            Move::ShiftReduce(reduction) => PUSH | REDUCE | reduction as u32,
            Move::Reduce(reduction) => REDUCE | reduction as u32,
            Move::Accept => ACCEPT,
        };
        let cell = &mut self.joined[column];
        if *cell == 0 {
            columns.push(column);
            *cell = more;
        } else {
            if !matches!(self.forks[..], [.., [one, other]] if one == more && other == *cell) {
                self.forks.push([more, *cell]);
            }
            *cell = FORK | (self.forks.len() as u32 - 1);
        }
    }

    /// Gives each nonterminal a default: the goto of most states, if most agree (Boyer and Moore's
    /// majority vote). No parser asks for a goto that is not there.
    fn imply_gotos(&mut self) {
        let first = self.moves.goto_column(0);
        let mut leaders = vec![0; self.moves.nonterminals];
        let mut leads = vec![0_usize; self.moves.nonterminals];
        let first_goto = |row: &CellRow<'_>| row.cells.partition_point(|cell| cell.0 < first);
        for row in &self.rows {
            for &(column, word) in &row.cells[first_goto(row)..] {
                let (leader, lead) = (&mut leaders[column - first], &mut leads[column - first]);
                (*leader, *lead) = match *lead {
                    0 => (word, 1),
                    _ if *leader == word => (word, *lead + 1),
                    _ => (*leader, *lead - 1),
                };
            }
        }
        for row in &mut self.rows {
            for &(column, word) in &row.cells.split_off(first_goto(row)) {
                if word != leaders[column - first] {
                    row.cells.push((column, word));
                }
            }
        }
        self.default_gotos = leaders;
    }

    /// Gives each row, the fullest first, the template that has most of its shifts. A template is
    /// kept if it saves more than it takes.
    fn imply_shifts(&mut self, budget: &mut Budget) -> Result<(), OverBudget> {
        let width = self.moves.goto_column(0);
        let mut order = (0..self.rows.len()).collect_vec();
        order.order_by_key(|&state| usize::MAX - self.rows[state].cells.len());
        // Each template, the states that use it, and the cells that it saves them.
        let mut templates: Vec<Vec<Word>> = Vec::new();
        let (mut users, mut savings, mut likeliest) = (Vec::new(), Vec::new(), 0);
        for &state in &order {
            let mut shifts = Vec::new();
            for &(column, word) in &self.rows[state].cells {
                if word >= PUSH && column < width {
                    shifts.push((column, word));
                }
            }
            let Some(mut fewest) = shifts.len().checked_sub(FEWEST_IMPLIED) else { continue };
            let mut best = None;
            for turn in 0..templates.len() {
                let template = (likeliest + turn) % templates.len();
                if let Some(strays) = strays(&shifts, &templates[template], fewest, budget)? {
                    (best, fewest) = (Some(template), strays);
                }
            }
            if fewest > MOST_STRAY_SHIFTS && templates.len() < MOST_TEMPLATES {
                let mut template = vec![0; width];
                for &(column, word) in &shifts {
                    template[column] = word;
                }
                (best, fewest) = (Some(templates.len()), 0);
                templates.push(template);
                users.push(Vec::new());
                savings.push(0);
            }
            if let Some(best) = best {
                users[best].push(state);
                savings[best] += shifts.len() - fewest;
                likeliest = best;
            }
        }
        for (number, &saved) in savings.iter().enumerate() {
            if 2 * saved > width {
                self.add_template(&templates[number], &users[number]);
            }
        }
        Ok(())
    }

    /// Takes the cells that a template supplies out of the rows of its users.
    fn add_template(&mut self, template: &[Word], users: &[usize]) {
        for &state in users {
            let (mut set, mut cells, row) = (self.empty_set(), Vec::new(), &mut self.rows[state]);
            for &(column, word) in &row.cells {
                if column < template.len() && template[column] == word {
                    set[column / 32] |= 1 << (column % 32);
                } else {
                    cells.push((column, word));
                }
            }
            (row.cells, row.template) = (cells, Some((self.templates.len(), set)));
        }
        self.templates.push(template.to_vec());
    }
}

/// How many of the shifts a template lacks, if they are fewer than `limit`.
fn strays(
    shifts: &[(usize, Word)],
    template: &[Word],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<usize>, OverBudget> {
    let (mut strays, mut at) = (0, 0);
    while at < shifts.len() && strays < limit {
        strays += (template[shifts[at].0] != shifts[at].1) as usize;
        at += 1;
    }
    budget.spend(1 + at / 4)?;
    Ok((strays < limit).then_some(strays))
}
