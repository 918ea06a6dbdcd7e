//! Running the folded automaton over a block, with a load for each symbol.
//!
//! Each step waits for the load before it, so the block is cut into lanes that are stepped in
//! turn. Every lane but the first guesses that a token begins with it. Each seam is then mended by
//! running on from the true row until the two runs are in the same row: from there they agree.

use super::table::{Cells, Loads, Scaled};
use super::trace::Trace;
use crate::vector::prefetch;

/// The lanes of a full block.
const LANES: usize = 8;
/// The bytes in each: off a power of two, so that the lanes do not share cache sets.
const WIDTH: usize = 3880;
/// The bytes in a full block.
pub(super) const BLOCK: usize = LANES * WIDTH;

/// The lanes of a shorter block. Their offsets are not constants, so each takes more registers.
const FEW_LANES: usize = 4;

/// Records the row after each of `symbols`, which are at most a block. `ahead` is the text after them.
pub(super) fn run(table: &Loads, symbols: &[u8], ahead: &[u8], trace: &mut Trace) {
    trace.start(symbols.len());
    let (rows, padding) = trace.rows_for(symbols.len()).split_at_mut(symbols.len());
    // No token begins in the padding.
    padding[..Trace::PADDING].fill(table.start);
    match &table.cells {
        Scaled::Small(cells) => run_scaled(cells, table.start.into(), symbols, ahead, rows),
        Scaled::Large(cells) => run_scaled(cells, table.start.into(), symbols, ahead, rows),
    }
}

#[inline(never)]
fn run_scaled(cells: &impl Cells, start: usize, symbols: &[u8], ahead: &[u8], rows: &mut [u16]) {
    let (lanes, width) = if symbols.len() == BLOCK {
        step::<LANES>(cells, start, symbols, ahead, rows, WIDTH);
        (LANES, WIDTH)
    } else {
        let width = (symbols.len() / FEW_LANES) & !1;
        step::<FEW_LANES>(cells, start, symbols, ahead, rows, width);
        // The bytes that are left over are a seam that never agrees.
        rows[FEW_LANES * width..].fill(u16::MAX);
        (FEW_LANES + 1, width)
    };
    let mut mended = 0;
    for seam in (1..lanes).map(|lane| lane * width) {
        if mended < seam {
            mended = mend(cells, symbols, rows, seam);
        }
    }
}

/// Steps `N` lanes of an even `width`, two bytes of each in turn.
#[inline(always)]
fn step<const N: usize>(
    cells: &impl Cells,
    start: usize,
    symbols: &[u8],
    ahead: &[u8],
    rows: &mut [u16],
    width: usize,
) {
    let pairs = width / 2;
    let (symbols, mut rest) = (&symbols[..N * width], &mut rows[..N * width]);
    let symbols: [_; N] =
        core::array::from_fn(|lane| &symbols[lane * width..].as_chunks::<2>().0[..pairs]);
    let rows: [_; N] = core::array::from_fn(|_| {
        let lane;
        (lane, rest) = core::mem::take(&mut rest).split_at_mut(width);
        &mut lane.as_chunks_mut::<2>().0[..pairs]
    });
    // Kept as full words: were they `u16`, each step would have to widen its row again.
    let mut current = [start & 0xFFFF; N];
    for pair in 0..pairs {
        // The lanes are too short for the processor to learn them, so it is told of the next block.
        prefetch(ahead, 2 * N * pair);
        for lane in 0..N {
            for byte in 0..2 {
                current[lane] = cells.next(current[lane], symbols[lane][pair][byte]);
                rows[lane][pair][byte] = current[lane] as u16;
            }
        }
    }
}

/// Corrects the rows from `at`, and returns the offset of the first that was right.
#[inline(always)]
fn mend(cells: &impl Cells, symbols: &[u8], rows: &mut [u16], mut at: usize) -> usize {
    let mut row = usize::from(rows[at - 1]);
    while at < symbols.len() {
        row = cells.next(row, symbols[at]);
        if usize::from(rows[at]) == row {
            break;
        }
        rows[at] = row as u16;
        at += 1;
        // A long seam is mostly a comment or string: there no step need wait for the one before.
        while let Some(chunk) = symbols[at..].first_chunk::<8>()
            && chunk.iter().all(|&byte| cells.next(row, byte) == row)
        {
            rows[at..at + 8].fill(row as u16);
            at += 8;
        }
    }
    at
}
