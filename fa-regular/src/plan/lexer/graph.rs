//! From the states that one start reaches to the nodes of direct code.
//!
//! The code keeps no record of the last match. Where a scan ends in a state that does not match, the
//! last match may be the same number of bytes back on every path, and the code then steps back by that
//! constant. Otherwise the exact scanner takes over.

use super::automaton::{Automaton, Verdict};
use super::direct::{Node, NonAscii, Run, Step};
use super::keywords::{self, Keywords};
use super::outcome::Outcome;
use super::rows::{NonAsciiLoop, Rows, Target};
use crate::regular::{StateId, Symbol, SymbolSet, Unit};

/// The last match before a state, if it is the same on every path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Behind {
    /// No path has been followed there yet.
    Unknown,
    Nothing,
    /// This outcome, so many bytes back.
    Match(Outcome, usize),
    Varies,
}

/// The states that one start reaches, nearest first.
pub(super) struct Graph<'a> {
    rows: Rows<'a>,
    pub states: Vec<StateId>,
    /// The row of each of those.
    targets: Vec<Vec<Target>>,
    /// For each state of the automaton, its position in `states`.
    numbers: Vec<Option<usize>>,
    /// For each state of the automaton, the position of its table of keywords.
    tables: Vec<Option<usize>>,
}

impl<'a> Graph<'a> {
    /// The graph of at most `room` states, or the start alone. Its tables are added to `keywords`.
    pub fn new(
        automaton: &'a Automaton,
        start: StateId,
        sources: &[Vec<StateId>],
        room: usize,
        keywords: &mut Vec<Keywords>,
    ) -> Self {
        let mut rows = Rows::new(automaton);
        let tables = keywords::absorb(&mut rows, start, sources, keywords);
        // The start has a node of its own, apart from that of its state, since only there no byte has been read.
        let mut graph = Self {
            states: vec![start],
            targets: vec![rows.row(start)],
            rows,
            numbers: vec![None; sources.len()],
            tables,
        };
        let mut done = 0;
        while done < graph.states.len() {
            for column in 0..graph.targets[done].len() {
                if let Some(state) = graph.targets[done][column].state()
                    && graph.numbers[state.index()].is_none()
                    && graph.states.len() < room
                    && graph.last_outcome(state).is_none()
                {
                    graph.numbers[state.index()] = Some(graph.states.len());
                    graph.states.push(state);
                    graph.targets.push(graph.rows.row(state));
                }
            }
            done += 1;
        }
        graph
    }

    /// The outcome of a state that matches and has no edges. It needs no node: [`Step::Take`] stands for it.
    fn last_outcome(&self, state: StateId) -> Option<Outcome> {
        let Automaton { dfa, dead, .. } = self.rows.automaton;
        let Verdict::Match(outcome) = self.rows.automaton.verdict(state) else { return None };
        dfa.row(state).iter().all(|&to| Some(to) == *dead).then_some(outcome)
    }

    /// The position in `states` of the state that `target` may lead to.
    fn number(&self, target: Target) -> Option<usize> {
        self.numbers[target.state()?.index()]
    }

    /// For each of `states`, the last match before it. Each entry changes at most twice: from `Unknown`
    /// to what the first path brings, and to `Varies` if another path differs.
    fn behind(&self) -> Vec<Behind> {
        let (mut behind, mut todo) = (vec![Behind::Unknown; self.states.len()], vec![0]);
        behind[0] = Behind::Nothing;
        while let Some(node) = todo.pop() {
            let state = self.states[node];
            let leaving = match (self.rows.automaton.verdict(state), behind[node]) {
                (Verdict::Match(outcome), _) if self.tables[state.index()].is_none() => {
                    Behind::Match(outcome, 1)
                }
                (Verdict::None, Behind::Match(outcome, back)) => Behind::Match(outcome, back + 1),
                (Verdict::None, other) => other,
                _ => Behind::Varies,
            };
            for &target in &self.targets[node] {
                let Some(to) = self.number(target) else { continue };
                let arriving = match target {
                    // A character beyond ASCII has no fixed length, so the distance back is lost.
                    Target::Loop(_) if leaving != Behind::Nothing => Behind::Varies,
                    _ => leaving,
                };
                if behind[to] != arriving && behind[to] != Behind::Varies {
                    behind[to] =
                        if behind[to] == Behind::Unknown { arriving } else { Behind::Varies };
                    todo.push(to);
                }
            }
        }
        behind
    }

    pub fn write(&self, nodes: &mut Vec<Node>) {
        let (first, behind) = (nodes.len(), self.behind());
        for (number, state) in self.states.iter().enumerate() {
            let table = self.tables[state.index()];
            let leave = |next| self.leave(number, behind[number], table, next);
            nodes.push(self.node(number, first, &leave));
        }
    }

    /// What a state does where it has no edge on `next`, or at the end. `table` holds its keywords.
    fn leave(&self, number: usize, behind: Behind, table: Option<usize>, next: Option<u8>) -> Step {
        let automaton = self.rows.automaton;
        match (automaton.verdict_before(self.states[number], next), behind) {
            (Verdict::Match(outcome), _) => table.map_or(Step::Finish(outcome, 0), Step::Lookup),
            (Verdict::Conditional, _) | (_, Behind::Varies) => Step::Unsettled,
            // Stepping back from the end would hide from a partial lexer that the scan reached it.
            _ if next.is_none() => Step::Unsettled,
            (_, Behind::Match(outcome, back)) => Step::Finish(outcome, back),
            (_, Behind::Nothing) if number > 0 => Step::Finish(Outcome::ERROR, 0),
            // At the start an error takes one symbol, and only the exact scanner takes a longer one.
            _ if matches!(next, Some(0x80..)) && automaton.unit == Unit::Char => Step::Unsettled,
            _ => Step::Take(Outcome::ERROR),
        }
    }

    /// The node of a state. This graph's nodes are numbered from `first`.
    fn node(&self, number: usize, first: usize, leave: &dyn Fn(Option<u8>) -> Step) -> Node {
        // The bytes of each step, by ascending step.
        let mut sets: Vec<(Step, Vec<(Symbol, Symbol)>)> = Vec::new();
        let mut add = |step: Step, ranges: &[(Symbol, Symbol)]| match sets
            .binary_search_by(|set| set.0.cmp(&step))
        {
            Ok(at) => sets[at].1.extend_from_slice(ranges),
            Err(at) => sets.insert(at, (step, ranges.to_vec())),
        };
        let conditional = self.rows.automaton.verdict(self.states[number]) == Verdict::Conditional;
        let mut non_ascii = None;
        for column in 0..self.targets[number].len() {
            let (bytes, target) = (&self.rows.columns[column], self.targets[number][column]);
            let step = match (target, self.number(target)) {
                (Target::Dead, _) if conditional => {
                    for byte in bytes.symbols() {
                        add(leave(Some(byte as u8)), &[(byte, byte)]);
                    }
                    continue;
                }
                (Target::Dead, _) => leave(Some(bytes.ranges()[0].0 as u8)),
                (Target::State(_), Some(to)) => Step::Go(first + to),
                (Target::State(to), None) => {
                    self.last_outcome(to).map_or(Step::Unsettled, Step::Take)
                }
                (Target::Loop(NonAsciiLoop { ranks, others_stop, .. }), Some(to)) => {
                    let otherwise = if others_stop { leave(Some(0x80)) } else { Step::Unsettled };
                    let blocks = self.rows.blocks_within(ranks[0] & ranks[1]);
                    non_ascii = Some(NonAscii { ranks, blocks, to: first + to, otherwise });
                    Step::Decode
                }
                _ => Step::Unsettled,
            };
            add(step, bytes.ranges());
        }
        let mut node = Node {
            run: None,
            literal: Vec::new(),
            arms: Vec::new(),
            non_ascii,
            otherwise: leave(None),
        };
        for &(step, ref ranges) in &sets {
            let bytes = SymbolSet::from_ranges(ranges.clone());
            if step == Step::Go(first + number) {
                node.run = Some(Run::new(bytes));
            } else if step != node.otherwise {
                node.arms.push((bytes, step));
            }
        }
        node
    }
}
