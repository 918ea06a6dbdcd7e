//! The engines behind `grammar!`. They read tables that fa-compile made, and none of them recurses.
//!
//! `dfa`, `lr` and `glr` are one shift-reduce machine on ever more general tables. It runs on a
//! plain stack (`stack`) while there is one choice and on a graph of stacks (`glr`) while there are
//! several. Input is a sequence of [`Lexeme`]s, be they tokens or characters.

mod alphabet;
mod cyk;
mod deriver;
mod glr;
mod guide;
pub(crate) mod layout;
mod limits;
mod recognizer;
mod run;
mod source;
mod stack;
pub(crate) mod table;
mod text;
mod tree;

pub use alphabet::Alphabet;
pub use cyk::Chart;
pub use deriver::{Deriver, Step};
pub use guide::Guide;
pub use limits::{Exhausted, Limits};
pub use recognizer::Recognizer;
pub use text::Text;
pub use tree::{Children, Derivation, Forest, Labels, Node, Piece, Symbol, Tree, TreeCount, Trees};

use alloc::vec::Vec;

/// One terminal of the input, and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Its number in the grammar, or [`Lexeme::INVALID`].
    pub terminal: u32,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

impl Lexeme {
    /// Text that is no terminal of the grammar. No engine reads past it.
    pub const INVALID: u32 = u32::MAX;
}

/// Why an engine did not accept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The input is not in the language.
    Stuck {
        /// The first lexeme that no sentence continues with, or none if the input ends too early.
        found: Option<Lexeme>,
        /// The terminals that could have come in its place, ascending.
        expected: Vec<u32>,
        /// Whether the input could have ended there.
        or_end: bool,
    },
    /// The engine gave up, so the input may or may not be in the language.
    Exhausted(Exhausted),
}

impl From<Exhausted> for Failure {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}
