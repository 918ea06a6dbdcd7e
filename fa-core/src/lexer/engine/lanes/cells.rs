//! The cells that a step by loads reads: for each row and symbol, the next row.
//!
//! A row is named by its *offset*, which fits 16 bits.

use super::rows::Rows;
use super::x86;
use alloc::boxed::Box;
use alloc::vec;

/// Cells whose rows are at `offset * SCALE`. No offset and symbol can index past the end, so a step
/// needs no check; the pages that no row uses are never touched.
pub(super) struct Cells<const SCALE: usize, const LEN: usize>(Box<[u16; LEN]>);

/// Its scale fits an addressing mode.
pub(super) type Small = Cells<4, { (4 << 16) + 256 }>;
/// It holds more rows.
pub(super) type Large = Cells<32, { (32 << 16) + 256 }>;

impl<const SCALE: usize, const LEN: usize> Cells<SCALE, LEN> {
    /// From one row's offset to the next. It is off a power of two, to spread rows over the cache.
    pub const STRIDE: usize = 256 / SCALE + 1;
    pub const MOST_ROWS: usize = u16::MAX as usize / Self::STRIDE;

    pub fn new(rows: &Rows) -> Self {
        let mut cells = vec![0; LEN];
        rows.fill(Self::STRIDE, &mut cells.chunks_mut(Self::STRIDE * SCALE));
        Self(cells.try_into().expect("it has that length"))
    }

    /// Cells of `count` rows, where `target` gives the number of the row after each row and symbol.
    #[cfg(test)]
    pub fn from_fn(count: usize, target: impl Fn(usize, u8) -> usize) -> Self {
        let mut cells = vec![0; LEN];
        for (row, cells) in cells.chunks_mut(Self::STRIDE * SCALE).take(count).enumerate() {
            for (symbol, cell) in (0..=u8::MAX).zip(cells) {
                *cell = (Self::STRIDE * target(row, symbol)) as u16;
            }
        }
        Self(cells.try_into().expect("it has that length"))
    }

    /// The row after `symbol` from the one at `offset`.
    #[inline(always)]
    pub fn next(&self, offset: usize, symbol: u8) -> usize {
        x86::column(&self.0, symbol)[offset * SCALE].into()
    }
}
