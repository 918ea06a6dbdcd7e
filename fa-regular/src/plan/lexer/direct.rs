//! The graph of the direct code: a node for each state that reads on, over bytes.

use super::automaton::Automaton;
use super::graph::Graph;
use super::keywords::Keywords;
use super::outcome::Outcome;
use super::rows::{Blocks, Ranks};
use crate::collections::{CollectVec, Sort};
use crate::plan::byte_set::ByteSet;
use crate::plan::flow::Flow;
use crate::regular::SymbolSet;

/// A loop whose vector test takes more instructions than this goes a byte at a time.
const VECTOR_COST_LIMIT: usize = 24;

/// A loop on fewer bytes than this is one of spaces or digits, and mostly short.
const FEW_BYTES: usize = 24;

/// What the code does next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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
pub struct Run {
    /// The bytes.
    pub bytes: SymbolSet,
    /// The same as ranges.
    pub set: ByteSet,
    /// What such runs are mostly like.
    pub habit: Habit,
}

/// How a run is best passed. The runtime's `Run` has a method for each.
#[derive(Clone, Copy, PartialEq, Eq)]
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
pub struct NonAscii {
    /// The classes that lead to `to`, and those that `to` loops on.
    pub ranks: [Ranks; 2],
    /// The blocks whose characters are all in both.
    pub blocks: Blocks,
    /// The node that they lead to.
    pub to: usize,
    /// What the other classes do.
    pub otherwise: Step,
}

/// A state's code: it skips its run, expects its literal, and then branches on the next byte.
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
        let sources = automaton.dfa.predecessors();
        let (mut nodes, mut keywords, mut complete) = (Vec::new(), Vec::new(), true);
        let mut root_of = vec![None; automaton.dfa.len()];
        let (mut roots, mut jumps) = (Vec::new(), Vec::new());
        for starts in &automaton.dfa.entries()[..automaton.modes] {
            let mut mode_roots = [0; 5];
            for (neighbor, &start) in starts.iter().enumerate() {
                let root = *root_of[start.index()].get_or_insert(nodes.len());
                if root == nodes.len() {
                    let room = limit.saturating_sub(root);
                    let graph = Graph::new(automaton, start, &sources, room, &mut keywords);
                    complete &= graph.states.len() < room;
                    graph.write(&mut nodes);
                }
                if !starts[..neighbor].contains(&start) {
                    jumps.push(root);
                }
                mode_roots[neighbor] = root;
            }
            roots.push(mode_roots);
        }
        join_literals(&mut nodes);
        let flow = Flow::new(&nodes.iter().map_vec(Node::successors), &jumps);
        Self { roots, nodes, flow, keywords, complete }
    }

    /// A mode's roots, each with the kinds of neighbor that choose it.
    pub fn distinct(roots: &[usize; 5]) -> Vec<(usize, Vec<usize>)> {
        let mut ascending = roots.to_vec();
        ascending.order();
        ascending.dedup();
        let neighbors = |root| (0..5).filter_map_vec(|kind| (roots[kind] == root).then_some(kind));
        ascending.iter().map_vec(|&root| (root, neighbors(root)))
    }
}

impl Node {
    fn successors(&self) -> Vec<usize> {
        let node_of = |arm: &(_, Step)| if let Step::Go(node) = arm.1 { Some(node) } else { None };
        let mut successors = self.arms.iter().filter_map_vec(node_of);
        if let Some(non_ascii) = &self.non_ascii {
            successors.push(non_ascii.to);
        }
        successors
    }

    /// The one byte that leads on, if every other byte ends in an error or is left to the exact scanner.
    /// A literal may then leave all of those to the exact scanner.
    fn only_byte(&self) -> Option<(u8, Step)> {
        if self.run.is_some() || self.non_ascii.is_some() || self.otherwise != Step::Unsettled {
            return None;
        }
        let mut only = None;
        for (bytes, step) in &self.arms {
            match step {
                Step::Go(_) | Step::Take(_) if only.is_none() && bytes.len() == 1 => {
                    only = Some((bytes.ranges()[0].0 as u8, *step));
                }
                Step::Finish(outcome, _) if *outcome >= Outcome::ERROR => {}
                Step::Decode | Step::Unsettled => {}
                _ => return None,
            }
        }
        only
    }
}

/// Makes each chain of single bytes one comparison. The nodes passed over are no longer reached.
fn join_literals(nodes: &mut [Node]) {
    let mut ways_in = vec![0; nodes.len()];
    for node in &*nodes {
        node.successors().iter().for_each(|&next| ways_in[next] += 1);
    }
    for first in 0..nodes.len() {
        while ways_in[first] > 0
            && let Some((byte, Step::Go(next))) = nodes[first].only_byte()
            && ways_in[next] == 1
            && next > first
            && let Some((last, step)) = nodes[next].only_byte()
        {
            nodes[first].literal.push(byte);
            nodes[first].arms = vec![(SymbolSet::single(last.into()), step)];
        }
    }
}
