//! Folding token ends into the transitions.
//!
//! There is a row for each state, and a second for each state that can follow a token's first
//! symbol. Where a state has no edge, its cell leads where the start state would, to one of those
//! *first* rows: being in one says that a token began at this byte. If no rule ends in that state,
//! the token before is unsettled. Where no token can begin either, the cell is a *trap*. Rows are
//! sorted, so that comparing a row's number tells whether it is first and whether it ends a skip.
//!
//! This runs once and is in every program, so what it calls in several places is not inlined.
//!
//! # After a trap
//!
//! A lane that began inside a string takes its text for tokens, and the next string's text too.
//! So a trap on a symbol that begins no token leads to a row that stays until the likeliest string
//! or comment would end. After any other trap the lane just starts afresh.

use super::symbols::{self, FIRST_WIDE, OTHER_WIDE};
use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::{DEAD, NEIGHBORS, State, Tables};
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) enum Row {
    /// Before a token, or on the last byte of a trap. A block begins here, and so does each guess.
    Start,
    /// After a trap, inside what is guessed to be a string or comment.
    Lost,
    First(State),
    Later(State),
}

impl Row {
    fn key(self) -> usize {
        match self {
            Self::Start => 0,
            Self::Lost => 1,
            Self::First(state) => 2 + 2 * state,
            Self::Later(state) => 3 + 2 * state,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Group {
    First,
    FirstSkip,
    LaterSkip,
    Later,
}

/// The rows of a mode, in order.
pub(super) struct Rows<'a> {
    tables: &'a Tables<'a>,
    /// The class of each column. The two numbers after the classes are for continuation bytes and for no class.
    columns: [usize; 256],
    /// Where the start state goes on each class; dead if that depends on the byte before.
    starts: Vec<State>,
    /// The state that [`Row::Lost`] stands for.
    guess: State,
    /// The state that a token starts in, where nothing comes before it.
    start: State,
    rows: Vec<Row>,
    /// Each row's number, by its key.
    numbers: Vec<u16>,
}

impl<'a> Rows<'a> {
    /// The rows of `mode`, unless there are more than `most`.
    pub fn new(tables: &'a Tables<'a>, mode: usize, most: usize) -> Option<Self> {
        let column = |byte: u8| match byte.checked_sub(FIRST_WIDE).map(usize::from) {
            _ if byte < 0x80 || tables.wide_classes == 0 => tables.byte_class(byte),
            None => tables.classes,
            Some(_) if tables.wide_classes == 1 => tables.class_map.classes.get(0),
            Some(rank) if rank < tables.wide_classes && symbols::column(rank) != OTHER_WIDE => {
                tables.class_map.classes.get(rank)
            }
            Some(_) => tables.classes + 1,
        };
        let start = |class| {
            let target = |before| tables.next(tables.start_after(mode, before), class);
            if (1..NEIGHBORS).all(|before| target(before) == target(0)) { target(0) } else { DEAD }
        };
        let mut this = Self {
            tables,
            columns: core::array::from_fn(|byte| column(byte as u8)),
            starts: (0..tables.classes).map(start).collect(),
            guess: tables.guesses.get(mode),
            start: tables.start_after(mode, 0),
            rows: Vec::new(),
            numbers: vec![0; Self::most(tables)],
        };
        let rows = this.reach(most)?;
        for group in [Group::First, Group::FirstSkip, Group::LaterSkip, Group::Later] {
            for &row in &rows {
                if this.group(row) == group {
                    this.numbers[row.key()] = this.rows.len() as u16;
                    this.rows.push(row);
                }
            }
        }
        Some(this)
    }

    /// No mode has more rows than this.
    #[inline]
    pub fn most(tables: &Tables) -> usize {
        2 + 2 * tables.states
    }

    /// Finds the rows.
    fn reach(&self, most: usize) -> Option<Vec<Row>> {
        let mut seen = vec![false; self.numbers.len()];
        let (mut rows, mut done) = (vec![Row::Start, Row::Lost], 0);
        while let Some(&from) = rows.get(done) {
            for class in 0..self.tables.classes {
                let to = match from {
                    // Its later twin is there even if no edge leads to it: a character may go on.
                    Row::First(state) => Row::Later(state),
                    _ => self.target(from, class, true),
                };
                if to.key() > Row::Lost.key() && !core::mem::replace(&mut seen[to.key()], true) {
                    rows.push(to);
                }
            }
            done += 1;
            if rows.len() > most {
                return None;
            }
        }
        Some(rows)
    }

    pub fn all(&self) -> &[Row] {
        &self.rows
    }

    pub fn number(&self, row: Row) -> usize {
        self.numbers[row.key()].into()
    }

    /// The outcome of a token that ends in `row`. A conditional state has the first that a visible character gives it.
    #[inline(never)]
    pub fn outcome(&self, row: Row) -> u16 {
        let (Row::First(state) | Row::Later(state)) = row else { return outcome::UNSETTLED };
        let bytes =
            if self.tables.verdict(state) == outcome::CONDITIONAL { b' '..=0x7F } else { 0..=0 };
        let mut verdicts = bytes.map(|byte| self.tables.verdict_before(state, Some(byte)));
        verdicts.find(|&verdict| verdict < outcome::CONDITIONAL).unwrap_or(outcome::UNSETTLED)
    }

    /// The number of the first row of `group` or a later one.
    pub fn first_of(&self, group: Group) -> usize {
        self.rows.partition_point(|&row| self.group(row) < group)
    }

    #[inline(never)]
    fn group(&self, row: Row) -> Group {
        match (row, self.outcome(row)) {
            (Row::First(_), outcome::SKIP) => Group::FirstSkip,
            (Row::First(_), _) => Group::First,
            (_, outcome::SKIP) => Group::LaterSkip,
            _ => Group::Later,
        }
    }

    /// Writes each row's targets, as their numbers times `stride`, at the start of its part of the cells.
    pub fn fill(&self, stride: usize, parts: &mut dyn Iterator<Item = &mut [u16]>) {
        let offset = |row| (stride * self.number(row)) as u16;
        let mut by_class = Vec::new();
        for (&row, cells) in self.rows.iter().zip(parts) {
            let outcome = self.outcome(row);
            let (state, unmoved) = match row {
                Row::First(state) | Row::Later(state) => (state, Row::Later(state)),
                _ => (DEAD, row),
            };
            by_class.clear();
            by_class.extend(
                (0..self.tables.classes).map(|class| offset(self.target(row, class, true))),
            );
            by_class.extend([offset(unmoved), offset(Row::Start)]);
            cells.iter_mut().zip(self.columns).for_each(|(cell, class)| *cell = by_class[class]);
            if self.tables.verdict(state) == outcome::CONDITIONAL {
                for (byte, class) in
                    (0..=u8::MAX).zip(self.columns).filter(|column| column.1 < self.tables.classes)
                {
                    cells[usize::from(byte)] = offset(self.target(
                        row,
                        class,
                        self.tables.verdict_before(state, Some(byte)) == outcome,
                    ));
                }
            }
        }
    }

    /// Where `class` leads from `row`. `ends` says whether the row's token may end before it.
    #[inline(never)]
    fn target(&self, row: Row, class: usize, ends: bool) -> Row {
        let is_inside = self.tables.next(self.start, class) == DEAD
            && self.tables.next(self.guess, class) == self.guess;
        let trap = if is_inside && self.guess != DEAD { Row::Lost } else { Row::Start };
        let begin = if self.starts[class] == DEAD { trap } else { Row::First(self.starts[class]) };
        match row {
            Row::Start => begin,
            Row::Lost => match self.tables.next(self.guess, class) {
                DEAD => begin,
                state if state == self.guess || self.tables.verdict(state) == outcome::NONE => {
                    Row::Lost
                }
                _ => Row::Start,
            },
            Row::First(state) | Row::Later(state) => match self.tables.next(state, class) {
                DEAD if ends => begin,
                DEAD => trap,
                next => Row::Later(next),
            },
        }
    }
}
