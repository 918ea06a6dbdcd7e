//! The prefilter of a search: where in a text a match can be, told from a few bytes.
//!
//! A *cut* is a set of states that every match passes through: the start states, the accepting
//! states, or one state in between. The *pivot* of a match is the offset where it first reaches the
//! cut. The bytes at fixed distances from the pivot come from known sets, and the rarest of these
//! are the *probes*, which the runtime tests a vector at a time. From a position that passes it
//! goes back over the bytes that can come before a pivot, and tries the starts that are left.
//!
//! So one mechanism finds a literal at the start, at the end or in the middle, and also patterns
//! that have no literal at all. The cut with the least estimated cost wins. Each takes time linear
//! in the DFA's edges, and a large DFA is given fewer to choose from.

mod hopeless;
mod steps;

use crate::collections::CollectVec;
use crate::plan::dfa::{Bytes, DEAD, Machine};
use crate::regular::{Neighbor, Neighbors, Paths, StateId};
use hopeless::hopeless;
use steps::{Step, longest_way, shortest_way, steps, window};

/// The most probes of one prefilter.
const MOST_PROBES: usize = 6;
/// The edges that may be visited in trying cuts in the middle.
const EFFORT: usize = 40_000;

/// Estimated cycles for each byte of text and probe, and for each position that passes.
const PROBE_COST: f64 = 0.03;
const CANDIDATE_COST: f64 = 40.0;

/// A set that the byte at a distance from the pivot must be in, if the text has a byte there.
#[derive(Clone, Copy)]
pub struct Probe {
    /// The distance; the byte at the pivot is 0, and the one before it is -1.
    pub offset: isize,
    /// The set.
    pub bytes: Bytes,
}

/// Where matches can start.
pub struct Prefilter {
    /// The tests on the bytes around a pivot, rarest first. Without any, every position passes.
    pub probes: Vec<Probe>,
    /// The fewest bytes from the start of a match to its pivot.
    pub nearest: usize,
    /// The most, if there is a limit.
    pub farthest: Option<usize>,
    /// The bytes that can stand between the two.
    pub before: Bytes,
    /// Bytes that tell, when an attempt from one of them has failed, that the next will fail too.
    pub hopeless: Bytes,
    /// Where pivots can be.
    pub pivots: Pivots,
}

/// Where the pivots of a search can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pivots {
    /// Wherever the probes pass.
    Probed,
    /// At the start of the text, where every match starts.
    AtStart,
    /// At the end of the text, where every match ends.
    AtEnd,
}

/// The cheapest prefilter for the matches of `machine`.
pub fn plan(machine: &Machine) -> Prefilter {
    let planner = Planner { machine, steps: steps(machine), hopeless: hopeless(machine) };
    let accepting = machine.dfa.states().collect_vec().split_off(machine.first_accepting);
    let mut best = planner.prefilter(&machine.starts(), &[]);
    if Neighbor::ALL[1..].iter().all(|&kind| machine.start_after(kind) == DEAD) {
        return Prefilter { probes: Vec::new(), pivots: Pivots::AtStart, ..best.0 };
    }
    let only_edge = Neighbors::NONE.with(Neighbor::Edge);
    if accepting.iter().all(|&state| *machine.dfa.label(state) == only_edge) {
        // The pivot is the last arrival in the cut and not the first, so any state may come before.
        let (prefilter, _) = planner.prefilter(&accepting, &machine.dfa.states().collect_vec());
        return Prefilter { probes: Vec::new(), pivots: Pivots::AtEnd, ..prefilter };
    }
    let mut cuts = planner.middles().iter().map_vec(|&state| vec![state]);
    cuts.insert(0, accepting);
    for cut in &cuts {
        let Some(before) = planner.before(cut) else { continue };
        let other = planner.prefilter(cut, &before);
        if other.1 < best.1 {
            best = other;
        }
    }
    best.0
}

struct Planner<'a> {
    machine: &'a Machine,
    /// The steps out of each state.
    steps: Vec<Vec<Step>>,
    hopeless: Bytes,
}

impl Planner<'_> {
    /// States that may be cuts on their own. Any that is lies on the way to the shortest match.
    fn middles(&self) -> Vec<StateId> {
        let (dfa, mut states) = (&self.machine.dfa, Vec::new());
        let Some(&(mut state)) = self.machine.starts().first() else { return states };
        let paths = Paths::new(dfa, Some(state));
        if let Some(&end) = paths.reached().iter().find(|&&end| self.machine.can_accept(end)) {
            for &class in &paths.classes(end) {
                state = dfa.next(state, class);
                states.push(state);
            }
        }
        let effort_of_each = self.steps.iter().fold(1, |sum, steps| sum + steps.len());
        states.truncate((EFFORT / effort_of_each).min(64));
        states
    }

    /// The states that a match can be in before it reaches `cut`, if no match can avoid that.
    fn before(&self, cut: &[StateId]) -> Option<Vec<StateId>> {
        let mut seen = vec![false; self.steps.len()];
        cut.iter().for_each(|state| seen[state.index()] = true);
        let (mut found, mut todo) = (Vec::new(), self.machine.starts());
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                if self.machine.can_accept(state) {
                    return None;
                }
                found.push(state);
                self.machine.edges(state).iter().for_each(|edge| todo.push(edge.target));
            }
        }
        Some(found)
    }

    /// The prefilter for a cut, and its estimated cycles for each byte of text.
    fn prefilter(&self, cut: &[StateId], before: &[StateId]) -> (Prefilter, f64) {
        let machine = self.machine;
        let mut back = machine.dfa.states().map_vec(|_| Vec::new());
        let mut bytes_before = Bytes::NONE;
        for &state in before {
            for step in &self.steps[state.index()] {
                let mut bytes = Vec::new();
                for &set in &step.bytes {
                    bytes.insert(0, set);
                    bytes_before |= set;
                }
                back[step.to.index()].push(Step { to: state, bytes });
            }
        }
        let starts_after = |state| Neighbors::those(|kind| machine.start_after(kind) == state);
        let ahead = window(cut, &self.steps, &|state| *machine.dfa.label(state));
        let behind = window(cut, &back, &starts_after);

        let nearest = shortest_way(cut, &back, &|state| starts_after(state) != Neighbors::NONE);
        let farthest = longest_way(cut, &back);
        // Going back passes about this many bytes, each a start to try unless it is hopeless.
        let gone_back = 1.0 / (1.02 - bytes_before.frequency());
        let gone_back = farthest.map_or(gone_back, |most| gone_back.min((most - nearest) as f64));
        let tried = (bytes_before & !self.hopeless).frequency() / bytes_before.frequency();
        let candidate_cost = CANDIDATE_COST + gone_back * (3.0 + 8.0 * tried);
        let (probes, cost) = choose(&ahead, &behind, candidate_cost);
        let (before, hopeless) = (bytes_before, self.hopeless);
        (Prefilter { probes, nearest, farthest, before, hopeless, pivots: Pivots::Probed }, cost)
    }
}

/// Takes probes while each saves more than it costs. Gives them and the cycles for each byte.
fn choose(ahead: &[Bytes], behind: &[Bytes], candidate_cost: f64) -> (Vec<Probe>, f64) {
    let mut possible = Vec::new();
    for &(sets, mut offset, direction) in &[(ahead, 0, 1), (behind, -1, -1)] {
        for &bytes in sets {
            if bytes != !Bytes::NONE {
                possible.push((Probe { offset, bytes }, bytes.frequency()));
            }
            offset += direction;
        }
    }
    let (mut chosen, mut passing) = (Vec::<Probe>::new(), 1.0);
    while chosen.len() < MOST_PROBES && !possible.is_empty() {
        let (mut best, mut least_share) = (0, f64::INFINITY);
        for (at, &(probe, frequency)) in possible.iter().enumerate() {
            // Bytes near each other go together, and a set that passed once is likely to pass again.
            let mut tie = 0.0_f64;
            for other in &chosen {
                let alike = if probe.bytes == other.bytes { 0.8 } else { 0.4 };
                tie = tie.max(alike / (probe.offset.abs_diff(other.offset) as f64).sqrt());
            }
            let share = frequency + (1.0 - frequency) * tie * tie;
            if share < least_share {
                (best, least_share) = (at, share);
            }
        }
        if passing * (1.0 - least_share) * candidate_cost <= PROBE_COST {
            break;
        }
        chosen.push(possible.remove(best).0);
        passing *= least_share;
    }
    let cost = chosen.len() as f64 * PROBE_COST + passing * candidate_cost;
    (chosen, cost)
}
