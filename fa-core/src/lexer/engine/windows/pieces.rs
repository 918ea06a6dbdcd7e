//! Cutting a window into pieces, by arithmetic on bitmaps: bit `i` stands for byte `i`.
//!
//! A *piece* is a longest run of word bytes, of blanks or of signs, or any other byte by itself.
//! fa-regular's `plan::lexer::windows` gives each ASCII byte one of these classes, as four flags:
//!
//! | Class | `spaced` | `solid` | `marked` | `point` | For example |
//! |---|---|---|---|---|---|
//! | Word | 1 | 1 | | | `a`, `_` |
//! | Digit: a word byte that may begin a number | 1 | 1 | 1 | | `7` |
//! | Blank | 1 | | | | space |
//! | Sign | | 1 | | | `=`, `<` |
//! | Point: a sign that may begin a number | | 1 | | 1 | `.` in `.5` |
//! | Opener among signs | | 1 | 1 | | `/`, given both `//` comments and `</` |
//! | Opener | | | 1 | | `"` |
//! | Single | | | | | `(` |
//!
//! An *opener* is a byte with which a token may begin or continue in a way that classes cannot follow.

use super::LEAST_TEXT;
use super::table::PieceTable;
use crate::vector::{Classify, WINDOW};

/// The pieces of a window that are whole, and come before its first stop.
pub(super) struct Pieces {
    /// The first byte of each piece but the skipped blanks, and perhaps the byte at `rest`.
    pub starts: u64,
    /// The byte after each of those pieces. No byte up to the last of these is beyond ASCII.
    pub ends: u64,
    /// The offset in the window of the first piece that is not listed: a stop, or else the last piece,
    /// which may continue in the next window.
    pub rest: usize,
    /// Whether another scanner must read the token there.
    pub is_stop: bool,
}

impl Pieces {
    /// Cuts the first [`WINDOW`] bytes of `text`, at whose start a token begins.
    #[inline(always)]
    pub fn new(vector: impl Classify, table: &PieceTable, text: &[u8; LEAST_TEXT]) -> Self {
        let window = text.first_chunk::<WINDOW>().expect("a whole window");
        let ([spaced, solid, marked, points], non_ascii) = vector.classify(window, table.flags);
        let (blanks, digits, openers) = (spaced & !solid, spaced & marked, marked & !spaced);

        // `x << 1` has a bit for each byte that follows one of `x`. A piece begins where the first
        // two flags change, and at each byte that has neither. So bit 0 is always set.
        let cuts = (spaced ^ spaced << 1) | (solid ^ solid << 1) | !(spaced | solid);

        // A *doubt* is a byte that may put the byte before it in a token other than its piece.
        // Adding its first bit to a run of digits that begins a piece carries to the byte after the run.
        let after_numbers = digits.wrapping_add(digits & cuts) & !digits;
        // A word byte or a sign after a number, as in `1e3` and `1.5`, or a digit after a point.
        let longer_numbers =
            (after_numbers & solid) | if table.has_points { points << 1 & digits } else { 0 };
        // An opener after a word, as in `r"`, or after blanks that it may continue.
        let longer_runs = openers & (spaced & (solid | table.open_blanks)) << 1;
        // The byte after an opener that begins a piece.
        let opened = (openers & cuts) << 1;
        let doubts = non_ascii | longer_numbers | longer_runs | opened;

        // Keep the cuts below the first doubt, and bit 0. The last one kept is `rest`.
        let cuts = cuts & doubts.wrapping_sub(1) & !doubts | 1;
        let (skipped, rest) = (blanks & table.skipped_blanks, cuts.ilog2() as usize);
        Self {
            starts: cuts & !skipped,
            ends: cuts & !(skipped << 1) & !1,
            rest,
            // A piece that fills the window is a stop too.
            is_stop: doubts != 0 || rest == 0,
        }
    }
}
