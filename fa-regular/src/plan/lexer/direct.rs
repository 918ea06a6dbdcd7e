//! The graph of the direct code: a node for each state that reads on, over bytes.

use super::automaton::Automaton;
use super::graph::Graph;
use super::keywords::Keywords;
use super::outcome::Outcome;
use super::rows::{Blocks, Ranks};
use crate::collections::{CollectVec, SortedMap};
use crate::plan::byte_set::ByteSet;
use crate::plan::flow::Flow;
use crate::regular::{StateId, SymbolSet};

/// A loop whose vector test takes more instructions than this goes a byte at a time.
const VECTOR_COST_LIMIT: usize = 24;

/// A loop on fewer bytes than this is one of spaces or digits, and mostly short.
const FEW_BYTES: usize = 24;

/// What the code does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// Takes the byte, and goes to this node.
    Go(usize),
    /// Takes the byte, and ends the token.
    Take(Outcome),
    /// Ends the token this many bytes before the byte.
    Finish(Outcome, usize),
    /// Ends the token before the byte, with the outcome that this table gives it.
    Lookup(usize),
    /// Decodes the character, as the node's [`NonAscii`] says.
    Decode,
    /// Leaves the token to the exact scanner.
    Unsettled,
}

/// The bytes that a state loops on.
#[derive(Debug)]
pub struct Run {
    /// The bytes.
    pub bytes: SymbolSet,
    /// The same as ranges.
    pub set: ByteSet,
    /// What such runs are mostly like.
    pub habit: Habit,
}

/// How a run is best passed. The runtime's `Run` has a method for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// White space, whose greatest byte is the space: mostly empty, or else indentation.
    Blank,
    /// Few bytes, such as digits: often empty, or one byte long.
    Short,
    /// Names, strings and comments.
    Long,
    /// So many ranges that a vector test would cost more than it saves.
    Scattered,
}

impl Run {
    pub(super) fn new(bytes: SymbolSet) -> Self {
        let set = ByteSet::new(&bytes);
        let habit = match bytes.ranges().last() {
            _ if set.cost() > VECTOR_COST_LIMIT => Habit::Scattered,
            Some(&(_, last)) if last == b' '.into() => Habit::Blank,
            _ if bytes.len() < FEW_BYTES => Habit::Short,
            _ => Habit::Long,
        };
        Self { bytes, set, habit }
    }
}

/// What a node does with a character beyond ASCII whose class matters.
#[derive(Debug)]
pub struct NonAscii {
    /// The classes that lead on, and those of the characters that are passed over after that.
    pub ranks: [Ranks; 2],
    /// The blocks whose characters are all in both.
    pub blocks: Blocks,
    /// The node that they lead to.
    pub to: usize,
    /// What the other classes do.
    pub otherwise: Step,
}

/// A state's code: it skips its run, expects its literal, and then branches on the next byte.
#[derive(Debug)]
pub struct Node {
    /// The bytes that it loops on.
    pub run: Option<Run>,
    /// Bytes that must come next, and are compared at once before `arms`. A mismatch is unsettled.
    pub literal: Vec<u8>,
    /// What each set of bytes does.
    pub arms: Vec<(SymbolSet, Step)>,
    /// For [`Step::Decode`].
    pub non_ascii: Option<NonAscii>,
    /// What all other bytes do, and the end of the text.
    pub otherwise: Step,
}

/// The direct code of a lexer.
#[derive(Debug)]
pub struct Direct {
    /// For each mode, the node that starts a token after each kind of neighbor.
    pub roots: Vec<[usize; 5]>,
    /// The nodes.
    pub nodes: Vec<Node>,
    /// Their layout.
    pub flow: Flow,
    /// The tables for [`Step::Lookup`].
    pub keywords: Vec<Keywords>,
    /// Whether every state fitted.
    pub complete: bool,
}

impl Direct {
    /// Makes about `limit` nodes at most, for the states nearest the starts.
    pub(super) fn new(automaton: &Automaton, limit: usize) -> Self {
        let starts = &automaton.dfa.entries()[..automaton.modes];
        let sources = automaton.dfa.predecessors();
        let (mut nodes, mut keywords, mut complete) = (Vec::new(), Vec::new(), true);
        let mut root_of = SortedMap::new();
        let mut root = |start: StateId| {
            *root_of.get_or_insert_with(start, |_| {
                let (root, room) = (nodes.len(), limit.saturating_sub(nodes.len()));
                let graph = Graph::new(automaton, start, &sources, room);
                complete &= graph.states.len() < room;
                graph.write(&mut nodes, &mut keywords);
                root
            })
        };
        let roots = starts.iter().map_vec(|starts| starts.map(&mut root));
        join_literals(&mut nodes);
        let mut jumps = Vec::new();
        for roots in &roots {
            Self::distinct(roots).iter().for_each(|root| jumps.push(root.0));
        }
        let flow = Flow::new(&nodes.iter().map_vec(Node::successors), &jumps);
        Self { roots, nodes, flow, keywords, complete }
    }

    /// A mode's roots, each with the kinds of neighbor that choose it.
    pub fn distinct(roots: &[usize; 5]) -> Vec<(usize, Vec<usize>)> {
        let mut neighbors = SortedMap::new();
        for (neighbor, &root) in roots.iter().enumerate() {
            neighbors.get_or_insert_with(root, |_| Vec::new()).push(neighbor);
        }
        neighbors.into_vec()
    }
}

impl Node {
    fn successors(&self) -> Vec<usize> {
        self.arms
            .iter()
            .filter_map(|arm| if let Step::Go(node) = arm.1 { Some(node) } else { None })
            .chain(self.non_ascii.as_ref().map(|non_ascii| non_ascii.to))
            .collect_vec()
    }

    /// The one byte that leads on, if the node does nothing else.
    fn only_byte(&self) -> Option<(u8, Step)> {
        let mut leading =
            self.arms.iter().filter(|arm| matches!(arm.1, Step::Go(_) | Step::Take(_)));
        let only_errors = self
            .arms
            .iter()
            .all(|arm| !matches!(arm.1, Step::Lookup(_) | Step::Finish(Outcome(..0xFFF1), _)));
        match (leading.next(), leading.next()) {
            (Some((bytes, step)), None)
                if bytes.len() == 1
                    && only_errors
                    && self.run.is_none()
                    && self.non_ascii.is_none()
                    && self.otherwise == Step::Unsettled =>
            {
                Some((bytes.ranges()[0].0 as u8, *step))
            }
            _ => None,
        }
    }
}

/// Makes each chain of single bytes one comparison. The nodes passed over are no longer reached.
fn join_literals(nodes: &mut [Node]) {
    let mut ways_in = vec![0; nodes.len()];
    nodes.iter().flat_map(Node::successors).for_each(|node| ways_in[node] += 1);
    for first in (0..nodes.len()).filter(|&node| ways_in[node] > 0) {
        while let Some((byte, Step::Go(next))) = nodes[first].only_byte()
            && let Some((last, step)) =
                nodes[next].only_byte().filter(|_| ways_in[next] == 1 && next > first)
        {
            nodes[first].literal.push(byte);
            nodes[first].arms = vec![(SymbolSet::single(last.into()), step)];
        }
    }
}
