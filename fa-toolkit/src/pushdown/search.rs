//! Runs of a nondeterministic pushdown automaton, in cubic time at worst.
//!
//! There may be endlessly many stacks, so none is stored. Each move is cut into single pops and
//! pushes. A frame is a pushed symbol with the place and offset right after the push; what can
//! happen until that symbol is popped does not depend on what lies below, so it is explored once
//! and shared by all who push it. An item says that a frame reaches a place and an offset with its
//! symbol on top again. There are finitely many items, whatever ε-loops the automaton has.

use std::collections::HashSet;

use super::{Acceptance, Pda, StackId};
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::Map;
use crate::{Budget, StateId};

/// The words that an item takes, with its entry in the set of those seen.
const ITEM_COST: usize = 12;
/// The frame of the empty stack.
const BOTTOM: usize = 0;

/// A state, or a point inside a move.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    State(StateId),
    /// Before the stack operation at this position.
    Before(u32),
}

#[derive(Clone, Copy)]
enum Operation {
    Pop(StackId),
    Push(StackId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    frame: usize,
    place: Place,
    /// Letters read.
    offset: usize,
}

/// How an item was first found, in terms of earlier items.
#[derive(Clone, Copy)]
enum Origin {
    /// It opens its frame.
    Entry,
    Move {
        before: usize,
        index: usize,
    },
    /// `caller` pushed a symbol, and `exit` popped it.
    Return {
        caller: usize,
        exit: usize,
    },
}

#[derive(Default)]
struct Frame {
    symbol: Option<StackId>,
    /// The items that push the symbol.
    callers: Vec<usize>,
    /// The items that pop it, each with the place after the pop.
    exits: Vec<(usize, Place)>,
}

struct Search<'b> {
    items: Vec<(Item, Origin)>,
    seen: HashSet<Item>,
    frames: Vec<Frame>,
    frame_numbers: Map<(StackId, Place, usize), usize>,
    budget: &'b mut Budget,
}

/// The moves of an accepting run.
pub(super) fn run(pda: &Pda, input: &str, budget: &mut Budget) -> Result<Option<Vec<usize>>> {
    let letters: Vec<char> = input.chars().collect_vec();
    let by_state = pda.moves_by_state();
    let mut operations = Vec::new();
    let entries: Vec<Place> =
        pda.moves.iter().map_vec(|step| cut(&step.pop, &step.push, step.to, &mut operations));
    let first = cut(&[], &pda.initial_stack, pda.start(), &mut operations);

    let mut search = Search {
        items: Vec::new(),
        seen: HashSet::new(),
        frames: vec![Frame::default()],
        frame_numbers: Map::new(),
        budget,
    };
    search.add(Item { frame: BOTTOM, place: first, offset: 0 }, Origin::Entry)?;
    for current in 0.. {
        let Some(&(item, _)) = search.items.get(current) else { break };
        let state = match item.place {
            Place::State(state) => state,
            Place::Before(position) => {
                match operations[position as usize] {
                    (Operation::Pop(symbol), next) => search.pop(current, symbol, next)?,
                    (Operation::Push(symbol), next) => search.push(current, symbol, next)?,
                }
                continue;
            }
        };
        let letter = letters.get(item.offset);
        let may_end = match pda.acceptance {
            Acceptance::FinalState => pda.is_accepting(state),
            Acceptance::EmptyStack => item.frame == BOTTOM,
        };
        if letter.is_none() && may_end {
            return search.moves_to(current).map(Some);
        }
        let top = search.frames[item.frame].symbol;
        search.budget.spend(by_state[state.index()].len())?;
        for &index in &by_state[state.index()] {
            let step = &pda.moves[index];
            let reads = |read: &crate::CharSet| letter.is_some_and(|&c| read.contains(c));
            if step.read.as_ref().is_none_or(reads)
                && step.pop.first().is_none_or(|&s| Some(s) == top)
            {
                let offset = item.offset + usize::from(step.read.is_some());
                let next = Item { place: entries[index], offset, ..item };
                search.add(next, Origin::Move { before: current, index })?;
            }
        }
    }
    Ok(None)
}

/// Appends the stack operations of a move, each with the place after it, and gives the first place.
fn cut(
    pop: &[StackId],
    push: &[StackId],
    to: StateId,
    operations: &mut Vec<(Operation, Place)>,
) -> Place {
    let pushes = push.iter().copied().map(Operation::Push);
    let last_to_first = pushes.chain(pop.iter().rev().copied().map(Operation::Pop));
    last_to_first.fold(Place::State(to), |next, operation| {
        operations.push((operation, next));
        Place::Before(operations.len() as u32 - 1)
    })
}

impl Search<'_> {
    fn add(&mut self, item: Item, origin: Origin) -> Result<()> {
        self.budget.spend(1)?;
        if self.seen.insert(item) {
            self.budget.spend(ITEM_COST)?;
            self.items.push((item, origin));
        }
        Ok(())
    }

    fn push(&mut self, caller: usize, symbol: StackId, place: Place) -> Result<()> {
        let offset = self.items[caller].0.offset;
        let frame = *self.frame_numbers.entry((symbol, place, offset), || self.frames.len());
        if frame == self.frames.len() {
            self.budget.spend(2 * ITEM_COST)?;
            self.frames.push(Frame { symbol: Some(symbol), ..Frame::default() });
            self.add(Item { frame, place, offset }, Origin::Entry)?;
        }
        self.frames[frame].callers.push(caller);
        for position in 0..self.frames[frame].exits.len() {
            let (exit, after) = self.frames[frame].exits[position];
            self.resume(caller, exit, after)?;
        }
        Ok(())
    }

    fn pop(&mut self, exit: usize, symbol: StackId, after: Place) -> Result<()> {
        let frame = self.items[exit].0.frame;
        if self.frames[frame].symbol != Some(symbol) {
            return Ok(());
        }
        self.frames[frame].exits.push((exit, after));
        for position in 0..self.frames[frame].callers.len() {
            self.resume(self.frames[frame].callers[position], exit, after)?;
        }
        Ok(())
    }

    fn resume(&mut self, caller: usize, exit: usize, place: Place) -> Result<()> {
        let (frame, offset) = (self.items[caller].0.frame, self.items[exit].0.offset);
        self.add(Item { frame, place, offset }, Origin::Return { caller, exit })
    }

    /// The moves from the first configuration to an item, gathered last to first.
    fn moves_to(&mut self, last: usize) -> Result<Vec<usize>> {
        // The frames still open at the end were each opened by their first caller.
        let opener = |&item: &usize| self.frames[self.items[item].0.frame].callers.first().copied();
        let mut pending: Vec<usize> = std::iter::successors(Some(last), opener).collect_vec();
        pending.reverse();
        let mut moves = Vec::new();
        while let Some(item) = pending.pop() {
            self.budget.spend(1)?;
            match self.items[item].1 {
                Origin::Entry => {}
                Origin::Move { before, index } => {
                    moves.push(index);
                    pending.push(before);
                }
                Origin::Return { caller, exit } => pending.extend([caller, exit]),
            }
        }
        moves.reverse();
        Ok(moves)
    }
}
