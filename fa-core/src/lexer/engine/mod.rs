//! Finding tokens. Nothing here knows the user's token type: a match is an [`outcome`] and a span.
//!
//! Three scanners give the same tokens, and [`Cursor`] chooses among them. docs/engine.md follows
//! one text through them.
//!
//! - `exact` steps through the tables, a token at a time. It alone knows every rule of meaning.
//! - [`Machine::direct`] is generated code for the common cases, and leaves the rest to `exact`.
//!   A lexer that has none runs `walk` in its place.
//! - `windows` cuts 64 bytes at a time into names, numbers and signs, and puts them into a `queue`.
//!   It leaves strings, comments and the like to the other two.

mod cursor;
mod dead_ends;
pub mod direct;
mod exact;
#[cfg(feature = "std")]
mod interpreter;
mod keywords;
pub mod outcome;
mod queue;
mod tables;
mod walk;
mod windows;

pub use cursor::{Cursor, Turn};
pub use exact::Ending;
#[cfg(feature = "alloc")]
pub use exact::Undecided;
#[cfg(feature = "std")]
pub use interpreter::Interpreter;
pub use tables::Tables;
#[cfg(feature = "grammar")]
pub(crate) use tables::{NEIGHBORS, neighbor};
pub use windows::{Kernel, begins_a_character};

use super::modes::{Change, Modes};
use outcome::Found;

/// The rules of one lexer.
pub trait Machine: Clone + Send + Sync {
    /// `OneMode` or `ModeStack`.
    type Modes: Modes;
    /// The storage for the bit sets of `dead_ends`.
    type DeadEndSets: Clone + AsMut<[u64]> + Send + Sync;
    /// Whether it reads long texts by windows.
    const WINDOWS: bool;
    /// Whether it has [`Self::direct`] code.
    const DIRECT: bool;
    /// Whether that code is so small that each caller of `next` should have its own copy.
    const SMALL: bool = false;

    /// The automaton.
    fn tables(&self) -> &Tables<'_>;

    /// The outcome of the `#[eof]` variant.
    fn eof(&self) -> Option<u16>;

    /// [`Tables::dead_end_words`] zeros.
    fn dead_end_sets(&self) -> Self::DeadEndSets;

    /// The kernel for windows, if one is faster than its other scanners on the `left` bytes to come.
    #[inline]
    fn kernel(&self, left: usize) -> Option<Kernel> {
        if Self::DIRECT { Kernel::vector_once_earned(left) } else { Some(Kernel::fastest()) }
    }

    /// Hears how many bytes a scanner has read, so that tests can count work without a clock.
    #[inline(always)]
    fn count_steps(&self, _bytes: usize) {}

    /// The change of mode that an outcome asks for, and the outcome after it.
    #[inline]
    fn change(&self, outcome: u16) -> (Change, u16) {
        self.tables().change(outcome)
    }

    /// The first token from `at`, after any skips without a callback or a change of mode. It takes
    /// `bytes` for the whole text.
    ///
    /// [`outcome::UNSETTLED`] leaves the token at `start` to the exact scanner. With
    /// [`outcome::END`], `start` is that of the last text skipped.
    #[inline(always)]
    fn direct(_bytes: &[u8], at: usize, _mode: u8) -> Found {
        Found { outcome: outcome::UNSETTLED, start: at, end: at }
    }
}

/// [`Machine::direct`], or the walk that stands in for it.
#[inline(always)]
fn first_token<M: Machine>(machine: &M, bytes: &[u8], at: usize, mode: u8) -> Found {
    match M::DIRECT {
        true => M::direct(bytes, at, mode),
        false => walk::first_token(machine.tables(), bytes, at, mode),
    }
}
