//! A DFA seen byte by byte: which bytes stand at which distance from a state, and how far it is.

use crate::collections::CollectVec;
use crate::graph::components;
use crate::plan::dfa::{Bytes, Machine};
use crate::regular::{Neighbors, StateId, SymbolSet, Unit};
use regex_syntax::utf8::Utf8Sequences;

/// How far from the pivot a probe may be, in bytes.
const WINDOW: usize = 24;

/// One way to take an edge: a set for each byte of a symbol.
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
            if edge.bytes != Bytes::NONE {
                steps.push(Step { to: edge.target, bytes: vec![edge.bytes] });
            }
            let longest = if edge.is_multibyte { 4 } else { 1 };
            for length in 2..=longest {
                let mut bytes = vec![Bytes::NONE; length];
                for class in &edge.classes {
                    unite(&mut bytes, &encodings[class.index()][length - 2][..length]);
                }
                if bytes[0] != Bytes::NONE {
                    steps.push(Step { to: edge.target, bytes });
                }
            }
        }
        steps
    };
    machine.dfa.states().map_vec(from)
}

/// Adds each of `sets` to the one at the same place in `all`.
fn unite(all: &mut [Bytes], sets: &[Bytes]) {
    for place in 0..sets.len() {
        all[place] |= sets[place];
    }
}

/// For the members of `set` that take two, three and four bytes, the bytes in each place.
fn encodings(set: &SymbolSet, unit: Unit) -> [[Bytes; 4]; 3] {
    let mut encodings = [[Bytes::NONE; 4]; 3];
    for &(first, last) in set.ranges() {
        if unit == Unit::Char
            && last >= 0x80
            && let Some(first) = char::from_u32(first.max(0x80))
            && let Some(last) = char::from_u32(last)
        {
            for sequence in Utf8Sequences::new(first, last) {
                let (ranges, sets) = (sequence.as_slice(), &mut encodings[sequence.len() - 2]);
                for place in 0..ranges.len() {
                    sets[place] |= Bytes::range(ranges[place].start, ranges[place].end);
                }
            }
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
    border: &dyn Fn(StateId) -> Neighbors,
) -> Vec<Bytes> {
    let mut sets = vec![Bytes::NONE; WINDOW + 4];
    let mut reached = vec![Vec::new(); WINDOW + 4];
    reached[0] = cut.to_vec();
    let mut last_seen_at = vec![WINDOW; steps.len()];
    for distance in 0..WINDOW {
        let mut borders = Vec::new();
        for &state in &std::mem::take(&mut reached[distance]) {
            if std::mem::replace(&mut last_seen_at[state.index()], distance) == distance {
                continue;
            }
            let border = border(state);
            if border != Neighbors::NONE && !borders.contains(&border) {
                borders.push(border);
            }
            for step in &steps[state.index()] {
                unite(&mut sets[distance..], &step.bytes);
                reached[distance + step.bytes.len()].push(step.to);
            }
        }
        if !borders.is_empty() {
            borders.iter().for_each(|&border| sets[distance] |= Bytes::of_neighbors(border));
            return sets[..=distance].to_vec();
        }
    }
    sets[..WINDOW].to_vec()
}

/// The fewest bytes from `cut` back to a start (Dijkstra, with a bucket for each length).
pub fn shortest_way(
    cut: &[StateId],
    back: &[Vec<Step>],
    is_start: &dyn Fn(StateId) -> bool,
) -> usize {
    let mut seen = vec![false; back.len()];
    let (mut reached, mut length) = (vec![cut.to_vec()], 0);
    while length < reached.len() {
        for &state in &std::mem::take(&mut reached[length]) {
            if is_start(state) {
                return length;
            }
            if !std::mem::replace(&mut seen[state.index()], true) {
                for step in &back[state.index()] {
                    let further = length + step.bytes.len();
                    reached.resize(reached.len().max(further + 1), Vec::new());
                    reached[further].push(step.to);
                }
            }
        }
        length += 1;
    }
    0
}

/// The most bytes from `cut` back to a start, unless there is a cycle on the way.
pub fn longest_way(cut: &[StateId], back: &[Vec<Step>]) -> Option<usize> {
    let sources: Vec<Vec<_>> =
        back.iter().map_vec(|steps| steps.iter().map_vec(|step| step.to.index()));
    let mut longest = vec![0; back.len()];
    for members in &components(&sources) {
        let [state] = members[..] else { return None };
        if sources[state].contains(&state) {
            return None;
        }
        for step in &back[state] {
            longest[state] = longest[state].max(longest[step.to.index()] + step.bytes.len());
        }
    }
    Some(cut.iter().fold(0, |most, state| longest[state.index()].max(most)))
}
