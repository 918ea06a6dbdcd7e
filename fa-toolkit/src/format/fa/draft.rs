//! All that the lines of a `.fa` text say, before it has a meaning.

use super::tokens::Token;
use crate::Acceptance;

/// What the heading names.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Finite,
    Deterministic,
    Transducer,
    /// A transducer that must be deterministic.
    Mealy,
    Moore,
    Pushdown,
    Turing,
    LinearBounded,
}

impl Kind {
    pub fn is_finite(self) -> bool {
        matches!(self, Self::Finite | Self::Deterministic)
    }

    pub fn is_transducer(self) -> bool {
        matches!(self, Self::Transducer | Self::Mealy)
    }

    pub fn has_tapes(self) -> bool {
        matches!(self, Self::Turing | Self::LinearBounded)
    }
}

/// `from reads / output -> targets`, `from read pops -> target writes`, or on tapes
/// `from reads -> target writes`.
pub struct EdgeLine {
    pub from: Token,
    pub reads: Vec<Token>,
    pub output: Option<Token>,
    pub pops: Vec<Token>,
    pub targets: Vec<Token>,
    /// What is pushed; or for each tape, a symbol and a direction.
    pub writes: Vec<Token>,
}

impl EdgeLine {
    /// An edge that only reads.
    pub fn new(from: Token, reads: Vec<Token>, targets: Vec<Token>) -> Self {
        Self { from, reads, output: None, pops: Vec::new(), targets, writes: Vec::new() }
    }
}

#[derive(Default)]
pub struct Draft {
    pub kind: Kind,
    pub alphabet: Option<Vec<Token>>,
    /// From `states` lines, and the rows of a table.
    pub states: Vec<Token>,
    pub starts: Vec<Token>,
    /// From `accept` lines, and marks. `None` if there is neither.
    pub accepting: Option<Vec<Token>>,
    pub rejecting: Vec<Token>,
    pub acceptance: Option<Acceptance>,
    pub stack: Option<Vec<Token>>,
    pub prefix: Option<Token>,
    pub outputs: Vec<(Token, Token)>,
    pub blank: Option<Token>,
    pub end_markers: Option<[Token; 2]>,
    pub edges: Vec<EdgeLine>,
    /// The letters that head a table's columns.
    pub columns: Vec<Token>,
}

impl Draft {
    /// Every mention of a state.
    pub fn state_tokens(&mut self) -> impl Iterator<Item = &mut Token> {
        let on_edges = self
            .edges
            .iter_mut()
            .flat_map(|edge| [&mut edge.from].into_iter().chain(&mut edge.targets));
        let marked = self
            .starts
            .iter_mut()
            .chain(self.accepting.iter_mut().flatten())
            .chain(&mut self.rejecting);
        let writing = self.outputs.iter_mut().map(|output| &mut output.0);
        self.states.iter_mut().chain(on_edges).chain(marked).chain(writing)
    }
}
