//! The graph of the direct code: a node for each state that reads on, over bytes.
//!
//! The code keeps no record of the last match. Where a scan stops in a state without one, the way
//! back is either the same on every path, and is written in, or the exact scanner takes over.

use super::automaton::{Automaton, Verdict};
use super::keywords::{self, Keywords};
use super::outcome::Outcome;
use super::rows::{Rows, Target};
use crate::collections::{CollectVec, SortedMap};
use crate::plan::byte_set::ByteSet;
use crate::plan::flow::Flow;
use crate::regular::{StateId, Symbol, SymbolSet, Unit};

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
    /// Leaves the token to the exact scanner.
    Unsettled,
}

/// The bytes that a state loops on.
#[derive(Debug)]
pub struct Run {
    /// The bytes.
    pub bytes: SymbolSet,
    /// Their vector test, unless that is too costly.
    pub vector: Option<ByteSet>,
    /// Whether it is often empty, so that one byte is tried before a vector.
    pub often_empty: bool,
}

impl Run {
    fn new(bytes: SymbolSet) -> Self {
        let vector = Some(ByteSet::new(&bytes)).filter(|set| set.cost() <= VECTOR_COST_LIMIT);
        Self { often_empty: bytes.len() < FEW_BYTES, bytes, vector }
    }
}

/// A state's code: it skips its run, expects its word, and then branches on the next byte.
#[derive(Debug)]
pub struct Node {
    /// The bytes that it loops on.
    pub run: Option<Run>,
    /// The only bytes that can lead on to a match, but for the last of them. Others are unsettled.
    pub word: Vec<u8>,
    /// What each set of bytes does.
    pub arms: Vec<(SymbolSet, Step)>,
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
        let roots = starts.iter().map(|starts| starts.map(&mut root)).collect_vec();
        join_words(&mut nodes);
        let mut jumps = Vec::new();
        for roots in &roots {
            Self::distinct(roots).iter().for_each(|root| jumps.push(root.0));
        }
        let flow = Flow::new(&nodes.iter().map(Node::successors).collect_vec(), &jumps);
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
                    && self.otherwise == Step::Unsettled =>
            {
                Some((bytes.ranges()[0].0 as u8, *step))
            }
            _ => None,
        }
    }
}

/// Makes each chain of single bytes one comparison. The nodes passed over are no longer reached.
fn join_words(nodes: &mut [Node]) {
    let mut ways_in = vec![0; nodes.len()];
    nodes.iter().flat_map(Node::successors).for_each(|node| ways_in[node] += 1);
    for first in (0..nodes.len()).filter(|&node| ways_in[node] > 0) {
        while let Some((byte, Step::Go(next))) = nodes[first].only_byte()
            && let Some((last, step)) =
                nodes[next].only_byte().filter(|_| ways_in[next] == 1 && next > first)
        {
            nodes[first].word.push(byte);
            nodes[first].arms = vec![(SymbolSet::single(last.into()), step)];
        }
    }
}

/// The last match before a state, if it is the same on every path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Behind {
    Nothing,
    /// This outcome, so many bytes back.
    Match(Outcome, usize),
    Varies,
}

/// The states that one start reaches, nearest first.
struct Graph<'a> {
    rows: Rows<'a>,
    states: Vec<(StateId, Vec<Target>)>,
    numbers: SortedMap<StateId, usize>,
    keywords: SortedMap<StateId, Keywords>,
}

impl<'a> Graph<'a> {
    fn new(
        automaton: &'a Automaton,
        start: StateId,
        sources: &[Vec<StateId>],
        room: usize,
    ) -> Self {
        let mut rows = Rows::new(automaton);
        let keywords = keywords::absorb(&mut rows, start, sources);
        // The start has a node of its own, apart from that of its state, since only there no byte has been read.
        let mut graph = Self {
            states: vec![(start, rows.row(start))],
            rows,
            numbers: SortedMap::new(),
            keywords,
        };
        let mut done = 0;
        while done < graph.states.len() {
            for target in graph.states[done].1.clone() {
                let Target::State(state) = target else { continue };
                if graph.numbers.get(&state).is_none()
                    && graph.states.len() < room
                    && graph.last_outcome(state).is_none()
                {
                    graph.numbers.insert(state, graph.states.len());
                    graph.states.push((state, graph.rows.row(state)));
                }
            }
            done += 1;
        }
        graph
    }

    /// The outcome of a state that matches and has no edges.
    fn last_outcome(&self, state: StateId) -> Option<Outcome> {
        let Automaton { dfa, dead, .. } = self.rows.automaton;
        let Verdict::Match(outcome) = self.rows.automaton.verdict(state) else { return None };
        dfa.row(state).iter().all(|&to| Some(to) == *dead).then_some(outcome)
    }

    fn behind(&self) -> Vec<Behind> {
        let mut behind = vec![None; self.states.len()];
        let mut todo = vec![(0, Behind::Nothing)];
        while let Some((node, arriving)) = todo.pop() {
            let merged = if behind[node].is_none_or(|known| known == arriving) {
                arriving
            } else {
                Behind::Varies
            };
            if behind[node].replace(merged) == Some(merged) {
                continue;
            }
            let (state, row) = &self.states[node];
            let leaving = match (self.rows.automaton.verdict(*state), merged) {
                (Verdict::Match(outcome), _) if self.keywords.get(state).is_none() => {
                    Behind::Match(outcome, 1)
                }
                (Verdict::None, Behind::Match(outcome, back)) => Behind::Match(outcome, back + 1),
                (Verdict::None, other) => other,
                _ => Behind::Varies,
            };
            todo.extend(row.iter().filter_map(|target| match target {
                Target::State(to) => Some((*self.numbers.get(to)?, leaving)),
                _ => None,
            }));
        }
        behind.into_iter().flatten().collect_vec()
    }

    fn write(self, nodes: &mut Vec<Node>, keywords: &mut Vec<Keywords>) {
        let (first, behind) = (nodes.len(), self.behind());
        for (number, (state, row)) in self.states.iter().enumerate() {
            let table = self
                .keywords
                .keys()
                .position(|name| name == state)
                .map(|place| keywords.len() + place);
            let stop = |next: Option<u8>| match (
                self.rows.automaton.verdict_before(*state, next),
                behind[number],
            ) {
                (Verdict::Match(outcome), _) => {
                    table.map_or(Step::Finish(outcome, 0), Step::Lookup)
                }
                // At the end, a partial lexer must hear that the whole text was read.
                (Verdict::Conditional, _) | (_, Behind::Varies) => Step::Unsettled,
                _ if next.is_none() => Step::Unsettled,
                (_, Behind::Match(outcome, back)) => Step::Finish(outcome, back),
                (_, Behind::Nothing) if number > 0 => Step::Finish(Outcome::ERROR, 0),
                _ if next >= Some(0x80) && self.rows.automaton.unit == Unit::Char => {
                    Step::Unsettled
                }
                _ => Step::Take(Outcome::ERROR),
            };
            let mut sets = SortedMap::new();
            let mut add = |step: Step, ranges: &[(Symbol, Symbol)]| {
                sets.get_or_insert_with(step, |_| Vec::new()).extend_from_slice(ranges)
            };
            let conditional = self.rows.automaton.verdict(*state) == Verdict::Conditional;
            for (bytes, target) in self.rows.columns.iter().zip(row) {
                let step = match *target {
                    Target::Stop if conditional => {
                        bytes
                            .symbols()
                            .for_each(|byte| add(stop(Some(byte as u8)), &[(byte, byte)]));
                        continue;
                    }
                    Target::Stop => stop(Some(bytes.ranges()[0].0 as u8)),
                    Target::State(to) => match self.numbers.get(&to) {
                        Some(node) => Step::Go(first + node),
                        None => self.last_outcome(to).map_or(Step::Unsettled, Step::Take),
                    },
                    Target::Unsettled => Step::Unsettled,
                };
                add(step, bytes.ranges());
            }
            let (otherwise, mut run, mut arms) = (stop(None), None, Vec::new());
            for (step, ranges) in sets.into_vec() {
                let bytes = SymbolSet::from_ranges(ranges);
                if step == Step::Go(first + number) {
                    run = Some(Run::new(bytes));
                } else if step != otherwise {
                    arms.push((bytes, step));
                }
            }
            nodes.push(Node { run, word: Vec::new(), arms, otherwise });
        }
        self.keywords.into_vec().into_iter().for_each(|entry| keywords.push(entry.1));
    }
}
