//! The table that the lanes step through, made from the compact one when long texts need it.
//!
//! Its rows are those of `rows`, and its columns are bytes, as `symbols` describes them.

use super::cells::{Large, Small};
use super::collect::{self, Legend};
use super::queue::Queue;
use super::rows::{Group, Row, Rows};
use super::step::{self, Steps};
use super::symbols::WideColumns;
use super::trace::Trace;
use super::x86::{InstructionSet, Shuffles};
use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::Tables;
use alloc::boxed::Box;
use alloc::vec;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::OnceLock;

/// The table of one mode, for one of the two ways to step.
pub(super) enum LaneTable {
    Loads(Loads),
    Shuffles(Shuffles),
}

/// A table that any processor can step through, with a load for each symbol.
pub(super) struct Loads {
    cells: Box<dyn Steps>,
    start: u16,
    legend: Legend,
    set: Option<InstructionSet>,
}

/// Which ways to step a lexer may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// Shuffles where the processor and the rules allow them, and else loads.
    Fastest,
    /// Loads, so that tests reach them on any processor.
    Loads,
}

/// Makes the cells of a mode's rows.
type MakeCells = fn(&Rows) -> Box<dyn Steps>;

fn small_cells(rows: &Rows) -> Box<dyn Steps> {
    Box::new(Small::new(rows))
}

fn fitting_cells(rows: &Rows) -> Box<dyn Steps> {
    if rows.all().len() <= Small::MOST_ROWS {
        small_cells(rows)
    } else {
        Box::new(Large::new(rows))
    }
}

impl LaneTable {
    fn new(
        tables: &Tables,
        mode: usize,
        stepping: Option<Stepping>,
        make: MakeCells,
    ) -> Option<Self> {
        match Shuffles::new(tables.shuffles(mode)).filter(|_| stepping != Some(Stepping::Loads)) {
            Some(shuffles) => Some(Self::Shuffles(shuffles)),
            None => {
                Some(Self::Loads(Loads::new(&Rows::new(tables, mode, Large::MOST_ROWS)?, make)))
            }
        }
    }

    /// The most symbols that it steps over at once.
    pub fn block(&self) -> usize {
        match self {
            Self::Loads(_) => step::BLOCK,
            Self::Shuffles(_) => Shuffles::BLOCK,
        }
    }

    /// Steps over all or most of `symbols`, which are at most a block. `ahead` is the text after them.
    pub fn step(&self, symbols: &[u8], ahead: &[u8], trace: &mut Trace) {
        match self {
            Self::Loads(table) => table.step(symbols, ahead, trace),
            Self::Shuffles(table) => table.step(symbols, ahead, trace),
        }
    }

    /// Lists the next tokens of the trace that [`Self::step`] left.
    pub fn list(&self, trace: &mut Trace, queue: &mut Queue) {
        match self {
            Self::Loads(table) => collect::list(table.set.as_ref(), &table.legend, trace, queue),
            Self::Shuffles(table) => table.list(trace, queue),
        }
    }
}

impl Loads {
    fn new(rows: &Rows, make: MakeCells) -> Self {
        let cells = make(rows);
        let stride = cells.stride();
        let shift = stride.ilog2();
        let mut outcomes = vec![
            outcome::UNSETTLED;
            ((rows.all().len() * stride) >> shift).next_power_of_two().max(64)
        ];
        for (number, &row) in rows.all().iter().enumerate() {
            outcomes[(number * stride) >> shift] = rows.outcome(row);
        }
        let from = |group| (stride * rows.first_of(group)) as u16;
        let skips = from(Group::FirstSkip)..from(Group::Later);
        Self {
            cells,
            start: (stride * rows.number(Row::Start)) as u16,
            legend: Legend { first_end: from(Group::LaterSkip), skips, outcomes, shift },
            set: InstructionSet::available().next(),
        }
    }

    fn step(&self, symbols: &[u8], ahead: &[u8], trace: &mut Trace) {
        trace.start(symbols.len());
        let (rows, padding) = trace.rows_for(symbols.len()).split_at_mut(symbols.len());
        // No token begins in the padding.
        padding[..Trace::PADDING].fill(self.start);
        self.cells.run(self.start, symbols, ahead, rows);
    }
}

/// The lanes' tables of a lexer, made on first use and shared by all threads.
#[derive(Default)]
pub struct LaneTables {
    modes: OnceLock<Box<[OnceLock<Option<LaneTable>>]>>,
    wide: OnceLock<WideColumns>,
    /// How many bytes of long texts have been met before any table was made.
    wanted: AtomicUsize,
    /// For tests: the way to step, which is then kept to however badly it serves.
    pub(super) insisted: Option<Stepping>,
}

impl LaneTables {
    /// None made yet.
    pub const fn new() -> Self {
        Self {
            modes: OnceLock::new(),
            wide: OnceLock::new(),
            wanted: AtomicUsize::new(0),
            insisted: None,
        }
    }

    /// None made yet, for lanes that step in this way and never rest.
    pub fn insisting_on(stepping: Stepping) -> Self {
        Self { insisted: Some(stepping), ..Self::new() }
    }

    /// Notes a text of `len` bytes, and says whether those so far would have paid for making a table.
    pub(super) fn have_paid(&self, tables: &Tables, mode: u8, len: usize) -> bool {
        /// Direct code reads about this many bytes in the time that it takes to make a row.
        const BYTES_PER_ROW: usize = 256;
        let is_free = Shuffles::is_available() && !tables.shuffles(mode.into()).is_empty();
        is_free
            || self.modes.get().is_some()
            || self.wanted.fetch_add(len, Ordering::Relaxed).saturating_add(len)
                >= BYTES_PER_ROW * tables.states
    }

    /// The table of a mode, unless it has too many states.
    #[inline(always)]
    pub(super) fn get(&self, tables: &Tables, mode: u8) -> Option<&LaneTable> {
        // Chosen where the tables are a constant, so that most programs hold no code for large cells.
        let is_small = Rows::most(tables) <= Small::MOST_ROWS;
        self.get_or_make(tables, mode, if is_small { small_cells } else { fitting_cells })
    }

    fn get_or_make(&self, tables: &Tables, mode: u8, make: MakeCells) -> Option<&LaneTable> {
        let modes = self.modes.get_or_init(|| (0..tables.modes).map(|_| OnceLock::new()).collect());
        modes[usize::from(mode)]
            .get_or_init(|| LaneTable::new(tables, mode.into(), self.insisted, make))
            .as_ref()
    }

    /// The table of a mode, if it has been made.
    pub(super) fn made(&self, mode: u8) -> Option<&LaneTable> {
        self.modes.get()?.get(usize::from(mode))?.get()?.as_ref()
    }

    /// The columns of characters beyond ASCII, if they differ.
    pub(super) fn wide(&self, tables: &Tables) -> Option<&WideColumns> {
        (tables.wide_classes > 1)
            .then(|| self.wide.get_or_init(|| WideColumns::new(&tables.class_map)))
    }
}
