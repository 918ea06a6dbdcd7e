//! From the row after each byte to a queue of tokens.
//!
//! The first pass lists every token's end and last row, until the queue is full. The second leaves
//! out the skips, and the third turns each last row into its outcome.

use super::queue::{FULL, Queue};
use super::trace::Trace;
use super::x86::InstructionSet;
use crate::vector::{Vector, Word};
use alloc::vec::Vec;
use core::ops::Range;

/// For each mask of eight bits, the places of those that are set.
pub(super) static PLACES: [[u8; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut left, mut count) = (mask as u8, 0);
        while left != 0 {
            places[mask][count] = left.trailing_zeros() as u8;
            left &= left - 1;
            count += 1;
        }
        mask += 1;
    }
    places
};

/// What the rows of a trace mean.
pub(super) struct Legend {
    /// The first rows are those below this.
    pub first_end: u16,
    /// The rows that end a skip.
    pub skips: Range<u16>,
    /// The outcome of each row, by its offset shifted right by `shift`. The length is a power of two, from 64.
    pub outcomes: Vec<u16>,
    pub shift: u32,
}

/// Lists the next tokens of `trace`, with this instruction set or with none. No token begins in the padding.
pub(super) fn list(
    set: Option<&InstructionSet>,
    legend: &Legend,
    trace: &mut Trace,
    queue: &mut Queue,
) {
    match set {
        Some(set) => set.list_rows(legend, trace, queue),
        None => portable(legend, trace, queue),
    }
}

fn portable(legend: &Legend, trace: &mut Trace, queue: &mut Queue) {
    let Queue { starts, ends, outcomes, .. } = queue;
    let mut found = 0;
    while found < FULL && !trace.is_spent() {
        let at = trace.searched + 1;
        let rows = trace.rows[at..].first_chunk::<8>().expect("the padding");
        let firsts = rows.map(|row| if row < legend.first_end { 0xFF } else { 0 });
        let mask = Word.mask(u64::from_le_bytes(firsts));
        let places = PLACES[mask as usize % 256].map(|place| at as u16 + u16::from(place));
        ends[found..found + 8].copy_from_slice(&places);
        found += mask.count_ones() as usize;
        trace.searched += 8;
    }
    let (mut start, mut count) = (trace.last_end as u16, 0);
    for index in 0..found {
        let (end, at) = (ends[index], count % starts.len());
        let row = trace.rows[usize::from(end - 1)];
        let outcome = legend.outcomes[usize::from(row >> legend.shift)];
        (starts[at], ends[at], outcomes[at]) = (start, end, outcome);
        count += usize::from(!legend.skips.contains(&row));
        start = end;
    }
    trace.last_end = start.into();
    queue.close(count);
}

#[cfg(test)]
mod tests {
    use super::super::step::BLOCK;
    use super::*;
    use crate::lexer::engine::outcome::{CHOOSE, Found};

    #[test]
    fn every_instruction_set_lists_the_same_tokens_as_a_plain_loop() {
        let cases = (1..100)
            .chain([BLOCK - 1, BLOCK])
            .flat_map(|len| [(len, 0, 3), (len, 20_000, 6), (len, 40_000, 9), (len, u16::MAX, 6)]);
        for (len, first_end, shift) in cases {
            let outcomes = (0..=u16::MAX >> shift).map(|index| 7 * index + 1).collect();
            let legend = Legend { first_end, skips: 10_000..45_000, outcomes, shift };
            let random = |at: u64| (at + len as u64).pow(2).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let rows: Vec<_> = (0..len as u64).map(|at| (random(at) >> 48) as u16).collect();
            let (mut expected, mut start) = (Vec::new(), 0);
            for end in (1..len).filter(|&at| rows[at] < first_end) {
                if !legend.skips.contains(&rows[end - 1]) {
                    expected.push(Found { outcome: 7 * (rows[end - 1] >> shift) + 1, start, end });
                }
                start = end;
            }
            for set in InstructionSet::available().map(Some).chain([None]) {
                let (mut trace, mut queue) = (Trace::default(), Queue::new());
                trace.rows_for(len).fill(u16::MAX);
                trace.rows[..len].copy_from_slice(&rows);
                trace.start(len);
                let mut listed = Vec::new();
                while !trace.is_spent() {
                    list(set.as_ref(), &legend, &mut trace, &mut queue);
                    let tokens = (0..).map(|index| queue.token(index));
                    listed.extend(tokens.take_while(|token| token.outcome != CHOOSE));
                }
                assert_eq!((&listed, trace.last_end), (&expected, start), "{len} rows");
            }
        }
    }
}
