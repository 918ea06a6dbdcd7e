//! From the row after each byte to the list of tokens.
//!
//! The first pass lists every token's end and last row. The second leaves out the skips, and the
//! third turns each last row into its outcome.

use super::gaps::Gaps;
use super::table::LaneTable;
use crate::vector::{Vector, Word};
use alloc::boxed::Box;
use alloc::vec;

/// A number for each byte or token of a block, with room for a vector past the last.
pub(super) type Column = [u16; 1 << 15];

/// Before collecting, the first column holds the row after each byte. Afterwards the three hold
/// each token's start, its end and its outcome.
pub(super) type Work = [Column; 3];

pub(super) fn new_work() -> Box<Work> {
    vec![[0; 1 << 15]; 3].try_into().expect("it has that length")
}

/// For each mask of eight bits, the places of those that are set.
pub(super) static PLACES: [[u16; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut left, mut count) = (mask as u8, 0);
        while left != 0 {
            places[mask][count] = left.trailing_zeros() as u16;
            left &= left - 1;
            count += 1;
        }
        mask += 1;
    }
    places
};

/// How many bytes past a block its copy must have room for.
pub(super) const SLACK: usize = 192;

/// How a symbol's offset in the text is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Offsets {
    /// It is the symbol's own.
    Plain,
    /// [`Collector::shrink`] has listed it in the second column.
    Listed,
}

/// The instruction set to collect with.
#[derive(Clone, Copy)]
pub(super) enum Collector {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
    X86(super::x86::Squeezer),
}

impl Collector {
    pub fn detect() -> Self {
        #[cfg(all(
            target_arch = "x86_64",
            target_feature = "sse2",
            not(feature = "forbid_unsafe")
        ))]
        if let Some(squeezer) = super::x86::Squeezer::available().next() {
            return Self::X86(squeezer);
        }
        Self::Portable
    }

    /// Copies the start of `text` with gaps, up to `size` symbols and a few more, and lists their
    /// offsets. Returns how many symbols to step, and how many bytes they stand for; or `None` if next to
    /// nothing is left, or on an instruction set where this does not pay.
    #[allow(unused_variables, reason = "only some targets shrink")]
    pub fn shrink(
        self,
        gaps: Gaps,
        text: &[u8],
        size: usize,
        symbols: &mut [u8],
        offsets: &mut Column,
    ) -> Option<(usize, usize)> {
        #[cfg(all(
            target_arch = "x86_64",
            target_feature = "sse2",
            not(feature = "forbid_unsafe")
        ))]
        if let Self::X86(super::x86::Squeezer::Avx512(set)) = self
            && gaps != Gaps::default()
        {
            return set.shrink(gaps, text, size, symbols, offsets);
        }
        None
    }

    /// Lists the tokens that end before byte `len`. Returns their count, and the last end of a token or skip.
    pub fn collect(
        self,
        table: &LaneTable,
        len: usize,
        offsets: Offsets,
        work: &mut Work,
    ) -> (usize, usize) {
        // No token begins in the padding.
        work[0][len..len + 64].fill(table.start);
        let bounds = Bounds {
            first_end: table.first_end,
            skips_start: table.skips.start,
            skips_len: table.skips.len() as u16,
            shift: table.shift,
            offsets,
        };
        let (count, last_end) = self.collect_by(bounds, len, work);
        self.look_up(&table.outcomes, count, &mut work[2]);
        (count, last_end)
    }

    /// Replaces the first `count` numbers of `column` by their entries in `table`, and spoils the next few.
    fn look_up(self, table: &[u16], count: usize, column: &mut Column) {
        #[cfg(all(
            target_arch = "x86_64",
            target_feature = "sse2",
            not(feature = "forbid_unsafe")
        ))]
        if let Self::X86(super::x86::Squeezer::Avx512(set)) = self
            && table.len() <= 1024
        {
            return set.look_up(table, count, column);
        }
        column[..count].iter_mut().for_each(|number| *number = table[usize::from(*number)]);
    }

    fn collect_by(self, bounds: Bounds, len: usize, work: &mut Work) -> (usize, usize) {
        match self {
            Self::Portable => portable(bounds, len, work),
            #[cfg(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "forbid_unsafe")
            ))]
            Self::X86(squeezer) => squeezer.collect(bounds, len, work),
        }
    }
}

/// How to read the rows: see [`LaneTable`].
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub first_end: u16,
    pub skips_start: u16,
    pub skips_len: u16,
    pub shift: u32,
    pub offsets: Offsets,
}

fn portable(bounds: Bounds, len: usize, [rows, ends, last_rows]: &mut Work) -> (usize, usize) {
    debug_assert!(bounds.offsets == Offsets::Plain, "this collector never shrinks");
    let mut found = 0;
    for (chunk, at) in rows[1..].as_chunks::<8>().0.iter().zip((1..len as u16).step_by(8)) {
        let firsts = chunk.map(|row| if row < bounds.first_end { 0xFF } else { 0 });
        let mask = Word.mask(u64::from_le_bytes(firsts));
        ends[found..found + 8]
            .copy_from_slice(&PLACES[mask as usize % 256].map(|place| at + place));
        found += mask.count_ones() as usize;
    }
    for (last_row, &end) in last_rows.iter_mut().zip(&ends[..found]) {
        *last_row = rows[usize::from(end - 1) % rows.len()];
    }
    let (starts, mut start, mut count) = (rows, 0, 0);
    for index in 0..found {
        let (end, row) = (ends[index], last_rows[index]);
        let at = count % starts.len();
        (starts[at], ends[at], last_rows[at]) = (start, end, row >> bounds.shift);
        count += usize::from(row.wrapping_sub(bounds.skips_start) >= bounds.skips_len);
        start = end;
    }
    (count, start.into())
}

#[cfg(test)]
mod tests {
    use super::super::step::BLOCK;
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn every_instruction_set_lists_the_same_tokens_as_a_plain_loop() {
        #[allow(unused_mut)]
        let mut collectors = vec![Collector::Portable];
        #[cfg(all(
            target_arch = "x86_64",
            target_feature = "sse2",
            not(feature = "forbid_unsafe")
        ))]
        collectors.extend(super::super::x86::Squeezer::available().map(Collector::X86));
        let cases = (1..100)
            .chain([BLOCK - 1, BLOCK])
            .flat_map(|len| [(len, 0), (len, 20_000), (len, 40_000), (len, u16::MAX)]);
        for (len, first_end) in cases {
            let bounds = Bounds {
                first_end,
                skips_start: 10_000,
                skips_len: 35_000,
                shift: 3,
                offsets: Offsets::Plain,
            };
            let rows: Vec<_> = (0..len as u64)
                .map(|at| {
                    ((at + len as u64).pow(2).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as u16
                })
                .collect();
            let (mut expected, mut start) = (Vec::new(), 0);
            for end in (1..len).filter(|&at| rows[at] < first_end) {
                if !(10_000..45_000).contains(&rows[end - 1]) {
                    expected.push([start as u16, end as u16, rows[end - 1] >> 3]);
                }
                start = end;
            }
            for collector in &collectors {
                let mut work = new_work();
                work[0].fill(u16::MAX);
                work[0][..len].copy_from_slice(&rows);
                let (count, last_end) = collector.collect_by(bounds, len, &mut work);
                let listed: Vec<_> =
                    (0..count).map(|index| work.each_ref().map(|column| column[index])).collect();
                assert_eq!((listed, last_end), (expected.clone(), start), "{len} rows");

                let table: Vec<_> = (0..1024).map(|index| 7 * index + 1).collect();
                work[2].iter_mut().for_each(|row| *row %= 1024);
                collector.look_up(&table, count, &mut work[2]);
                assert!(
                    work[2]
                        .iter()
                        .zip(&expected)
                        .all(|(&found, token)| found == token[2] % 1024 * 7 + 1)
                );
            }
        }
    }
}
