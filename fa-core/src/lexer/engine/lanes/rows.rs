//! Folding token ends into the transitions.
//!
//! There is a row for each state, and a second for each state that can follow a token's first
//! symbol. Where a state has no edge but ends a token, its cell leads where the start state would,
//! to one of those *first* rows: being in one says that a token began at this byte. Any other dead
//! end is a *trap*. Rows are sorted, so that comparing a row's number tells whether it is first
//! and whether it ends a skip.
//!
//! # After a trap
//!
//! A lane that began inside a string takes its text for tokens, and the next string's text too.
//! So a trap on a symbol that only strings and comments can hold leads to a row that stays until
//! such a token would end. After any other trap the lane just starts afresh.

use super::symbols::{self, FIRST_WIDE, OTHER_WIDE};
use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::{DEAD, NEIGHBORS, State, Tables};
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) enum Row {
    /// Before a token, or on the last byte of a trap. Every lane begins here.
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
    /// For each class, whether it occurs outside strings and comments.
    ordinary: Vec<bool>,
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
            guess: DEAD,
            ordinary: vec![false; tables.classes],
            rows: Vec::new(),
            numbers: vec![0; 2 + 2 * tables.states],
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

    /// Finds the rows, and on the way the ordinary classes and the state to guess.
    fn reach(&mut self, most: usize) -> Option<Vec<Row>> {
        /// A state with edges on more ASCII characters than this is inside a string or comment.
        const WIDE: usize = 80;
        let tables = self.tables;
        let mut widths = vec![0; tables.classes];
        self.columns[..0x80].iter().for_each(|&class| widths[class] += 1);
        let width = |state, wanted: &dyn Fn(State) -> bool| {
            (0..tables.classes)
                .map(|class| widths[class] * usize::from(wanted(tables.next(state, class))))
                .sum::<usize>()
        };

        let mut seen = vec![false; self.numbers.len()];
        let mut rows = vec![Row::Start, Row::Lost];
        let mut add = |row: Row, state: State, rows: &mut Vec<Row>| {
            let new = state != DEAD && !core::mem::replace(&mut seen[row.key()], true);
            rows.extend(new.then_some(row));
            new
        };
        // All that lies outside strings and comments is walked first.
        let (mut outside, mut inside) = (Vec::new(), Vec::new());
        for (class, &state) in self.starts.iter().enumerate() {
            self.ordinary[class] = state != DEAD;
            add(Row::First(state), state, &mut rows);
            outside.extend(add(Row::Later(state), state, &mut rows).then_some(state));
        }
        let mut best = (false, WIDE);
        while let Some((state, is_outside)) =
            outside.pop().map(|state| (state, true)).or_else(|| Some((inside.pop()?, false)))
        {
            let is_wide = width(state, &|to| to != DEAD) > WIDE;
            let looped = if is_wide { width(state, &|to| to == state) } else { 0 };
            // A wrong guess ends soon in a state that a line break ends.
            let score =
                (looped > WIDE && tables.next(state, tables.byte_class(b'\n')) == DEAD, looped);
            if score > best {
                (best, self.guess) = (score, state);
            }
            for class in 0..tables.classes {
                let to = tables.next(state, class);
                self.ordinary[class] |= is_outside && !is_wide && to != DEAD;
                if add(Row::Later(to), to, &mut rows) {
                    if is_outside && !is_wide { &mut outside } else { &mut inside }.push(to);
                }
            }
            if rows.len() > most {
                return None;
            }
        }
        Some(rows)
    }

    pub fn all(&self) -> &[Row] {
        &self.rows
    }

    /// A column for each class that a line can hold; none if the lexer reads bytes, where all
    /// columns are taken, or if some class has no column.
    pub fn columns_in_line(&self) -> Option<Vec<u8>> {
        let last_rank = self.tables.wide_classes.checked_sub(1)?;
        let columns = (0..0x80)
            .filter(|byte| !b"\r\n".contains(byte))
            .chain((0..=last_rank).map(symbols::column));
        (symbols::column(last_rank) != OTHER_WIDE).then(|| columns.collect())
    }

    pub fn number(&self, row: Row) -> usize {
        self.numbers[row.key()].into()
    }

    /// The outcome of a token that ends in `row`. A conditional state has the first that a visible character gives it.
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
                (0..self.tables.classes)
                    .map(|class| offset(self.target(row, class, outcome != outcome::UNSETTLED))),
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
    #[inline]
    fn target(&self, row: Row, class: usize, ends: bool) -> Row {
        let trap = if self.ordinary[class] { Row::Start } else { Row::Lost };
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
