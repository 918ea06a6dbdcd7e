//! What `check` and `matcher` know of a recognizer.

use super::table::{DEAD, Scan, Table};
use super::{Matcher, Mismatch};
use crate::wording::{Alphabet, merged};

/// A recognizer's table, with the symbols that its classes stand for.
pub struct Language {
    /// What the symbols are.
    pub alphabet: Alphabet,
    /// The DFA.
    pub table: &'static Table,
    /// The alphabet cut into ranges of one class each. A range is its first symbol and its class,
    /// each in three little-endian bytes.
    pub ranges: &'static [u8],
    /// [`Table::walk`] from offset 0, compiled for this table.
    pub walk: fn(&mut usize, &[u8]) -> Scan,
}

impl Language {
    /// Whether the whole input is in the language, and if not, why. Text must be valid UTF-8.
    ///
    /// `matches` is the quickest to accept a short input; on a long one the walk's kernels are.
    #[inline]
    pub fn check(&'static self, input: &[u8], matches: fn(&[u8]) -> bool) -> Result<(), Mismatch> {
        if input.len() <= 128 && matches(input) { Ok(()) } else { self.check_by_walking(input) }
    }

    /// Why an input that is not in the language fails to be.
    #[cold]
    pub fn mismatch(&'static self, input: &[u8]) -> Mismatch {
        let mut state = self.table.start;
        let stop = (self.walk)(&mut state, input).stop;
        Mismatch::new(self, state, stop)
    }

    fn check_by_walking(&'static self, input: &[u8]) -> Result<(), Mismatch> {
        let mut state = self.table.start;
        let stop = (self.walk)(&mut state, input).stop;
        if stop == input.len() && self.accepts(state) {
            return Ok(());
        }
        Err(Mismatch::new(self, state, stop))
    }

    /// A matcher at the start of the input.
    pub const fn matcher(&'static self) -> Matcher {
        Matcher::new(self)
    }

    pub(super) const fn accepts(&self, state: usize) -> bool {
        state >= self.table.first_accepting
    }

    /// The symbols on which `state` has an edge, as ascending inclusive ranges.
    pub(super) fn symbols_from(
        &'static self,
        state: usize,
    ) -> impl Iterator<Item = (u32, u32)> + Clone {
        let ranges = self.ranges.as_chunks().0.iter().map(|&[a, b, c, x, y, z]| {
            (u32::from_le_bytes([a, b, c, 0]), u32::from_le_bytes([x, y, z, 0]) as usize)
        });
        let lasts = ranges.clone().skip(1).map(|(next, _)| Alphabet::before(next));
        let ranges = ranges.zip(lasts.chain([self.alphabet.last()]));
        merged(ranges.filter_map(move |((first, class), last)| {
            (self.table.target(state, class) != DEAD).then_some((first, last))
        }))
    }
}
