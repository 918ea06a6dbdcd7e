//! Running the folded automaton over a block, with a load for each symbol.
//!
//! Each step waits for the load before it, so the block is cut into lanes that are stepped in
//! turn. Every lane but the first guesses its first row. Each seam is then mended by running on
//! from the true row until the two runs are in the same row: from there they agree.

use super::cells::Cells;
use super::x86;
use crate::vector::prefetch;

/// The lanes of a full block.
const LANES: usize = 8;
/// The bytes in each: off a power of two, so that the lanes do not share cache sets.
const WIDTH: usize = 3880;
/// The bytes in a full block.
pub(super) const BLOCK: usize = LANES * WIDTH;

/// The lanes of a shorter block. Their offsets are not constants, so each takes more registers.
const FEW_LANES: usize = 4;

/// How far before a lane a line break is looked for.
const LONGEST_LINE: usize = 128;

/// How many rows are mended between two tests for agreement.
const MEND_CHUNK: usize = 8;

/// Cells of either scale.
pub(super) trait Steps: Send + Sync {
    /// From one row's offset to the next.
    fn stride(&self) -> usize;

    /// Writes the row after each of `symbols`, of which there are from eight to a block. `ahead` is
    /// the text after them.
    fn run(&self, start: u16, symbols: &[u8], ahead: &[u8], rows: &mut [u16]);
}

impl<const SCALE: usize, const LEN: usize> Steps for Cells<SCALE, LEN> {
    fn stride(&self) -> usize {
        Self::STRIDE
    }

    fn run(&self, start: u16, symbols: &[u8], ahead: &[u8], rows: &mut [u16]) {
        let (lanes, width) = if symbols.len() == BLOCK {
            self.step::<LANES>(start, symbols, ahead, rows, WIDTH);
            (LANES, WIDTH)
        } else {
            let width = (symbols.len() / FEW_LANES) & !1;
            self.step::<FEW_LANES>(start, symbols, ahead, rows, width);
            // The bytes that are left over are a seam that never agrees.
            rows[FEW_LANES * width..].fill(u16::MAX);
            (FEW_LANES + 1, width)
        };
        let mut right_to = 0;
        for seam in (1..lanes).map(|lane| lane * width) {
            if right_to <= seam {
                right_to = self.mend(symbols, rows, seam);
            }
        }
    }
}

impl<const SCALE: usize, const LEN: usize> Cells<SCALE, LEN> {
    /// Steps `N` lanes of an even `width`, two bytes of each in turn.
    #[inline(always)]
    fn step<const N: usize>(
        &self,
        start: u16,
        symbols: &[u8],
        ahead: &[u8],
        rows: &mut [u16],
        width: usize,
    ) {
        let pairs = width / 2;
        let (symbols, mut rest) = (&symbols[..N * width], &mut rows[..N * width]);
        // The mask shows that no step needs a check. As `u16`, each row would be widened again.
        let mut current: [_; N] =
            core::array::from_fn(|lane| self.guess(start, &symbols[..lane * width]) & 0xFFFF);
        let symbols: [_; N] =
            core::array::from_fn(|lane| &symbols[lane * width..].as_chunks::<2>().0[..pairs]);
        let rows: [_; N] = core::array::from_fn(|_| {
            let lane;
            (lane, rest) = core::mem::take(&mut rest).split_at_mut(width);
            &mut lane.as_chunks_mut::<2>().0[..pairs]
        });
        for pair in 0..pairs {
            // The lanes are too short for the processor to learn them, so it is told of the next block.
            prefetch(ahead, 2 * N * pair);
            for lane in 0..N {
                let first = self.next(current[lane], symbols[lane][pair][0]);
                current[lane] = self.next(first, symbols[lane][pair][1]);
                x86::store_pair(&mut rows[lane][pair], first as u16, current[lane] as u16);
            }
        }
    }

    /// Guesses the row after `symbols`: a token is taken to begin at their last line break. With
    /// none near, the guess is `start`.
    #[inline(never)]
    fn guess(&self, start: u16, symbols: &[u8]) -> usize {
        let near = &symbols[symbols.len().saturating_sub(LONGEST_LINE)..];
        let line = near.iter().rposition(|&symbol| symbol == b'\n').unwrap_or(near.len());
        near[line..].iter().fold(start.into(), |row, &symbol| self.next(row, symbol))
    }

    /// Corrects the rows from `at`, and returns the offset after one that was right, or the end.
    #[inline(never)]
    fn mend(&self, symbols: &[u8], rows: &mut [u16], mut at: usize) -> usize {
        let (mut row, mut before) = (usize::from(rows[at - 1]), usize::MAX);
        let chunks = symbols[at..].chunks(MEND_CHUNK).zip(rows[at..].chunks_mut(MEND_CHUNK));
        for (symbols, rows) in chunks {
            let guessed = rows[rows.len() - 1];
            // A long seam is mostly a comment or string: there no step need wait for the one before.
            if core::mem::replace(&mut before, row) == row
                && let Some(symbols) = symbols.first_chunk::<MEND_CHUNK>()
                && let Some(rows) = rows.first_chunk_mut::<MEND_CHUNK>()
                && symbols.iter().fold(0, |moved, &it| moved | self.next(row, it) ^ row) == 0
            {
                rows.fill(row as u16);
            } else {
                for (&symbol, after) in symbols.iter().zip(rows) {
                    row = self.next(row, symbol);
                    *after = row as u16;
                }
            }
            at += symbols.len();
            if usize::from(guessed) == row {
                break;
            }
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::super::cells::{Large, Small};
    use super::*;
    use alloc::vec;
    use alloc::vec::Vec;

    /// It counts each `+`, and only `0` makes it forget. So a guess is right only after one of those.
    fn counter(count: usize, row: usize, symbol: u8) -> usize {
        match symbol {
            b'+' => (row + 1) % count,
            b'0' => 0,
            _ => row,
        }
    }

    /// Texts in which a seam agrees at each distance from the next one, before it and after.
    fn texts(len: usize, width: usize) -> impl Iterator<Item = Vec<u8>> {
        (0..2 * MEND_CHUNK + 2).map(move |distance| {
            let usual = |at: usize| match at % 101 {
                0..30 => b'+',
                70 => b'\n',
                _ => b' ',
            };
            let mut text: Vec<_> = (0..len).map(usual).collect();
            // No line break before the seam may give the guess what it needs.
            text[2 * width - LONGEST_LINE..2 * width].fill(b'+');
            text[(2 * width + distance).saturating_sub(MEND_CHUNK + 1).min(len - 1)] = b'0';
            text
        })
    }

    #[test]
    fn the_lanes_give_the_rows_of_one_plain_run() {
        let (small, large) = (Small::MOST_ROWS, Large::MOST_ROWS);
        let both: [(usize, &dyn Steps); 2] = [
            (small, &Small::from_fn(small, |row, symbol| counter(small, row, symbol))),
            (large, &Large::from_fn(large, |row, symbol| counter(large, row, symbol))),
        ];
        let short = (2048..2057).map(|len| (len, (len / FEW_LANES) & !1));
        for (len, width) in short.chain([(BLOCK, WIDTH)]) {
            for (text, (count, cells)) in texts(len, width).zip(both.into_iter().cycle()) {
                let mut rows = vec![0; len];
                cells.run(0, &text, &[], &mut rows);
                let expected = text.iter().scan(0, |row, &symbol| {
                    *row = counter(count, *row, symbol);
                    Some((cells.stride() * *row) as u16)
                });
                assert!(expected.eq(rows), "{len} symbols, {count} rows");
            }
        }
    }
}
