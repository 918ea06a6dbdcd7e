//! What a match comes to, as a number.
//!
//! An outcome below the number of variants gives that variant, with no callback. The next ones are the
//! rules with callbacks. fa-regular's `plan::lexer::outcome` writes the same numbers.

/// The first of the outcomes that change the mode and then come to another outcome.
pub const FIRST_CHANGE: u16 = 0xC000;
/// The text is passed over.
pub const SKIP: u16 = 0xFFF0;
/// No rule matches.
pub const ERROR: u16 = 0xFFF1;
/// There is no more text, or not enough to tell.
pub const END: u16 = 0xFFF2;
/// The exact scanner must read this token.
pub const UNSETTLED: u16 = 0xFFF3;
/// The cursor must choose a scanner.
pub const CHOOSE: u16 = 0xFFF4;
/// In the tables: it depends on what follows.
pub(super) const CONDITIONAL: u16 = 0xFFFE;
/// In the tables: no rule ends here.
pub(super) const NONE: u16 = 0xFFFF;

/// An outcome and its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// What the match comes to.
    pub outcome: u16,
    /// Where it starts.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
}
