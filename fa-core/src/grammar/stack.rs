//! The shift-reduce machine on a plain stack: all of `lr`, and `glr` while there is one choice.
//!
//! The reductions for a look-ahead touch the stack only once that look-ahead is shifted. So when
//! the machine pauses, the stack is as the last shift left it, and `glr` can take over from there,
//! whether to follow several choices or to find exactly what was expected.

use super::Lexeme;
use super::source::Source;
use super::table::{Cell, Column, Move, Reduction, State, Table};
use alloc::vec::Vec;

/// After this many reductions that leave the stack no lower, the table may be going round a cycle
/// of the grammar. Only `glr` is sure to end then.
const MOST_IDLE_REDUCTIONS: u32 = 10_000;

/// Why the machine stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    Accepted,
    Rejected,
    /// There is more than one choice.
    Forked,
    /// A reduction reaches below the bottom of the stack.
    Underflow,
    /// A goto has more than one choice, and the reduction before it cannot be undone.
    Lost,
}

/// Hears of each move that the source does not glide over, even those of a look-ahead that fails.
pub trait Listener {
    fn shift(&mut self) {}
    fn step(&mut self) {}
    fn reduce(&mut self, _production: u32) {}
}

impl Listener for () {}

pub struct Stack {
    /// The states under the top, the lowest first.
    pub below: Vec<State>,
    pub top: State,
    /// What empty reductions have pushed for the current look-ahead.
    pushed: Vec<State>,
}

impl Stack {
    pub fn new(top: State) -> Self {
        Self { below: Vec::new(), top, pushed: Vec::new() }
    }

    /// Runs until it pauses, and gives the look-ahead that it paused on.
    #[inline]
    pub fn run(
        &mut self,
        table: Table<'_>,
        input: &mut impl Source,
        listener: &mut impl Listener,
    ) -> (Pause, Option<Lexeme>) {
        let mut top = self.top;
        loop {
            top = input.glide(table, top);
            let next = input.next();
            let column = table.column(next);
            let cell = table.action(top, column);
            if let Some(state) = cell.step() {
                top = state;
                listener.step();
                continue;
            }
            match cell.decode() {
                Move::Shift(state) => self.below.push(core::mem::replace(&mut top, state)),
                action => {
                    if let Move::Reduce(reduction) = action
                        && let Some(state) = self.step_after(table, reduction, column)
                    {
                        self.below.pop();
                        top = state;
                        continue;
                    }
                    self.top = top;
                    if let Err(pause) = self.take(table, cell, column, listener) {
                        return (pause, next);
                    }
                    top = self.top;
                }
            }
            listener.shift();
        }
    }

    /// Where the look-ahead leads, if a reduction returns from a call in a network and the caller
    /// only steps. That is what nearly all of a network's reductions come to.
    #[inline(always)]
    fn step_after(&self, table: Table<'_>, reduction: Reduction, column: Column) -> Option<State> {
        let caller = *self.below.last().filter(|_| table.length(reduction) == 1)?;
        table.written(table.goto(caller, table.left(reduction)).step()?, column.0)?.step()
    }

    /// Reduces as far as the look-ahead asks and shifts it, or changes nothing. `cell` is the top
    /// state's action.
    #[inline]
    pub fn take(
        &mut self,
        table: Table<'_>,
        mut cell: Cell,
        column: Column,
        listener: &mut impl Listener,
    ) -> Result<(), Pause> {
        // The stack in progress is `below[..depth]`, then `pushed`, then `top`.
        let (mut depth, mut top, mut idle) = (self.below.len(), self.top, 0);
        self.pushed.clear();
        loop {
            let reduction = match cell.decode() {
                Move::Reduce(reduction) => reduction,
                Move::Step(state) => {
                    self.commit(depth, state);
                    return Ok(());
                }
                Move::Shift(state) => {
                    self.commit(depth, state);
                    self.below.push(top);
                    return Ok(());
                }
                Move::Accept => return Err(Pause::Accepted),
                Move::None => return Err(Pause::Rejected),
                Move::Fork => return Err(Pause::Forked),
            };
            let before = depth;
            match table.length(reduction) {
                0 => self.pushed.push(top),
                length => self.pop(&mut depth, length as usize - 1)?,
            }
            let under =
                self.pushed.last().or(self.below[..depth].last()).ok_or(Pause::Underflow)?;
            top = match table.goto(*under, table.left(reduction)).decode() {
                Move::Shift(state) => state,
                Move::Step(state) => self.pop(&mut depth, 1).map(|()| state)?,
                _ => return Err(Pause::Forked),
            };
            idle = if depth < before { 0 } else { idle + 1 };
            if idle > MOST_IDLE_REDUCTIONS {
                return Err(Pause::Forked);
            }
            listener.reduce(table.production(reduction));
            cell = table.action(top, column);
        }
    }

    #[inline(always)]
    fn pop(&mut self, depth: &mut usize, count: usize) -> Result<(), Pause> {
        let recent = count.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - recent);
        *depth = depth.checked_sub(count - recent).ok_or(Pause::Underflow)?;
        Ok(())
    }

    #[inline(always)]
    fn commit(&mut self, depth: usize, top: State) {
        self.below.truncate(depth);
        if !self.pushed.is_empty() {
            self.below.extend_from_slice(&self.pushed);
        }
        self.top = top;
    }
}
