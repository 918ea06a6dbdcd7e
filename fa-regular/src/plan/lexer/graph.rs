//! From the states that one start reaches to the nodes of direct code.
//!
//! The code keeps no record of the last match. Where a scan stops in a state without one, the way
//! back is either the same on every path, and is written in, or the exact scanner takes over.

use super::automaton::{Automaton, Verdict};
use super::direct::{Node, NonAscii, Run, Step};
use super::keywords::{self, Keywords};
use super::outcome::Outcome;
use super::rows::{NonAsciiLoop, Rows, Target};
use crate::collections::{CollectVec, SortedMap};
use crate::regular::{StateId, Symbol, SymbolSet, Unit};

/// The last match before a state, if it is the same on every path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Behind {
    Nothing,
    /// This outcome, so many bytes back.
    Match(Outcome, usize),
    Varies,
}

/// The states that one start reaches, nearest first.
pub(super) struct Graph<'a> {
    rows: Rows<'a>,
    pub states: Vec<(StateId, Vec<Target>)>,
    numbers: SortedMap<StateId, usize>,
    keywords: SortedMap<StateId, Keywords>,
}

impl<'a> Graph<'a> {
    pub fn new(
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
                let Some(state) = target.state() else { continue };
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
                // How many bytes back a match lies is not known past such a character.
                Target::Loop(word) if leaving == Behind::Nothing => {
                    Some((*self.numbers.get(&word.to)?, leaving))
                }
                Target::Loop(word) => Some((*self.numbers.get(&word.to)?, Behind::Varies)),
                _ => None,
            }));
        }
        behind.into_iter().flatten().collect_vec()
    }

    pub fn write(self, nodes: &mut Vec<Node>, keywords: &mut Vec<Keywords>) {
        let first = nodes.len();
        for (number, behind) in self.behind().into_iter().enumerate() {
            let table = self.keywords.keys().position(|name| *name == self.states[number].0);
            let table = table.map(|place| keywords.len() + place);
            nodes.push(self.node(number, first, &|next| self.stop(number, behind, table, next)));
        }
        self.keywords.into_vec().into_iter().for_each(|entry| keywords.push(entry.1));
    }

    /// What a state does where it has no edge on `next`, or at the end. `table` holds its keywords.
    fn stop(&self, number: usize, behind: Behind, table: Option<usize>, next: Option<u8>) -> Step {
        let automaton = self.rows.automaton;
        match (automaton.verdict_before(self.states[number].0, next), behind) {
            (Verdict::Match(outcome), _) => table.map_or(Step::Finish(outcome, 0), Step::Lookup),
            // At the end, a partial lexer must hear that the whole text was read.
            (Verdict::Conditional, _) | (_, Behind::Varies) => Step::Unsettled,
            _ if next.is_none() => Step::Unsettled,
            (_, Behind::Match(outcome, back)) => Step::Finish(outcome, back),
            (_, Behind::Nothing) if number > 0 => Step::Finish(Outcome::ERROR, 0),
            _ if next >= Some(0x80) && automaton.unit == Unit::Char => Step::Unsettled,
            _ => Step::Take(Outcome::ERROR),
        }
    }

    /// The node of a state. This graph's nodes are numbered from `first`.
    fn node(&self, number: usize, first: usize, stop: &dyn Fn(Option<u8>) -> Step) -> Node {
        let (state, row) = &self.states[number];
        let (mut sets, mut non_ascii) = (SortedMap::new(), None);
        let mut add = |step: Step, ranges: &[(Symbol, Symbol)]| {
            sets.get_or_insert_with(step, |_| Vec::new()).extend_from_slice(ranges)
        };
        let conditional = self.rows.automaton.verdict(*state) == Verdict::Conditional;
        for (bytes, &target) in self.rows.columns.iter().zip(row) {
            let node = target.state().and_then(|to| self.numbers.get(&to)).map(|node| first + node);
            let step = match (target, node) {
                (Target::Dead, _) if conditional => {
                    bytes.symbols().for_each(|byte| add(stop(Some(byte as u8)), &[(byte, byte)]));
                    continue;
                }
                (Target::Dead, _) => stop(Some(bytes.ranges()[0].0 as u8)),
                (Target::State(_), Some(node)) => Step::Go(node),
                (Target::State(to), None) => {
                    self.last_outcome(to).map_or(Step::Unsettled, Step::Take)
                }
                (Target::Loop(NonAsciiLoop { ranks, others_stop, .. }), Some(to)) => {
                    let otherwise = if others_stop { stop(Some(0x80)) } else { Step::Unsettled };
                    let blocks = self.rows.blocks_within(ranks[0] & ranks[1]);
                    non_ascii = Some(NonAscii { ranks, blocks, to, otherwise });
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
            otherwise: stop(None),
        };
        for (step, ranges) in sets.into_vec() {
            let bytes = SymbolSet::from_ranges(ranges);
            if step == Step::Go(first + number) {
                node.run = Some(Run::new(bytes));
            } else if step != node.otherwise {
                node.arms.push((bytes, step));
            }
        }
        node
    }
}
