//! Every LR stack that the search has met, in one trie.
//!
//! A stack is two numbers. Copying and comparing it take constant time, and so, amortised, does
//! reading a terminal on it, however deep it is.

use alloc::vec;
use alloc::vec::Vec;

use super::automaton::{Action, Automaton, Column, State};
use super::map::Map;

/// Past so many reductions for one look-ahead, the result is remembered for the further stacks.
/// Otherwise every error at the end of a long right recursion would reduce all of it again.
const UNRECORDED_REDUCTIONS: u32 = 16;

/// Of those further stacks, one is recorded in each band of so many depths.
const BAND: u32 = 16;

/// Precedence can leave a cycle of reductions in the table. So many that pop nothing are one.
const MOST_IDLE_REDUCTIONS: u32 = 10_000;

/// A stack in the trie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StackId(pub u32);

const EMPTY: StackId = StackId(0);

/// A state on top of a stack in the trie. Two are equal if all their states are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stack {
    below: StackId,
    pub top: State,
}

/// What a look-ahead comes to, once its reductions are made.
#[derive(Clone, Copy)]
enum Outcome {
    /// This state goes on this stack.
    Shift(Stack, State),
    Accept,
    Reject,
}

pub struct Stacks<A> {
    pub automaton: A,
    /// How many actions have been looked up: the measure of work.
    pub steps: u64,
    /// By [`StackId`]: the stack, and how many states it has.
    stacks: Vec<(Stack, u32)>,
    ids: Map,
    /// By stack and look-ahead: an index into `outcomes`.
    recorded: Map,
    outcomes: Vec<Outcome>,
}

impl<A: Automaton> Stacks<A> {
    pub fn new(automaton: A) -> Self {
        let stacks = vec![(Stack { below: EMPTY, top: automaton.start() }, 0)];
        let (ids, recorded) = (Map::default(), Map::default());
        Self { automaton, steps: 0, stacks, ids, recorded, outcomes: Vec::new() }
    }

    pub fn start(&self) -> Stack {
        self.stacks[0].0
    }

    pub fn depth(&self, stack: Stack) -> u32 {
        self.stacks[stack.below.0 as usize].1 + 1
    }

    /// Enters a stack in the trie, unless it is there.
    #[inline]
    pub fn id(&mut self, stack: Stack) -> StackId {
        let new = self.stacks.len() as u32;
        StackId(self.ids.get_or_set((stack.below.0, stack.top.0), new).unwrap_or_else(|| {
            self.stacks.push((stack, self.depth(stack)));
            new
        }))
    }

    /// The stack after a terminal, if that can come next.
    #[inline]
    pub fn shift(&mut self, stack: Stack, terminal: u32) -> Option<Stack> {
        match self.outcome(stack, self.automaton.column(terminal)?) {
            Outcome::Shift(reduced, top) => Some(Stack { below: self.id(reduced), top }),
            Outcome::Accept | Outcome::Reject => None,
        }
    }

    /// Whether a terminal or the end of the input can come next.
    pub fn admits(&mut self, stack: Stack, column: Column) -> bool {
        !matches!(self.outcome(stack, column), Outcome::Reject)
    }

    pub fn takes(&mut self, stack: Stack, terminal: u32) -> bool {
        self.automaton.column(terminal).is_some_and(|column| self.admits(stack, column))
    }

    pub fn accepts(&mut self, stack: Stack) -> bool {
        self.admits(stack, self.automaton.end())
    }

    /// The terminals that can come next, ascending.
    pub fn expected(&mut self, stack: Stack) -> Vec<u32> {
        (0..self.automaton.terminals()).filter(|&terminal| self.takes(stack, terminal)).collect()
    }

    /// Each terminal that can come next, and the stack after it. Those that finish more of what is
    /// open come first, so that a separator is tried before an operator.
    pub fn successors(&mut self, stack: Stack) -> Vec<(u32, Stack)> {
        let mut successors: Vec<_> = (0..self.automaton.terminals())
            .filter_map(|terminal| Some((terminal, self.shift(stack, terminal)?)))
            .collect();
        successors.sort_unstable_by_key(|&(terminal, after)| (self.depth(after), terminal));
        successors
    }

    /// Pops `length` states, and takes the goto for `left`.
    #[inline]
    pub fn reduced(&mut self, stack: Stack, length: u32, left: u32) -> Stack {
        let mut below = if length == 0 { self.id(stack) } else { stack.below };
        for _ in 1..length {
            below = self.stacks[below.0 as usize].0.below;
        }
        Stack { below, top: self.automaton.goto(self.stacks[below.0 as usize].0.top, left) }
    }

    #[inline]
    fn outcome(&mut self, mut stack: Stack, column: Column) -> Outcome {
        for _ in 0..UNRECORDED_REDUCTIONS {
            match self.act(stack, column) {
                Ok(outcome) => return outcome,
                Err(reduced) => stack = reduced,
            }
        }
        self.recorded_outcome(stack, column)
    }

    /// Takes one action. A reduction gives the stack to go on with.
    #[inline]
    fn act(&mut self, stack: Stack, column: Column) -> Result<Outcome, Stack> {
        self.steps += 1;
        match self.automaton.action(stack.top, column) {
            Action::Shift(state) => Ok(Outcome::Shift(stack, state)),
            Action::Accept => Ok(Outcome::Accept),
            Action::Reject => Ok(Outcome::Reject),
            Action::Reduce { length, left } => Err(self.reduced(stack, length, left)),
        }
    }

    #[cold]
    fn recorded_outcome(&mut self, mut stack: Stack, column: Column) -> Outcome {
        // A cycle may meet its own record, which still says `Reject`.
        let own = self.outcomes.len();
        self.outcomes.push(Outcome::Reject);
        let (mut lowest, mut idle, mut band) = (self.depth(stack), 0, u32::MAX);
        let outcome = loop {
            if self.depth(stack) / BAND != band {
                band = self.depth(stack) / BAND;
                let key = (self.id(stack).0, column.0);
                if let Some(known) = self.recorded.get_or_set(key, own as u32) {
                    break self.outcomes[known as usize];
                }
            }
            match self.act(stack, column) {
                Ok(outcome) => break outcome,
                Err(_) if idle == MOST_IDLE_REDUCTIONS => break Outcome::Reject,
                Err(reduced) => stack = reduced,
            }
            idle = if self.depth(stack) < lowest { 0 } else { idle + 1 };
            lowest = lowest.min(self.depth(stack));
        };
        self.outcomes[own] = outcome;
        outcome
    }
}
