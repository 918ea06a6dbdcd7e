//! Whether a pushdown automaton is deterministic, and the linear-time run of one that is.
//!
//! # Noticing an ε-loop
//!
//! A move's floor is the height of the stack after its pop. If an ε-move is made twice with no
//! letter read and no lower floor in between, then what happened in between depended only on what
//! that move pops, so it will repeat for ever. Every endless run has such a pair.

use super::{Acceptance, Move, Pda, StackId};
use crate::Budget;
use crate::collections::{CollectVec, Sort};
use crate::error::Result;

impl Pda {
    /// Whether at most one move applies in any configuration.
    pub fn is_deterministic(&self) -> bool {
        self.conflict().is_none()
    }

    /// Two different moves that apply in one configuration, as positions in [`moves`](Self::moves).
    pub fn conflict(&self) -> Option<(usize, usize)> {
        self.moves_by_state().into_iter().find_map(|mut moves| {
            // In this order, the moves whose pop extends a given one follow it directly.
            moves.order_by_key(|&index| &self.moves[index].pop);
            moves.iter().enumerate().find_map(|(position, &first)| {
                let one = &self.moves[first];
                let &second = moves[position + 1..]
                    .iter()
                    .take_while(|&&other| self.moves[other].pop.starts_with(&one.pop))
                    .find(|&&other| compete_for_input(one, &self.moves[other]))?;
                Some((first.min(second), first.max(second)))
            })
        })
    }
}

fn compete_for_input(one: &Move, other: &Move) -> bool {
    one != other
        && match (&one.read, &other.read) {
            (Some(one), Some(other)) => one.overlaps(other),
            _ => true,
        }
}

/// `stack` has its top last.
fn applies(step: &Move, letter: Option<char>, stack: &[StackId]) -> bool {
    step.read.as_ref().is_none_or(|read| letter.is_some_and(|letter| read.contains(letter)))
        && stack.iter().rev().take(step.pop.len()).eq(&step.pop)
}

/// The moves of the only run, if it accepts.
pub(super) fn run(pda: &Pda, input: &str, budget: &mut Budget) -> Result<Option<Vec<usize>>> {
    let by_state = pda.moves_by_state();
    let mut stack: Vec<StackId> = pda.initial_stack.iter().rev().copied().collect_vec();
    let mut letters = input.chars().peekable();
    let mut state = pda.start();
    let mut made = Vec::new();
    let mut watch = LoopWatch { standing: Vec::new(), is_standing: vec![false; pda.moves.len()] };
    loop {
        let letter = letters.peek().copied();
        let may_end = match pda.acceptance {
            Acceptance::FinalState => pda.is_accepting(state),
            Acceptance::EmptyStack => stack.is_empty(),
        };
        if letter.is_none() && may_end {
            return Ok(Some(made));
        }
        let mut moves = by_state[state.index()].iter();
        let Some(&index) = moves.find(|&&index| applies(&pda.moves[index], letter, &stack)) else {
            return Ok(None);
        };
        let step = &pda.moves[index];
        budget.spend(1 + step.push.len() + by_state[state.index()].len() / 8)?;
        stack.truncate(stack.len() - step.pop.len());
        if step.read.is_some() {
            letters.next();
            watch.forget_from(0);
        } else if watch.repeats(index, stack.len()) {
            return Ok(None);
        }
        stack.extend(step.push.iter().rev());
        state = step.to;
        made.push(index);
    }
}

/// See "Noticing an ε-loop".
struct LoopWatch {
    /// The ε-moves since the last letter whose floor has not been undercut, with that floor.
    standing: Vec<(usize, usize)>,
    is_standing: Vec<bool>,
}

impl LoopWatch {
    fn repeats(&mut self, index: usize, floor: usize) -> bool {
        self.forget_from(floor + 1);
        self.standing.push((index, floor));
        std::mem::replace(&mut self.is_standing[index], true)
    }

    fn forget_from(&mut self, height: usize) {
        while let Some((index, _)) = self.standing.pop_if(|(_, floor)| *floor >= height) {
            self.is_standing[index] = false;
        }
    }
}
