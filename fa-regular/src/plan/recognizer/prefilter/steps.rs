//! A DFA seen byte by byte: which bytes stand at which distance from a state, and how far it is.

use crate::collections::{CollectVec, SortedSet};
use crate::graph::components;
use crate::plan::recognizer::{Bytes, Machine};
use crate::regular::{Neighbors, StateId, SymbolSet, Unit};
use regex_syntax::utf8::Utf8Sequences;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How far from the pivot a probe may be, in bytes.
const WINDOW: usize = 24;

/// One way to take an edge: a set for each byte of a symbol.
#[derive(Clone)]
pub struct Step {
    pub to: StateId,
    pub bytes: Vec<Bytes>,
}

/// The steps out of each state. Characters of one length share a step, so its sets may allow more
/// than the edge does.
pub fn steps(machine: &Machine) -> Vec<Vec<Step>> {
    let encodings = machine.classes().sets().iter().map_vec(|set| encodings(set, machine.unit));
    let from = |state: StateId| {
        let mut steps = Vec::new();
        for edge in machine.edges(state) {
            steps.push(Step { to: edge.target, bytes: vec![edge.bytes] });
            for length in (2..=4).filter(|_| edge.is_multibyte) {
                let mut bytes = vec![Bytes::NONE; length];
                for class in &edge.classes {
                    let sets = encodings[class.index()][length - 2];
                    bytes.iter_mut().zip(sets).for_each(|(all, set)| *all |= set);
                }
                steps.push(Step { to: edge.target, bytes });
            }
        }
        steps.retain(|step| step.bytes[0] != Bytes::NONE);
        steps
    };
    machine.dfa.states().map_vec(from)
}

/// For the members of `set` that take two, three and four bytes, the bytes in each place.
fn encodings(set: &SymbolSet, unit: Unit) -> [[Bytes; 4]; 3] {
    let mut encodings = [[Bytes::NONE; 4]; 3];
    let non_ascii = set.ranges().iter().filter(|range| unit == Unit::Char && range.1 >= 0x80);
    let non_ascii = non_ascii
        .filter_map(|range| char::from_u32(range.0.max(0x80)).zip(char::from_u32(range.1)));
    for sequence in non_ascii.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
        for (set, range) in encodings[sequence.len() - 2].iter_mut().zip(sequence.as_slice()) {
            *set |= Bytes::range(range.start, range.end);
        }
    }
    encodings
}

/// The bytes that can stand at each distance from `cut` along `steps`, as far as every match goes.
///
/// `border` gives the neighbors that a match can have beyond a state where it may stop.
pub fn window(
    cut: &[StateId],
    steps: &[Vec<Step>],
    border: impl Fn(StateId) -> Neighbors,
) -> Vec<Bytes> {
    let mut sets = vec![Bytes::NONE; WINDOW + 4];
    let mut reached = vec![SortedSet::new(); WINDOW + 4];
    reached[0] = cut.iter().copied().collect();
    for distance in 0..WINDOW {
        let mut borders = SortedSet::new();
        for &state in std::mem::take(&mut reached[distance]).iter() {
            let border = border(state);
            if border != Neighbors::NONE {
                borders.insert(border);
            }
            for step in &steps[state.index()] {
                sets[distance..]
                    .iter_mut()
                    .zip(&step.bytes)
                    .for_each(|(set, &bytes)| *set |= bytes);
                reached[distance + step.bytes.len()].insert(step.to);
            }
        }
        if !borders.is_empty() {
            borders.iter().for_each(|&border| sets[distance] |= Bytes::of_neighbors(border));
            return sets[..=distance].to_vec();
        }
    }
    sets[..WINDOW].to_vec()
}

/// The fewest bytes from `cut` back to a start (Dijkstra).
pub fn shortest_way(
    cut: &[StateId],
    back: &[Vec<Step>],
    is_start: impl Fn(StateId) -> bool,
) -> usize {
    let mut seen = vec![false; back.len()];
    let mut queue: BinaryHeap<_> = cut.iter().map(|&state| Reverse((0, state))).collect();
    while let Some(Reverse((length, state))) = queue.pop() {
        if is_start(state) {
            return length;
        }
        if !std::mem::replace(&mut seen[state.index()], true) {
            queue.extend(
                back[state.index()]
                    .iter()
                    .map(|step| Reverse((length + step.bytes.len(), step.to))),
            );
        }
    }
    0
}

/// The most bytes from `cut` back to a start, unless there is a cycle on the way.
pub fn longest_way(cut: &[StateId], back: &[Vec<Step>]) -> Option<usize> {
    let sources: Vec<Vec<_>> =
        back.iter().map_vec(|steps| steps.iter().map(|step| step.to.index()).collect_vec());
    let mut longest = vec![0; back.len()];
    for members in components(&sources) {
        let [state] = members[..] else { return None };
        if sources[state].contains(&state) {
            return None;
        }
        let ways = back[state].iter().map(|step| longest[step.to.index()] + step.bytes.len());
        longest[state] = ways.max().unwrap_or(0);
    }
    Some(cut.iter().map(|state| longest[state.index()]).max().unwrap_or(0))
}
