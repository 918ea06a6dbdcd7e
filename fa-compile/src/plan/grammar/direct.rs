//! A small network over characters as branches, with its state in the program counter.
//!
//! A table takes a load for each character, and each load waits for the last. Branches do not wait.
//! The code only answers yes or no, and leaves the reason, like anything rare, to the table.

use super::moves::{Move, Moves, Row};
use crate::collections::{CollectVec, Interner};
use crate::plan::byte_set::ByteSet;
use crate::plan::flow::Flow;
use crate::regular::{SymbolSet, Unit};

/// A network with more edges than this would take too long to compile.
const MOST_EDGES: usize = 600;
/// A set that takes more vector instructions than this is tested a byte at a time.
const DEAREST_RUN: usize = 16;

/// A network's graph. Its nodes are the states, then one for each callee's return.
#[derive(Clone, Debug)]
pub struct Direct {
    pub nodes: Vec<Node>,
    /// The first node of each entry.
    pub entries: Vec<usize>,
    pub flow: Flow,
}

#[derive(Clone, Debug)]
pub enum Node {
    State(State),
    /// For each state that calls it, where that goes on.
    Return(Vec<(usize, Edge)>),
}

#[derive(Clone, Debug)]
pub struct State {
    /// Each edge, with the first bytes of the characters that take it.
    pub edges: Vec<(SymbolSet, Edge)>,
    /// The bytes of its edge to itself, if a vector should pass over them.
    pub run: Option<ByteSet>,
    /// Whether it tells characters beyond ASCII apart, which only the table does.
    pub is_unsettled: bool,
    pub otherwise: Otherwise,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: usize,
    /// Whether the calling state stays on the stack.
    pub is_call: bool,
}

/// What a state does where no edge fits.
#[derive(Clone, Copy, Debug)]
pub enum Otherwise {
    Reject,
    /// The input is a sentence if it ends here.
    Accept,
    /// Go to this return.
    Return(usize),
}

impl Direct {
    /// The graph of a network that has no fork, if it is small. `classes` is by terminal.
    pub fn new(moves: &Moves, classes: &[SymbolSet]) -> Option<Self> {
        if moves.rows.len() > MOST_EDGES / 2 {
            return None;
        }
        let mut nodes = Vec::new();
        for (index, row) in moves.rows.iter().enumerate() {
            nodes.push(Node::State(State::new(index, row, moves, classes)));
        }
        for _ in 0..moves.nonterminals {
            nodes.push(Node::Return(Vec::new()));
        }
        for (caller, row) in moves.rows.iter().enumerate() {
            for &(callee, goto) in &row.gotos {
                if let Node::Return(callers) = &mut nodes[moves.rows.len() + callee] {
                    callers.push((caller, Edge::new(goto)?));
                }
            }
        }
        let (successors, mut edges) = (nodes.iter().map_vec(Node::successors), 0);
        for targets in &successors {
            edges += targets.len();
        }
        if edges > MOST_EDGES {
            return None;
        }
        let flow = Flow::new(&successors, &moves.entries);
        Some(Self { nodes, entries: moves.entries.clone(), flow })
    }
}

impl Node {
    fn successors(&self) -> Vec<usize> {
        match self {
            Self::State(State { edges, otherwise, .. }) => {
                let mut targets = edges.iter().map_vec(|edge| edge.1.to);
                if let Otherwise::Return(to) = *otherwise {
                    targets.push(to);
                }
                targets
            }
            Self::Return(callers) => callers.iter().map_vec(|caller| caller.1.to),
        }
    }
}

impl Edge {
    fn new(action: Move) -> Option<Self> {
        match action {
            Move::Step(to) => Some(Self { to, is_call: false }),
            Move::Shift(to) => Some(Self { to, is_call: true }),
            Move::ShiftReduce(_) | Move::Reduce(_) | Move::Accept => None,
        }
    }
}

impl State {
    /// With no fork, a state may return on any character that it has no edge for: if that cannot
    /// follow, some caller rejects it.
    fn new(index: usize, row: &Row, moves: &Moves, classes: &[SymbolSet]) -> Self {
        let mut otherwise = match row.reductions.first() {
            Some(reduction) => Otherwise::Return(moves.rows.len() + reduction.0),
            None => Otherwise::Reject,
        };
        // Each distinct edge, and the characters that take it.
        let (mut edges, mut ranges) = (Interner::default(), Vec::new());
        for &(terminal, action) in &row.actions {
            let Some(edge) = Edge::new(action) else {
                otherwise = Otherwise::Accept;
                continue;
            };
            let place = edges.intern(&[edge.to, edge.is_call as usize]);
            if place == ranges.len() {
                ranges.push(Vec::new());
            }
            ranges[place].extend_from_slice(classes[terminal].ranges());
        }
        let mut state = Self { edges: Vec::new(), run: None, is_unsettled: false, otherwise };
        for (place, ranges) in ranges.iter().enumerate() {
            let edge = Edge { to: edges.get(place)[0], is_call: edges.get(place)[1] == 1 };
            let (bytes, is_exact) = bytes(&SymbolSet::from_ranges(ranges.clone()));
            state.is_unsettled |= !is_exact;
            if bytes.is_empty() {
                continue;
            }
            if edge.to == index && !edge.is_call {
                let run = ByteSet::new(&bytes);
                state.run = if run.cost() <= DEAREST_RUN { Some(run) } else { None };
            }
            state.edges.push((bytes, edge));
        }
        state
    }
}

/// The ASCII of a set of characters, and all other bytes if it holds all other characters. Says
/// whether that is the whole set.
pub fn bytes(characters: &SymbolSet) -> (SymbolSet, bool) {
    let ascii = SymbolSet::range(0, 0x7F);
    let (own, beyond) = (characters.intersection(&ascii), characters.difference(&ascii));
    match Unit::Char.alphabet().difference(&ascii).difference(&beyond).is_empty() {
        true => (own.union(&SymbolSet::range(0x80, 0xFF)), true),
        false => (own, beyond.is_empty()),
    }
}
