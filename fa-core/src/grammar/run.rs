//! Passes over the bytes on which a state steps to itself, many at a time.
//!
//! The set comes from a table, so its bounds are stored ready for a vector's comparisons. The test
//! is a plain loop that the optimiser turns into those, on any target that has them.

use super::layout::{RUN_RANGES, RUN_WIDTH};

type Lanes = [u8; RUN_WIDTH];

/// A few ranges of bytes, each as its first byte and its length less one.
#[derive(Clone, Copy)]
pub struct Run<'t>(&'t [[Lanes; 2]; RUN_RANGES]);

impl<'t> Run<'t> {
    #[inline(always)]
    pub(super) fn new(bytes: &'t [u8]) -> Option<Self> {
        bytes.as_chunks().0.as_chunks().0.first_chunk().map(Self)
    }

    /// Whether it holds the bytes beyond ASCII.
    #[inline(always)]
    pub(super) fn is_beyond_ascii(self) -> bool {
        let [first, length] = &self.0[RUN_RANGES - 1];
        first[0].wrapping_add(length[0]) == u8::MAX
    }

    /// The first offset from `at` whose byte it does not hold, or the length of `bytes`.
    #[inline(always)]
    pub(super) fn skip(self, bytes: &[u8], mut at: usize) -> usize {
        // Without the optimiser, one byte at a time is quicker.
        while !cfg!(debug_assertions)
            && let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk)
        {
            let held = self.held(chunk);
            if held < RUN_WIDTH {
                return at + held;
            }
            at += RUN_WIDTH;
        }
        while at < bytes.len() && self.holds(bytes[at], 0) {
            at += 1;
        }
        at
    }

    /// How many bytes it holds at the start of a chunk.
    #[inline(always)]
    fn held(self, chunk: &Lanes) -> usize {
        let mut misses = [0; RUN_WIDTH];
        for lane in 0..RUN_WIDTH {
            misses[lane] = if self.holds(chunk[lane], lane) { 0 } else { u8::MAX };
        }
        u128::from_le_bytes(misses).trailing_zeros() as usize / 8
    }

    #[inline(always)]
    fn holds(self, byte: u8, lane: usize) -> bool {
        let (mut holds, mut range) = (false, 0);
        while range < RUN_RANGES {
            holds |= byte.wrapping_sub(self.0[range][0][lane]) <= self.0[range][1][lane];
            range += 1;
        }
        holds
    }
}

#[cfg(test)]
mod tests {
    use super::{RUN_WIDTH, Run};

    #[test]
    fn a_chunk_is_held_up_to_its_first_other_byte() {
        let ranges = [(9, 1), (b' ', 0), (b'0', 9), (b']', 0xFF - b']')];
        let table = ranges.map(|(first, length)| [[first; RUN_WIDTH], [length; RUN_WIDTH]]);
        for (byte, place) in (0..=255).flat_map(|byte| (0..RUN_WIDTH).map(move |it| (byte, it))) {
            let mut chunk = [b' '; RUN_WIDTH];
            chunk[place] = byte;
            let is_held = matches!(byte, 9 | 10 | b' ' | b'0'..=b'9' | b']'..);
            let expected = if is_held { RUN_WIDTH } else { place };
            assert_eq!(
                (Run(&table).held(&chunk), Run(&table).skip(&chunk, 0)),
                (expected, expected)
            );
        }
    }
}
