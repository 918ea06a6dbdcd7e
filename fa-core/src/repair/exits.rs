//! The cheapest ways in which each state can leave the stack, found from the table alone.
//!
//! Two kinds of fact are derived from each other until neither improves:
//!
//! - *Above*: with `q` on top, so many tokens lead to `q` with one state `r` on it. A shift gives
//!   this at a cost of 1, and an empty reduction at none.
//! - *Exit*: with `q` on top, so many tokens lead to a reduction that pops `q`. A reduction in
//!   `q`'s own row gives this at no cost.
//!
//! If `r` is above `q`, then an exit of `r` that pops only `r` puts its goto above `q`, and a longer
//! one is an exit of `q`. The look-aheads of reductions are ignored, so a cost is a lower bound. It is
//! exact unless precedence has removed a reduction.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::{Action, Automaton, Column, State};
use super::map::Map;

/// After `cost` tokens, a reduction to `left` pops `length` of the present states.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    pub cost: u32,
    pub length: u32,
    pub left: u32,
}

/// A state's place in [`Exits::states`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Index(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Above { lower: Index, upper: Index },
    Exit { of: Index, length: u32, left: u32 },
}

struct Known {
    state: State,
    exits: Vec<Exit>,
    /// The states that it can be above, each with the cost.
    lower: Vec<(Index, u32)>,
}

/// The exits of every state that the start leads to.
#[derive(Default)]
pub struct Exits {
    indexes: Map,
    states: Vec<Known>,
}

impl Exits {
    pub fn new(automaton: impl Automaton) -> Self {
        let mut finder = Finder {
            automaton,
            found: Self::default(),
            pairs: Map::default(),
            costs: Vec::new(),
            pending: BinaryHeap::new(),
        };
        finder.index(automaton.start());
        let mut unread = 0;
        loop {
            if unread < finder.found.states.len() {
                finder.read_row(Index(unread as u32));
                unread += 1;
            } else if let Some(Reverse((cost, fact))) = finder.pending.pop() {
                finder.combine(cost, fact);
            } else {
                return finder.found;
            }
        }
    }

    pub fn of(&self, state: State) -> &[Exit] {
        self.indexes.get((state.0, 0)).map_or(&[], |index| &self.states[index as usize].exits)
    }
}

struct Finder<A> {
    automaton: A,
    found: Exits,
    /// By the two states of an *above*: an index into `costs`, which holds its least cost so far.
    pairs: Map,
    costs: Vec<u32>,
    pending: BinaryHeap<Reverse<(u32, Fact)>>,
}

impl<A: Automaton> Finder<A> {
    fn index(&mut self, state: State) -> Index {
        let Exits { indexes, states } = &mut self.found;
        let new = states.len() as u32;
        Index(indexes.get_or_set((state.0, 0), new).unwrap_or_else(|| {
            states.push(Known { state, exits: Vec::new(), lower: Vec::new() });
            new
        }))
    }

    fn known(&mut self, index: Index) -> &mut Known {
        &mut self.found.states[index.0 as usize]
    }

    fn read_row(&mut self, index: Index) {
        let (state, mut previous) = (self.known(index).state, Action::Reject);
        if let Some((length, left)) = self.automaton.only_reduction(state) {
            return self.add(index, Exit { cost: 0, length, left });
        }
        // In SQL, a state can shift hundreds of keywords that are all reduced to a name at once.
        let mut reduced = Vec::new();
        for column in (0..=self.automaton.terminals()).map(Column) {
            let action = self.automaton.action(state, column);
            match action {
                _ if action == previous => {}
                Action::Shift(upper) => match self.automaton.only_reduction(upper) {
                    Some(reduction) if reduced.contains(&reduction) => _ = self.index(upper),
                    reduction => {
                        reduced.extend(reduction);
                        self.add_above(index, upper, 1);
                    }
                },
                Action::Reduce { length, left } => self.add(index, Exit { cost: 0, length, left }),
                Action::Accept | Action::Reject => {}
            }
            previous = action;
        }
    }

    fn add_above(&mut self, lower: Index, upper: State, cost: u32) {
        let upper = self.index(upper);
        match self.pairs.get_or_set((lower.0, upper.0), self.costs.len() as u32) {
            Some(pair) if self.costs[pair as usize] <= cost => return,
            Some(pair) => self.costs[pair as usize] = cost,
            None => self.costs.push(cost),
        }
        self.pending.push(Reverse((cost, Fact::Above { lower, upper })));
    }

    /// Notes a reduction that can be reached with `of` on top. One of length 0 is no exit.
    fn add(&mut self, of: Index, exit: Exit) {
        let Exit { cost, length, left } = exit;
        if length == 0 {
            let state = self.known(of).state;
            return self.add_above(of, self.automaton.goto(state, left), cost);
        }
        let exits = &mut self.known(of).exits;
        match exits.iter_mut().find(|known| (known.length, known.left) == (length, left)) {
            Some(known) if known.cost <= cost => return,
            Some(known) => known.cost = cost,
            None => exits.push(exit),
        }
        self.pending.push(Reverse((cost, Fact::Exit { of, length, left })));
    }

    /// Joins a new fact with the known ones of the other kind.
    fn combine(&mut self, cost: u32, fact: Fact) {
        match fact {
            Fact::Above { lower, upper } => {
                self.known(upper).lower.push((lower, cost));
                for at in 0..self.known(upper).exits.len() {
                    let exit = self.known(upper).exits[at];
                    let cost = cost.saturating_add(exit.cost);
                    self.add(lower, Exit { cost, length: exit.length - 1, ..exit });
                }
            }
            Fact::Exit { of, length, left } => {
                for at in 0..self.known(of).lower.len() {
                    let (lower, above) = self.known(of).lower[at];
                    let cost = cost.saturating_add(above);
                    self.add(lower, Exit { cost, length: length - 1, left });
                }
            }
        }
    }
}
