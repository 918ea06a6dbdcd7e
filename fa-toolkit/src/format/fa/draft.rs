//! All that the lines of a `.fa` text say, before it has a meaning.

use super::tokens::Token;
use crate::Acceptance;
use crate::collections::CollectVec;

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
    pub fn state_tokens(&mut self) -> Vec<&mut Token> {
        let mut tokens = self.states.iter_mut().collect_vec();
        for edge in &mut self.edges {
            tokens.push(&mut edge.from);
            edge.targets.iter_mut().for_each(|target| tokens.push(target));
        }
        let accepting = self.accepting.as_deref_mut().unwrap_or_default();
        for marked in [&mut self.starts[..], accepting, &mut self.rejecting] {
            tokens.append(&mut marked.iter_mut().collect_vec());
        }
        self.outputs.iter_mut().for_each(|output| tokens.push(&mut output.0));
        tokens
    }

    /// One part of each edge in turn.
    pub fn on_edges(&self, part: fn(&EdgeLine) -> &[Token]) -> impl Iterator<Item = &Token> {
        self.edges.iter().flat_map(part)
    }

    /// Visits the states that are declared, those that edges leave, then those that they enter.
    pub fn visit_states<'a>(&'a self, visit: &mut dyn FnMut(&'a Token)) {
        self.states.iter().for_each(&mut *visit);
        self.edges.iter().for_each(|edge| visit(&edge.from));
        self.on_edges(|edge| &edge.targets).for_each(visit);
    }
}
