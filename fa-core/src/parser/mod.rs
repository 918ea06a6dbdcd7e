//! What a `grammar!` struct's functions call: the typed parser, and the errors of every function.
//!
//! Generated code supplies tables and [`Actions`]. A [`Driver`] runs them: [`Parse`] stops at the
//! first error, [`Recover`] goes on after it, and [`Replay`] follows the tree that `glr` chose.

mod actions;
mod contextual;
mod error;
mod inlined;
mod input;
mod language;
mod moves;
mod openers;
mod parse;
mod probe;
mod reader;
mod recover;
mod repair;
mod repairing;
mod replay;
mod report;
mod stack;
mod summary;
mod tables;

use alloc::vec::Vec;

pub use crate::grammar::{Alphabet, Deriver, Labels, Lexeme, Limits, Recognizer, Symbol, Text};
pub use actions::{
    Actions, Attempt, Borrowing, Closures, Convert, NoWords, Words, act, append, list, pop,
};
pub use alloc::vec::Vec as List;
pub use contextual::{Contextual, Guided, Rivals, Scanner};
pub use error::{ActionError, ParseError, ParseErrorKind, Terminal};
pub use inlined::{Inlined, Script, Task};
pub use input::{Input, characters, tokens};
pub use language::Language;
pub use moves::{Doubtful, Lookup, Moves, Turn};
pub use parse::Parse;
pub use reader::{Candidate, Derived, NoLexer, Reader, Reads, require_lexer};
pub use recover::Recover;
pub use repair::Repair;
pub use repairing::{GrammarOverTokens, GrammarWithoutConflicts, Recovered, within};
pub use replay::Replay;
pub use report::Vocabulary;
pub use stack::{Halt, Spans};
pub use summary::{Context, Summaries, Terminals, WordedRule};
pub use tables::{Shape, Tables};

/// How many symbols the stack of `parse` may hold, unless `#[limits(depth = N)]` says otherwise.
/// The stack itself is on the heap. The limit bounds the nesting that brackets and right recursion
/// give the values built, for the sake of code that recurses on them. Left recursion escapes it.
pub const DEFAULT_DEPTH: usize = 10_000;

/// A limit from the grammar, or the largest `usize` if the target has none so large.
pub const fn saturated(limit: u64) -> usize {
    if limit > usize::MAX as u64 { usize::MAX } else { limit as usize }
}

/// The offset after the character that begins at `at`.
#[inline(always)]
pub fn after_character(text: &str, at: usize) -> usize {
    at + (text.as_bytes()[at].leading_ones() as usize).max(1)
}

/// One entry rule of one grammar, for the typed parser.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    /// The grammar's names and limits.
    pub language: &'a Language<'a>,
    /// Its typed parser's tables.
    pub tables: &'a Tables<'a>,
    /// The start state.
    pub start: u32,
    /// The most symbols on the stack.
    pub depth: usize,
}

/// A way to run a grammar's actions over one input.
pub trait Driver {
    /// What the actions are given.
    type Token;
    /// The lexer's error.
    type Error;

    /// Runs the actions, and says whether the entry rule's value is now on top of its stack.
    fn drive<A>(
        self,
        actions: &mut impl Actions<Self::Token, A>,
    ) -> (bool, Vec<ParseError<Self::Error, A>>);
}

/// The result of a driver that stops at its first error.
///
/// # Errors
///
/// That error.
///
/// # Panics
///
/// If there is neither a value nor an error.
#[inline]
pub fn value_or_error<T, E>(value: Option<T>, mut errors: Vec<E>) -> Result<T, E> {
    value.ok_or_else(|| errors.pop().expect("a parse ends with a value or an error"))
}
