//! The shortest way to finish a sentence from any stack.
//!
//! [`Exits`] give each stack a *distance*: a lower bound on the tokens that it still needs. The
//! completion follows the real table to ever smaller distances, so it ends, and what it inserts is a
//! sentence under precedence too. All results are kept, so each stack is worked on once.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::{Action, Automaton, Column};
use super::exits::Exits;
use super::map::Map;
use super::stacks::{Stack, Stacks};

/// The distance of a stack that cannot be finished.
const ENDLESS: u32 = u32::MAX - 1;

/// A rule whose shortest sentence is longer than this counts as having none. Thirty lines of
/// grammar can double it thirty times.
const LONGEST_EXIT: u32 = 100_000;

/// Where precedence bars the shortest way, so many stacks are tried to find a way round.
const MOST_DETOURS: usize = 200;

/// Terminals that lead to a stack of smaller distance. Without precedence there is just one.
#[derive(Clone)]
struct Leg {
    terminals: Vec<u32>,
    to: Stack,
}

pub struct Completions {
    exits: Exits,
    /// By stack.
    distances: Map,
    /// By stack: an index into `legs`.
    leg_indexes: Map,
    legs: Vec<Option<Leg>>,
    /// By stack and look-ahead: an index into `stops`.
    stop_indexes: Map,
    stops: Vec<Option<(Stack, usize)>>,
}

impl Completions {
    pub fn new(automaton: impl Automaton) -> Self {
        Self {
            exits: Exits::new(automaton),
            distances: Map::default(),
            leg_indexes: Map::default(),
            legs: Vec::new(),
            stop_indexes: Map::default(),
            stops: Vec::new(),
        }
    }

    /// The first stack on the way from `stack` that admits a look-ahead, and how many terminals
    /// lead to it.
    pub fn stop<A: Automaton>(
        &mut self,
        stacks: &mut Stacks<A>,
        mut stack: Stack,
        column: Column,
    ) -> Option<(Stack, usize)> {
        let mut passed = Vec::new();
        let mut stop = loop {
            let key = (stacks.id(stack).0, column.0);
            if let Some(known) = self.stop_indexes.get(key) {
                break self.stops[known as usize];
            }
            if stacks.admits(stack, column) {
                break Some((stack, 0));
            }
            let Some(leg) = self.leg(stacks, stack) else { break None };
            passed.push((key, leg.terminals.len()));
            stack = leg.to;
        };
        for (key, length) in passed.into_iter().rev() {
            stop = stop.map(|(stack, count)| (stack, count + length));
            self.stop_indexes.get_or_set(key, self.stops.len() as u32);
            self.stops.push(stop);
        }
        stop
    }

    /// The terminals on the way from a stack to one of its stops.
    pub fn way<A: Automaton>(
        &mut self,
        stacks: &mut Stacks<A>,
        mut from: Stack,
        stop: Stack,
    ) -> Vec<u32> {
        let mut terminals = Vec::new();
        while from != stop
            && let Some(leg) = self.leg(stacks, from)
        {
            terminals.extend(&leg.terminals);
            from = leg.to;
        }
        terminals
    }

    fn leg<A: Automaton>(&mut self, stacks: &mut Stacks<A>, from: Stack) -> Option<&Leg> {
        let new = self.legs.len() as u32;
        let index = self.leg_indexes.get_or_set((stacks.id(from).0, 0), new).unwrap_or_else(|| {
            let leg = self.find_leg(stacks, from);
            self.legs.push(leg);
            new
        });
        self.legs[index as usize].as_ref()
    }

    /// A* search for a stack that is nearer to the end than `from`.
    fn find_leg<A: Automaton>(&mut self, stacks: &mut Stacks<A>, from: Stack) -> Option<Leg> {
        if stacks.accepts(from) {
            return None;
        }
        let distance = self.distance(stacks, from);
        let mut legs = vec![Leg { terminals: Vec::new(), to: from }];
        let (mut pending, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), Map::default());
        for _ in 0..MOST_DETOURS {
            let Reverse((_, index)) = pending.pop()?;
            let leg = legs[index].clone();
            if self.distance(stacks, leg.to) < distance || stacks.accepts(leg.to) {
                return Some(leg);
            }
            for (terminal, to) in stacks.successors(leg.to) {
                let rest = self.distance(stacks, to);
                if rest < ENDLESS && seen.get_or_set((stacks.id(to).0, 0), 0).is_none() {
                    pending.push(Reverse((leg.terminals.len() + rest as usize, legs.len())));
                    legs.push(Leg { terminals: [&leg.terminals[..], &[terminal]].concat(), to });
                }
            }
        }
        None
    }

    fn distance<A: Automaton>(&mut self, stacks: &mut Stacks<A>, stack: Stack) -> u32 {
        let mut wanted = vec![stack];
        let mut distance = ENDLESS;
        while let Some(&next) = wanted.last() {
            let key = (stacks.id(next).0, 0);
            let known = self.distances.get(key);
            if let Some(found) = known.or_else(|| self.try_distance(stacks, next, &mut wanted)) {
                self.distances.get_or_set(key, found);
                wanted.pop();
                distance = found;
            }
        }
        distance
    }

    /// The distance of a stack, from those of lower ones. If some of them are not known yet, it adds
    /// them to `wanted` instead.
    fn try_distance<A: Automaton>(
        &self,
        stacks: &mut Stacks<A>,
        stack: Stack,
        wanted: &mut Vec<Stack>,
    ) -> Option<u32> {
        let (mut distance, wanted_before) = (ENDLESS, wanted.len());
        // An exit of length 1 only replaces the top state, and those can form cycles. So the stacks
        // of this depth are visited here, nearest first.
        let (mut pending, mut visited) = (vec![(0_u32, stack)], Vec::new());
        while let Some(nearest) = (0..pending.len()).min_by_key(|&at| pending[at].0) {
            let (so_far, stack) = pending.swap_remove(nearest);
            if visited.contains(&stack.top) {
                continue;
            }
            visited.push(stack.top);
            if stacks.automaton.action(stack.top, stacks.automaton.end()) == Action::Accept {
                distance = distance.min(so_far);
            }
            for exit in self.exits.of(stack.top).iter().filter(|exit| exit.cost <= LONGEST_EXIT) {
                let cost = so_far.saturating_add(exit.cost);
                let after = stacks.reduced(stack, exit.length, exit.left);
                if exit.length == 1 {
                    pending.push((cost, after));
                } else if let Some(rest) = self.distances.get((stacks.id(after).0, 0)) {
                    distance = distance.min(cost.saturating_add(rest));
                } else {
                    wanted.push(after);
                }
            }
        }
        (wanted.len() == wanted_before).then_some(distance)
    }
}
