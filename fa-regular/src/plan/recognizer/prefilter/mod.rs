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

use super::bytes::Bytes;
use super::machine::{DEAD, Machine};
use crate::collections::CollectVec;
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
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// The distance; the byte at the pivot is 0, and the one before it is -1.
    pub offset: isize,
    /// The set.
    pub bytes: Bytes,
}

/// Where matches can start.
#[derive(Clone, Debug)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    let accepting = machine.dfa.states().filter(|&state| machine.can_accept(state)).collect_vec();
    let first = planner.prefilter(&machine.starts(), &[]);
    if Neighbor::ALL[1..].iter().all(|&kind| machine.start_after(kind) == DEAD) {
        return Prefilter { probes: Vec::new(), pivots: Pivots::AtStart, ..first.0 };
    }
    let only_edge = Neighbors::NONE.with(Neighbor::Edge);
    if accepting.iter().all(|&state| *machine.dfa.label(state) == only_edge) {
        // The pivot is the last arrival in the cut and not the first, so any state may come before.
        let (prefilter, _) = planner.prefilter(&accepting, &Vec::from_iter(machine.dfa.states()));
        return Prefilter { probes: Vec::new(), pivots: Pivots::AtEnd, ..prefilter };
    }
    let others = [accepting].into_iter().chain(planner.middles().map(|state| vec![state]));
    let others = others.filter_map(|cut| Some(planner.prefilter(&cut, &planner.before(&cut)?)));
    others.fold(first, |best, other| if other.1 < best.1 { other } else { best }).0
}

struct Planner<'a> {
    machine: &'a Machine,
    /// The steps out of each state.
    steps: Vec<Vec<Step>>,
    hopeless: Bytes,
}

impl Planner<'_> {
    /// States that may be cuts on their own. Any that is lies on the way to the shortest match.
    fn middles(&self) -> impl Iterator<Item = StateId> {
        let (dfa, starts) = (&self.machine.dfa, self.machine.starts());
        let paths = Paths::new(dfa, starts.first().copied());
        let end = paths.reached().iter().find(|&&state| self.machine.can_accept(state));
        let classes = end.map(|&end| paths.classes(end)).unwrap_or_default();
        let start = starts.first().copied().unwrap_or(DEAD);
        let states = classes.into_iter().scan(start, |state, class| {
            *state = dfa.next(*state, class);
            Some(*state)
        });
        states.take((EFFORT / (1 + self.steps.iter().map(Vec::len).sum::<usize>())).min(64))
    }

    /// The states that a match can be in before it reaches `cut`, if no match can avoid that.
    fn before(&self, cut: &[StateId]) -> Option<Vec<StateId>> {
        let mut seen = vec![false; self.steps.len()];
        cut.iter().for_each(|state| seen[state.index()] = true);
        let (mut found, mut todo) = (Vec::new(), self.machine.starts());
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                found.push(Some(state).filter(|&state| !self.machine.can_accept(state))?);
                todo.extend(self.machine.edges(state).iter().map(|edge| edge.target));
            }
        }
        Some(found)
    }

    /// The prefilter for a cut, and its estimated cycles for each byte of text.
    fn prefilter(&self, cut: &[StateId], before: &[StateId]) -> (Prefilter, f64) {
        let machine = self.machine;
        let (mut back, mut bytes_before) = (vec![Vec::new(); self.steps.len()], Bytes::NONE);
        for &state in before {
            for step in &self.steps[state.index()] {
                let bytes = step.bytes.iter().rev().copied().collect_vec();
                back[step.to.index()].push(Step { to: state, bytes });
                step.bytes.iter().for_each(|&bytes| bytes_before |= bytes);
            }
        }
        let starts_after = |state| Neighbors::those(|kind| machine.start_after(kind) == state);
        let ahead = window(cut, &self.steps, |state| *machine.dfa.label(state));
        let behind = window(cut, &back, starts_after);
        let probes = (0..).zip(ahead).chain((1..).map(|distance| -distance).zip(behind));
        let probes = probes.map_vec(|(offset, bytes)| Probe { offset, bytes });

        let nearest = shortest_way(cut, &back, |state| starts_after(state) != Neighbors::NONE);
        let farthest = longest_way(cut, &back);
        // Going back passes about this many bytes, each a start to try unless it is hopeless.
        let gone_back = 1.0 / (1.02 - bytes_before.frequency());
        let gone_back = farthest.map_or(gone_back, |most| gone_back.min((most - nearest) as f64));
        let tried = (bytes_before & !self.hopeless).frequency() / bytes_before.frequency();
        let candidate_cost = CANDIDATE_COST + gone_back * (3.0 + 8.0 * tried);
        let (probes, cost) = choose(probes, candidate_cost);
        let (before, hopeless) = (bytes_before, self.hopeless);
        (Prefilter { probes, nearest, farthest, before, hopeless, pivots: Pivots::Probed }, cost)
    }
}

/// Takes probes while each saves more than it costs. Gives them and the cycles for each byte.
fn choose(possible: Vec<Probe>, candidate_cost: f64) -> (Vec<Probe>, f64) {
    let mut possible = possible.into_iter().map_vec(|it| (it, it.bytes.frequency()));
    possible.retain(|(probe, _)| probe.bytes != !Bytes::NONE);
    let (mut chosen, mut passing) = (Vec::<Probe>::new(), 1.0);
    while chosen.len() < MOST_PROBES {
        // Bytes near each other go together, and a set that passed once is likely to pass again.
        let share = |&(probe, frequency): &(Probe, f64)| {
            let ties = |other: &Probe| {
                let alike = if probe.bytes == other.bytes { 0.8 } else { 0.4 };
                alike / (probe.offset.abs_diff(other.offset) as f64).sqrt()
            };
            let tie = chosen.iter().map(ties).fold(0.0, f64::max);
            frequency + (1.0 - frequency) * tie * tie
        };
        let shares = possible.iter().map(share).enumerate();
        match shares.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((best, share)) if passing * (1.0 - share) * candidate_cost > PROBE_COST => {
                chosen.push(possible.remove(best).0);
                passing *= share;
            }
            _ => break,
        }
    }
    let cost = chosen.len() as f64 * PROBE_COST + passing * candidate_cost;
    (chosen, cost)
}
