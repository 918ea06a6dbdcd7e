//! Between byte offsets and lines and columns.

use crate::vector::ByteSet;
use alloc::vec::Vec;
use core::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes.
    Bytes,
    /// Characters: Unicode scalar values.
    Chars,
    /// UTF-16 code units, as editors and the Language Server Protocol count.
    Utf16,
}

impl ColumnUnit {
    fn count(self, text: &str) -> usize {
        match self {
            Self::Bytes => text.len(),
            Self::Chars => text.chars().count(),
            Self::Utf16 => text.chars().count() + text.bytes().filter(|&byte| byte >= 0xF0).count(),
        }
    }
}

/// A line and a column, both counted from 1, as in a [`ParseError`](crate::ParseError).
///
/// The Language Server Protocol counts from 0: take 1 from each for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line's number.
    pub line: usize,
    /// One more than the units that come before it on its line.
    pub column: usize,
}

/// The start of a text.
impl Default for Position {
    fn default() -> Self {
        Self { line: 1, column: 1 }
    }
}

/// The bytes between two marks, at which the counts of units are kept.
const MARK_DISTANCE: usize = 256;

/// The lines of a text. A line ends with LF or CRLF.
///
/// Making it takes linear time, and each question logarithmic time, however long the lines are.
///
/// ```
/// use fa::{ColumnUnit, LineIndex, Position};
///
/// let index = LineIndex::new("one\r\n𝄞 two");
/// assert_eq!(index.position(10, ColumnUnit::Chars), Some(Position { line: 2, column: 3 }));
/// assert_eq!(index.offset(Position { line: 2, column: 4 }, ColumnUnit::Utf16), Some(10));
/// assert_eq!(index.line_span(1), Some(0..3));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'s> {
    text: &'s str,
    line_starts: Vec<usize>,
    /// How many of each [`ColumnUnit`] come before each mark.
    marks: Vec<[usize; 3]>,
}

impl<'s> LineIndex<'s> {
    /// Finds the lines of `text`.
    pub fn new(text: &'s str) -> Self {
        const IN_LINE: ByteSet = ByteSet { ranges: &[(b'\n', b'\n')], inverted: true };
        let after_line = |&start: &usize| {
            Some(IN_LINE.skip(text.as_bytes(), start) + 1).filter(|&next| next <= text.len())
        };
        let next_mark = |&[bytes, chars, utf16]: &[usize; 3]| {
            let end =
                (bytes + MARK_DISTANCE..text.len()).find(|&end| text.is_char_boundary(end))?;
            let piece = &text[bytes..end];
            Some([
                end,
                chars + ColumnUnit::Chars.count(piece),
                utf16 + ColumnUnit::Utf16.count(piece),
            ])
        };
        Self {
            text,
            line_starts: core::iter::successors(Some(0), after_line).collect(),
            marks: core::iter::successors(Some([0; 3]), next_mark).collect(),
        }
    }

    /// How many lines there are. The text after the last line break is one, even if it is empty.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The offsets of a line without its line break, or `None` for line 0 and past the last.
    pub fn line_span(&self, line: usize) -> Option<Range<usize>> {
        let start = self.line_start(line)?;
        let Some(next) = self.line_starts.get(line) else {
            return Some(start..self.text.len());
        };
        Some(start..next - 1 - usize::from(self.text[start..*next].ends_with("\r\n")))
    }

    /// The position of `offset`, or `None` if that is past the end or inside a character.
    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        self.text.is_char_boundary(offset).then(|| {
            let line = self.line_starts.partition_point(|&start| start <= offset);
            let before_line = self.units_before(self.line_starts[line - 1], unit);
            Position { line, column: 1 + self.units_before(offset, unit) - before_line }
        })
    }

    /// The offset of `position`, or `None` if that is outside its line or inside a character.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> Option<usize> {
        let start = self.line_start(position.line)?;
        let last = self.line_starts.get(position.line).map_or(self.text.len(), |next| next - 1);
        let wanted = self.units_before(start, unit).checked_add(position.column.checked_sub(1)?)?;
        let mark = self.marks[self.marks.partition_point(|mark| mark[unit as usize] <= wanted) - 1];
        let (mut offset, mut units) = (mark[0], mark[unit as usize]);
        while units < wanted {
            let len = self.text[offset..].chars().next()?.len_utf8();
            units += unit.count(&self.text[offset..offset + len]);
            offset += len;
        }
        (units == wanted && offset <= last).then_some(offset)
    }

    fn line_start(&self, line: usize) -> Option<usize> {
        self.line_starts.get(line.checked_sub(1)?).copied()
    }

    fn units_before(&self, offset: usize, unit: ColumnUnit) -> usize {
        let mark = self.marks[self.marks.partition_point(|mark| mark[0] <= offset) - 1];
        mark[unit as usize] + unit.count(&self.text[mark[0]..offset])
    }
}
