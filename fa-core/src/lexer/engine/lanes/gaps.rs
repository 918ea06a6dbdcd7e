//! Leaving indentation and line comments out of a block before the lanes step over it.
//!
//! A run of spaces after the first, and the rest of a line after what opens a comment, each become
//! one *gap* symbol. That is only a guess: the opener may stand inside a string. So the table lets
//! a gap through only in rows where any text that it could stand for has the same effect, and makes
//! it a trap elsewhere. It pays only where one instruction can squeeze a vector's bytes together.

/// The column for one or more spaces. UTF-8 has no such byte.
pub(super) const SPACES: u8 = 0xFD;
/// The column for one or more characters that are not line breaks.
pub(super) const REST_OF_LINE: u8 = 0xFE;

/// Where a mode's gaps begin.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Gaps {
    /// Whether a run of spaces is one token.
    pub spaces: bool,
    /// The last byte of what opens a line comment, and the byte before it if there are two.
    pub opener: Option<(Option<u8>, u8)>,
}

/// A table under construction, whose rows are `step` cells apart for each unit of offset.
pub(super) struct Draft<'a> {
    pub cells: &'a mut [u16],
    pub step: usize,
    /// The offset of the start row, which is also where traps lead.
    pub start: u16,
    /// The offset of the row for a guessed string or comment.
    pub lost: u16,
    /// The rows below this offset begin a token.
    pub first_end: u16,
}

impl Draft<'_> {
    /// Fills the gaps' columns in the rows at `offsets`. `in_line` has a column for each class that a line can hold.
    pub fn add_gaps(&mut self, offsets: impl Iterator<Item = u16>, in_line: &[u8]) -> Gaps {
        for offset in offsets {
            for (gap, columns) in [(SPACES, &b" "[..]), (REST_OF_LINE, in_line)] {
                let target = self.next(offset, columns[0]);
                let alike = |&column: &u8| {
                    self.next(offset, column) == target && self.next(target, column) == target
                };
                let passes = target >= self.first_end && columns.iter().all(alike);
                self.cells[usize::from(offset) * self.step + usize::from(gap)] =
                    if passes { target } else { self.start };
            }
        }
        let passes = |offset: u16, gap| ![self.start, self.lost].contains(&self.next(offset, gap));
        let opens = |offset| passes(offset, REST_OF_LINE);
        let mut firsts = (b'!'..=b'~')
            .map(|byte| (byte, self.next(self.start, byte)))
            .filter(|first| first.1 < self.first_end);
        let opener = |(first, offset): (u8, u16)| {
            let goes_on = |&second: &u8| {
                self.next(offset, second) >= self.first_end && opens(self.next(offset, second))
            };
            if opens(offset) {
                Some((None, first))
            } else {
                Some((Some(first), (b'!'..=b'~').find(goes_on)?))
            }
        };
        let space = self.next(self.start, b' ');
        Gaps {
            spaces: space < self.first_end && passes(space, SPACES),
            opener: firsts.find_map(opener),
        }
    }

    fn next(&self, offset: u16, column: u8) -> u16 {
        self.cells[usize::from(offset) * self.step + usize::from(column)]
    }
}

/// Finds the gaps in one vector of 64 bytes after another.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
#[derive(Default)]
pub(super) struct Finder {
    /// The masks of the vector before, whose last bits carry over.
    spaces: u64,
    in_spaces: u64,
    in_line: u64,
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
impl Finder {
    /// The bytes that become [`SPACES`], those that become [`REST_OF_LINE`], and those that are left out.
    /// `equal` gives the mask of a byte. An opener that a vector's end cuts is missed, which does no harm.
    #[inline(always)]
    pub fn next(&mut self, gaps: Gaps, equal: impl Fn(u8) -> u64) -> [u64; 3] {
        let after = |mask: u64, before: u64| mask << 1 | before >> 63;
        let openers = gaps.opener.map_or(0, |(first, last)| {
            first.map_or(u64::MAX, |first| equal(first) << 1) & equal(last)
        });
        let line = !(equal(b'\n') | equal(b'\r'));
        let seeds = after(openers, self.in_line) & line;
        // The carry of an addition runs from each seed to the end of its line.
        let in_line = (line.wrapping_add(seeds) ^ line) & line | seeds;
        let spaces = if gaps.spaces { equal(b' ') } else { 0 };
        let in_spaces = spaces & after(spaces, self.spaces) & !in_line;
        let starts = [
            in_spaces & !after(in_spaces, self.in_spaces),
            in_line & !after(in_line, self.in_line),
        ];
        *self = Self { spaces, in_spaces, in_line };
        [starts[0], starts[1], (in_spaces | in_line) & !(starts[0] | starts[1])]
    }
}
