//! Running the folded automaton over a block.
//!
//! Each step waits for the load before it, so the block is cut into lanes that are stepped in
//! turn. Every lane but the first guesses that a token begins with it. Each seam is then mended by
//! running on from the true row until the two runs are in the same row: from there they agree.

use super::collect::Column;
use super::table::{Cells, FIRST_WIDE, LaneTable, OTHER_WIDE, Scaled};
use crate::class_map::decode;
use crate::lexer::engine::Tables;
use crate::vector::ByteSet;

const LANES: usize = 8;
/// The bytes in a lane: off a power of two, so that the lanes do not share cache sets.
const WIDTH: usize = 1000;
/// The bytes in a block.
pub(super) const BLOCK: usize = LANES * WIDTH;

/// The first block of `text` as columns of the table: the text itself where that will do, else
/// a copy. If characters beyond ASCII differ in class, each one's leading byte names its class.
pub(super) fn symbols<'a>(
    tables: &Tables,
    text: &'a [u8],
    copy: &'a mut [u8; BLOCK],
) -> &'a [u8; BLOCK] {
    const NOT_LEADING: ByteSet = ByteSet { ranges: &[(FIRST_WIDE, 0xFF)], inverted: true };
    let block = &text[..text.len().min(BLOCK)];
    let plain = tables.wide_classes <= 1 || block.iter().fold(0, |all, byte| all | byte) < 0x80;
    if plain && let Some(block) = block.first_chunk() {
        return block;
    }
    copy[..block.len()].copy_from_slice(block);
    let mut at = if plain { BLOCK } else { 0 };
    while at < block.len() {
        if block[at] < FIRST_WIDE {
            at = NOT_LEADING.skip(block, at);
            continue;
        }
        let (code, len) = decode(text, at);
        copy[at] =
            (usize::from(FIRST_WIDE) + tables.class_map.rank(code)).min(OTHER_WIDE.into()) as u8;
        at += len;
    }
    copy
}

/// Records in `rows` the row after each of `symbols`.
pub(super) fn run(table: &LaneTable, symbols: &[u8; BLOCK], rows: &mut Column) {
    match &table.cells {
        Scaled::Small(cells) => run_scaled(cells, table.start, symbols, rows),
        Scaled::Large(cells) => run_scaled(cells, table.start, symbols, rows),
    }
}

#[inline(never)]
fn run_scaled<const SCALE: usize, const LEN: usize>(
    cells: &Cells<SCALE, LEN>,
    start: u16,
    symbols: &[u8; BLOCK],
    rows: &mut Column,
) {
    let mut lanes = [start; LANES];
    for step in 0..WIDTH {
        for (lane, row) in lanes.iter_mut().enumerate() {
            let at = lane * WIDTH + step;
            *row = cells.next(*row, symbols[at]);
            rows[at] = *row;
        }
    }
    let mut mended = 0;
    for seam in (WIDTH..BLOCK).step_by(WIDTH) {
        if mended < seam {
            mended = mend(cells, symbols, rows, seam);
        }
    }
}

/// Corrects the rows from `at`, and returns the offset of the first that was right.
#[inline(always)]
fn mend<const SCALE: usize, const LEN: usize>(
    cells: &Cells<SCALE, LEN>,
    symbols: &[u8; BLOCK],
    rows: &mut Column,
    mut at: usize,
) -> usize {
    let mut row = rows[at - 1];
    while at < BLOCK {
        row = cells.next(row, symbols[at]);
        if rows[at] == row {
            break;
        }
        rows[at] = row;
        at += 1;
        // A long seam is mostly a comment or string: there no step need wait for the one before.
        while at < BLOCK && rows[at] != row && cells.next(row, symbols[at]) == row {
            rows[at] = row;
            at += 1;
        }
    }
    at
}
