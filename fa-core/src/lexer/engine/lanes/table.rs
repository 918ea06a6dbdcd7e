//! The table that the lanes step through, made from the compact one when long texts need it.
//!
//! Its rows are those of `rows`, and its columns are bytes, as `symbols` describes them.

use super::gaps::{Draft, Gaps};
use super::rows::{Group, Row, Rows};
use super::symbols::WideColumns;
use crate::lexer::engine::outcome;
use crate::lexer::engine::tables::Tables;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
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

    fn new(rows: &Rows) -> (Self, Gaps) {
        let mut cells = vec![0; LEN];
        rows.fill(Self::STRIDE, &mut cells.chunks_mut(Self::STRIDE * SCALE));
        let offset = |number| (Self::STRIDE * number) as u16;
        let (start, first_end) =
            (offset(rows.number(Row::Start)), offset(rows.first_of(Group::LaterSkip)));
        let mut draft = Draft {
            cells: &mut cells,
            step: SCALE,
            start,
            lost: offset(rows.number(Row::Lost)),
            first_end,
        };
        let gaps = rows
            .columns_in_line()
            .map(|in_line| draft.add_gaps((0..rows.all().len()).map(offset), &in_line));
        (Self(cells.try_into().expect("it has that length")), gaps.unwrap_or_default())
    }
}

type Small = ScaledCells<4, { (4 << 16) + 256 }>;
type Large = ScaledCells<32, { (32 << 16) + 256 }>;

/// The smaller scale fits an addressing mode; the larger holds more rows.
pub(super) enum Scaled {
    Small(Small),
    Large(Large),
}

/// The table of one mode.
pub(super) struct LaneTable {
    pub cells: Scaled,
    /// The outcome of each row, by its offset shifted right by `shift`. The length is a multiple of 64.
    pub outcomes: Vec<u16>,
    pub shift: u32,
    pub gaps: Gaps,
    pub start: u16,
    /// The first rows are those below this.
    pub first_end: u16,
    /// The rows that end a skip.
    pub skips: core::ops::Range<u16>,
}

impl LaneTable {
    fn new(tables: &Tables, mode: usize) -> Option<Self> {
        let rows = Rows::new(tables, mode, Large::MOST_ROWS)?;
        let (cells, gaps, stride) = if rows.all().len() <= Small::MOST_ROWS {
            let (cells, gaps) = Small::new(&rows);
            (Scaled::Small(cells), gaps, Small::STRIDE)
        } else {
            let (cells, gaps) = Large::new(&rows);
            (Scaled::Large(cells), gaps, Large::STRIDE)
        };
        let shift = stride.ilog2();
        let mut outcomes =
            vec![outcome::UNSETTLED; ((rows.all().len() * stride) >> shift).next_multiple_of(64)];
        for (number, &row) in rows.all().iter().enumerate() {
            outcomes[(number * stride) >> shift] = rows.outcome(row);
        }
        let from = |group| (stride * rows.first_of(group)) as u16;
        Some(Self {
            cells,
            outcomes,
            shift,
            gaps,
            start: (stride * rows.number(Row::Start)) as u16,
            first_end: from(Group::LaterSkip),
            skips: from(Group::FirstSkip)..from(Group::Later),
        })
    }
}

/// The lanes' tables of a lexer, made on first use and shared by all threads.
#[derive(Default)]
pub struct LaneTables {
    modes: OnceLock<Box<[OnceLock<Option<LaneTable>>]>>,
    wide: OnceLock<WideColumns>,
    /// How many bytes of long texts have been met before any table was made.
    wanted: AtomicUsize,
}

impl LaneTables {
    /// None made yet.
    pub const fn new() -> Self {
        Self { modes: OnceLock::new(), wide: OnceLock::new(), wanted: AtomicUsize::new(0) }
    }

    /// Notes a text of `len` bytes, and says whether those so far would have paid for making a table.
    pub(super) fn have_paid(&self, tables: &Tables, len: usize) -> bool {
        /// Direct code reads about this many bytes in the time that it takes to make a row.
        const BYTES_PER_ROW: usize = 256;
        self.modes.get().is_some()
            || self.wanted.fetch_add(len, Ordering::Relaxed).saturating_add(len)
                >= BYTES_PER_ROW * tables.states
    }

    /// The table of a mode, unless it has too many states.
    pub(super) fn get(&self, tables: &Tables, mode: u8) -> Option<&LaneTable> {
        let modes = self.modes.get_or_init(|| (0..tables.modes).map(|_| OnceLock::new()).collect());
        modes[usize::from(mode)].get_or_init(|| LaneTable::new(tables, mode.into())).as_ref()
    }

    /// The columns of characters beyond ASCII, if they differ.
    pub(super) fn wide(&self, tables: &Tables) -> Option<&WideColumns> {
        (tables.wide_classes > 1)
            .then(|| self.wide.get_or_init(|| WideColumns::new(&tables.class_map)))
    }
}
