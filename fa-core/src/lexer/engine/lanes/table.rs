//! The table that the lanes step through, made from the compact one when long texts need it.
//!
//! Its rows are those of `rows`, and its columns are bytes, as `symbols` describes them.

use super::collect::{self, Legend};
use super::queue::Queue;
use super::rows::{Group, Row, Rows};
use super::step;
use super::symbols::WideColumns;
use super::trace::Trace;
use super::x86::{Shuffles, Squeezer};
use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::Tables;
use alloc::boxed::Box;
use alloc::vec;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::OnceLock;

/// The targets of rows, which are named by their offsets.
pub(super) trait Cells {
    /// The target of the row at `offset`, which is below 2¹⁶.
    fn next(&self, offset: usize, byte: u8) -> usize;
}

/// Cells whose rows are at `offset * SCALE`. No offset and byte can index past the end, so a step
/// needs no check; the pages that no row uses are never touched.
pub(super) struct ScaledCells<const SCALE: usize, const LEN: usize>(Box<[u16; LEN]>);

impl<const SCALE: usize, const LEN: usize> Cells for ScaledCells<SCALE, LEN> {
    #[inline(always)]
    fn next(&self, offset: usize, byte: u8) -> usize {
        self.0[usize::from(byte)..][offset * SCALE].into()
    }
}

impl<const SCALE: usize, const LEN: usize> ScaledCells<SCALE, LEN> {
    /// From one row's offset to the next. It is off a power of two, to spread rows over the cache.
    const STRIDE: usize = 256 / SCALE + 1;
    const MOST_ROWS: usize = u16::MAX as usize / Self::STRIDE;

    fn new(rows: &Rows) -> Self {
        let mut cells = vec![0; LEN];
        rows.fill(Self::STRIDE, &mut cells.chunks_mut(Self::STRIDE * SCALE));
        Self(cells.try_into().expect("it has that length"))
    }
}

type Small = ScaledCells<4, { (4 << 16) + 256 }>;
type Large = ScaledCells<32, { (32 << 16) + 256 }>;

/// The smaller scale fits an addressing mode; the larger holds more rows.
pub(super) enum Scaled {
    Small(Small),
    Large(Large),
}

/// The table of one mode, for one of the two ways to step.
pub(super) enum LaneTable {
    Loads(Loads),
    Shuffles(Shuffles),
}

/// A table that any processor can step through, with a load for each symbol.
pub(super) struct Loads {
    pub cells: Scaled,
    pub start: u16,
    legend: Legend,
    squeezer: Option<Squeezer>,
}

/// Which ways to step a lexer may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// Shuffles where the processor and the rules allow them, and else loads.
    Fastest,
    /// Loads, so that tests reach them on any processor.
    Loads,
}

impl LaneTable {
    fn new(tables: &Tables, mode: usize, stepping: Option<Stepping>) -> Option<Self> {
        match Shuffles::new(tables.shuffles(mode)).filter(|_| stepping != Some(Stepping::Loads)) {
            Some(shuffles) => Some(Self::Shuffles(shuffles)),
            None => Some(Self::Loads(Loads::new(&Rows::new(tables, mode, Large::MOST_ROWS)?))),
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
            Self::Loads(table) => step::run(table, symbols, ahead, trace),
            Self::Shuffles(table) => table.step(symbols, ahead, trace),
        }
    }

    /// Lists the next tokens of the trace that [`Self::step`] left.
    pub fn list(&self, trace: &mut Trace, queue: &mut Queue) {
        match self {
            Self::Loads(table) => {
                collect::list(table.squeezer.as_ref(), &table.legend, trace, queue)
            }
            Self::Shuffles(table) => table.list(trace, queue),
        }
    }
}

impl Loads {
    fn new(rows: &Rows) -> Self {
        let (cells, stride) = if rows.all().len() <= Small::MOST_ROWS {
            (Scaled::Small(Small::new(rows)), Small::STRIDE)
        } else {
            (Scaled::Large(Large::new(rows)), Large::STRIDE)
        };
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
            squeezer: Squeezer::available().next(),
        }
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
    pub(super) fn get(&self, tables: &Tables, mode: u8) -> Option<&LaneTable> {
        let modes = self.modes.get_or_init(|| (0..tables.modes).map(|_| OnceLock::new()).collect());
        modes[usize::from(mode)]
            .get_or_init(|| LaneTable::new(tables, mode.into(), self.insisted))
            .as_ref()
    }

    /// The columns of characters beyond ASCII, if they differ.
    pub(super) fn wide(&self, tables: &Tables) -> Option<&WideColumns> {
        (tables.wide_classes > 1)
            .then(|| self.wide.get_or_init(|| WideColumns::new(&tables.class_map)))
    }
}
