//! Finding tokens. Nothing here knows the user's token type: a match is an [`outcome`] and a span.
//!
//! Three scanners give the same tokens, and [`Cursor`] chooses among them:
//!
//! - `exact` walks the tables a token at a time. It alone knows every rule of meaning.
//! - [`Machine::direct`] is generated code for the common cases, and leaves the rest to `exact`.
//! - `lanes` finds a block of tokens at once without a branch, and leaves the rest to `exact` too.

mod cursor;
mod exact;
mod failed;
#[cfg(feature = "alloc")]
mod interpreter;
mod keywords;
#[cfg(feature = "std")]
mod lanes;
#[cfg(not(feature = "std"))]
#[path = "no_lanes.rs"]
mod lanes;
pub mod outcome;
mod tables;

pub use cursor::{Cursor, Place};
pub use exact::Ending;
#[cfg(feature = "alloc")]
pub use exact::Undecided;
#[cfg(feature = "alloc")]
pub use interpreter::Interpreter;
pub use keywords::Keywords;
pub use lanes::LaneTables;
#[cfg(feature = "std")]
pub use lanes::{Stepping, bare_pass};
pub use tables::{Tables, neighbor_before};

use super::modes::{Change, Modes};
use outcome::{Found, Reach};

/// The rules of one lexer.
pub trait Machine: Clone + Send + Sync {
    /// `OneMode` or `ModeStack`.
    type Modes: Modes;
    /// The words that `failed` works in.
    type Runs: Clone + AsMut<[u64]> + Send + Sync;
    /// Whether long texts go through the lanes.
    const LANES: bool;
    /// Whether it has [`Self::direct`] code.
    const DIRECT: bool;
    /// Whether that code is so small that each caller of `next` should have its own copy.
    const SMALL: bool = false;
    /// Whether that code beats the lanes on a text whose tokens follow a pattern.
    const SUITS_PATTERNS: bool = false;

    /// The automaton.
    fn tables(&self) -> &Tables<'_>;

    /// The outcome of the `#[eof]` variant.
    fn eof(&self) -> Option<u16>;

    /// Where the lanes' tables are kept once they are made.
    fn lane_tables(&self) -> &LaneTables;

    /// [`Tables::run_words`] zeros.
    fn runs(&self) -> Self::Runs;

    /// Hears how many bytes a scanner has read, so that tests can count work without a clock.
    #[inline]
    fn count_steps(&self, _bytes: usize) {}

    /// The change of mode that an outcome asks for, and the outcome after it.
    #[inline]
    fn change(&self, outcome: u16) -> (Change, u16) {
        self.tables().change(outcome)
    }

    /// The first token from `at` that is not plainly skipped, taking `bytes` for the whole text.
    ///
    /// [`outcome::UNSETTLED`] leaves the token at `start` to the exact scanner. With
    /// [`outcome::END`], `start` is that of the last text skipped. [`Reach::Open`] is always right,
    /// and [`Reach::Closed`] only in a state with no edges.
    #[inline(always)]
    fn direct(_bytes: &[u8], at: usize, _mode: u8) -> (Found, Reach) {
        (Found { outcome: outcome::UNSETTLED, start: at, end: at }, Reach::Open)
    }
}
