//! The table that the lanes step through, made from the compact one when a long text first needs it.
//!
//! It has a row for each state, and a second for each state that can follow a token's first
//! symbol. Where a state has no edge but ends a token, its cell leads where the start state would,
//! to one of those *first* rows: being in one says that a token began at this byte. Any other dead
//! end is a *trap*, which leads to the *lost* row. Rows are sorted, so that comparing a row's
//! number tells whether it is first and whether it ends a skip.
//!
//! Columns are bytes. In UTF-8, continuation bytes change nothing, and a leading byte stands for
//! its character's class: see `step::symbols`.

use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::{DEAD, NEIGHBORS, State, Tables};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use std::sync::OnceLock;

/// The first column for a class of characters beyond ASCII.
pub(super) const FIRST_WIDE: u8 = 0xC0;
/// The column for all classes that have none of their own.
pub(super) const OTHER_WIDE: u8 = 0xFF;

/// The outcome of each row, by its offset shifted right by [`LaneTable::shift`].
pub(super) type Outcomes = [u16; 1 << 13];

/// Cells whose rows are at `offset * SCALE`. No offset and byte can index past the end, so a step
/// needs no check; the pages that no row uses are never touched.
pub(super) struct Cells<const SCALE: usize, const LEN: usize>(Box<[u16; LEN]>);

impl<const SCALE: usize, const LEN: usize> Cells<SCALE, LEN> {
    /// From one row's offset to the next. It is off a power of two, to spread rows over the cache.
    const STRIDE: usize = 256 / SCALE + 1;

    #[inline(always)]
    pub fn next(&self, offset: u16, byte: u8) -> u16 {
        self.0[usize::from(byte)..][usize::from(offset) * SCALE]
    }

    fn new(rows: &Rows) -> Self {
        let mut cells = vec![0; LEN];
        for (row, cells) in rows.rows.iter().zip(cells.chunks_mut(Self::STRIDE * SCALE)) {
            rows.fill(*row, Self::STRIDE, &mut cells[..256]);
        }
        Self(cells.try_into().expect("it has that length"))
    }
}

type Small = Cells<4, { (4 << 16) + 256 }>;
type Large = Cells<32, { (32 << 16) + 256 }>;

/// The smaller scale fits an addressing mode; the larger holds more rows.
pub(super) enum Scaled {
    Small(Small),
    Large(Large),
}

/// The table of one mode. Rows are named by their offsets.
pub(super) struct LaneTable {
    pub cells: Scaled,
    pub outcomes: Arc<Outcomes>,
    pub shift: u32,
    pub start: u16,
    /// The first rows are those below this.
    pub first_end: u16,
    /// The rows that end a skip.
    pub skips: core::ops::Range<u16>,
}

/// The lanes' table for each mode of a lexer, made on first use and shared by all threads.
#[derive(Default)]
pub struct LaneTables(OnceLock<Box<[OnceLock<Option<LaneTable>>]>>);

impl LaneTables {
    /// None made yet.
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The table of a mode, unless it has too many states.
    pub(super) fn get(&self, tables: &Tables, mode: u8) -> Option<&LaneTable> {
        let modes = self.0.get_or_init(|| (0..tables.modes).map(|_| OnceLock::new()).collect());
        modes[usize::from(mode)].get_or_init(|| LaneTable::new(tables, mode.into())).as_ref()
    }
}

impl LaneTable {
    fn new(tables: &Tables, mode: usize) -> Option<Self> {
        let fits = |rows: usize, stride: usize| rows * stride <= u16::MAX.into();
        let rows = Rows::new(tables, mode, |rows| fits(rows, Large::STRIDE))?;
        let (cells, stride) = if fits(rows.rows.len(), Small::STRIDE) {
            (Scaled::Small(Small::new(&rows)), Small::STRIDE)
        } else {
            (Scaled::Large(Large::new(&rows)), Large::STRIDE)
        };
        let shift = stride.ilog2();
        let mut outcomes = vec![outcome::UNSETTLED; size_of::<Outcomes>() / 2];
        for (number, &row) in rows.rows.iter().enumerate() {
            outcomes[(number * stride) >> shift] = rows.outcome(row);
        }
        let from =
            |group| (stride * rows.rows.partition_point(|&row| rows.group(row) < group)) as u16;
        Some(Self {
            cells,
            outcomes: Arc::<[u16]>::from(outcomes).try_into().ok()?,
            shift,
            start: (stride * rows.number(Row::Start)) as u16,
            first_end: from(Group::LaterSkip),
            skips: from(Group::FirstSkip)..from(Group::Later),
        })
    }
}

#[derive(Clone, Copy)]
enum Row {
    /// Before a token. Every lane begins here.
    Start,
    /// After a trap, inside what is guessed to be a long token.
    Lost,
    /// On the last byte of that.
    Found,
    First(State),
    Later(State),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    First,
    FirstSkip,
    LaterSkip,
    Later,
}

/// The rows of a mode, in order.
struct Rows<'a> {
    tables: &'a Tables<'a>,
    /// The class of each column, if it has one.
    columns: [Option<usize>; 256],
    /// Where the start state goes on each class; dead if that depends on the byte before.
    starts: Vec<State>,
    guess: State,
    rows: Vec<Row>,
    /// Each row's number, by [`Self::key`].
    numbers: Vec<u16>,
}

impl<'a> Rows<'a> {
    fn new(tables: &'a Tables<'a>, mode: usize, fits: impl Fn(usize) -> bool) -> Option<Self> {
        let column = |byte: u8| match byte.checked_sub(FIRST_WIDE).map(usize::from) {
            _ if byte < 0x80 || tables.wide_classes == 0 => Some(tables.byte_class(byte)),
            Some(_) if tables.wide_classes == 1 => Some(tables.class_map.classes.get(0)),
            Some(rank) if rank < tables.wide_classes && byte != OTHER_WIDE => {
                Some(tables.class_map.classes.get(rank))
            }
            _ => None,
        };
        let start = |class| {
            let targets: [_; NEIGHBORS] =
                core::array::from_fn(|before| tables.next(tables.start_after(mode, before), class));
            if targets == [targets[0]; NEIGHBORS] { targets[0] } else { DEAD }
        };
        let mut this = Self {
            tables,
            columns: core::array::from_fn(|byte| column(byte as u8)),
            starts: (0..tables.classes).map(start).collect(),
            guess: tables.guesses.get(mode),
            rows: vec![Row::Start, Row::Lost, Row::Found],
            numbers: vec![0; 3 + 2 * tables.states],
        };
        let mut rows = core::mem::take(&mut this.rows);
        let mut seen = vec![false; this.numbers.len()];
        let mut add = |rows: &mut Vec<Row>, row: fn(State) -> Row, state| {
            if state != DEAD && !core::mem::replace(&mut seen[Self::key(row(state))], true) {
                rows.push(row(state));
            }
        };
        this.starts.iter().for_each(|&state| add(&mut rows, Row::First, state));
        let mut done = 0;
        while let Some(&row) = rows.get(done).filter(|_| fits(rows.len())) {
            if let Row::First(state) | Row::Later(state) = row {
                add(&mut rows, Row::Later, state);
                (0..tables.classes)
                    .for_each(|class| add(&mut rows, Row::Later, tables.next(state, class)));
            }
            done += 1;
        }
        for group in [Group::First, Group::FirstSkip, Group::LaterSkip, Group::Later] {
            let members: Vec<_> =
                rows.iter().copied().filter(|&row| this.group(row) == group).collect();
            for row in members {
                this.numbers[Self::key(row)] = this.rows.len() as u16;
                this.rows.push(row);
            }
        }
        fits(rows.len()).then_some(this)
    }

    fn key(row: Row) -> usize {
        match row {
            Row::Start => 0,
            Row::Lost => 1,
            Row::Found => 2,
            Row::First(state) => 3 + 2 * state,
            Row::Later(state) => 4 + 2 * state,
        }
    }

    fn number(&self, row: Row) -> usize {
        self.numbers[Self::key(row)].into()
    }

    /// The outcome of a token that ends in `row`. A conditional state has the one that a space gives it, or else its first.
    fn outcome(&self, row: Row) -> u16 {
        let (Row::First(state) | Row::Later(state)) = row else { return outcome::UNSETTLED };
        let bytes =
            if self.tables.verdict(state) == outcome::CONDITIONAL { b' '..=0x7F } else { 0..=0 };
        let mut verdicts = bytes.map(|byte| self.tables.verdict_before(state, Some(byte)));
        verdicts.find(|&verdict| verdict < outcome::CONDITIONAL).unwrap_or(outcome::UNSETTLED)
    }

    fn group(&self, row: Row) -> Group {
        match (row, self.outcome(row)) {
            (Row::First(_), outcome::SKIP) => Group::FirstSkip,
            (Row::First(_), _) => Group::First,
            (_, outcome::SKIP) => Group::LaterSkip,
            _ => Group::Later,
        }
    }

    fn fill(&self, row: Row, stride: usize, cells: &mut [u16]) {
        let outcome = self.outcome(row);
        for (byte, cell) in (0..=u8::MAX).zip(cells) {
            *cell = (stride * self.number(self.target(row, outcome, byte))) as u16;
        }
    }

    fn target(&self, row: Row, outcome: u16, byte: u8) -> Row {
        let Some(class) = self.columns[usize::from(byte)] else {
            return match row {
                _ if byte >= FIRST_WIDE => Row::Lost,
                Row::First(state) => Row::Later(state),
                row => row,
            };
        };
        let begin = match self.starts[class] {
            DEAD => Row::Lost,
            state => Row::First(state),
        };
        match row {
            Row::Start | Row::Found => begin,
            Row::Lost => match self.tables.next(self.guess, class) {
                DEAD => begin,
                state if state == self.guess || self.tables.verdict(state) == outcome::NONE => {
                    Row::Lost
                }
                _ => Row::Found,
            },
            Row::First(state) | Row::Later(state) => match self.tables.next(state, class) {
                DEAD if self.tables.verdict_before(state, Some(byte)) == outcome => begin,
                DEAD => Row::Lost,
                next => Row::Later(next),
            },
        }
    }
}
