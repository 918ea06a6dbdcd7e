//! Tries out symbols on a stack without changing it, and without running actions.

use alloc::vec::Vec;

use super::stack::Frame;
use super::tables::{Cell, Column, END, Shape, State, Tables, column};

/// A stack that shares its lower part with the real one.
#[derive(Clone)]
pub(super) struct Probe<'a> {
    tables: &'a Tables<'a>,
    shared: &'a [Frame],
    own: Vec<State>,
    state: State,
}

/// [`Probe::admits`] for a terminal. It keeps its memory in `spare` from call to call.
#[inline(never)]
pub(super) fn can_take(
    tables: &Tables<'_>,
    shared: &[Frame],
    state: State,
    column: Column,
    spare: &mut Vec<State>,
) -> bool {
    let mut probe = Probe { tables, shared, own: core::mem::take(spare), state };
    let is_read = probe.reach(column).is_some();
    *spare = probe.own;
    spare.clear();
    is_read
}

impl<'a> Probe<'a> {
    #[inline]
    pub(super) fn new(tables: &'a Tables<'a>, frames: &'a [Frame], state: State) -> Self {
        Self { tables, shared: frames, own: Vec::new(), state }
    }

    /// Whether the symbol can come next. [`END`] can if the input is complete.
    #[inline]
    pub(super) fn admits(mut self, column: Column) -> bool {
        self.reach(column).is_some() || (column == END && self.tables.accepts(self.state))
    }

    /// The terminals that can come next, and whether the end can.
    pub(super) fn expected(&self) -> (Vec<u32>, bool) {
        let admits = |&terminal: &u32| self.clone().admits(column(terminal));
        (self.tables.terminals().filter(admits).collect(), self.clone().admits(END))
    }

    /// Makes the reductions that a symbol calls for, and gives the cell that reads it.
    #[inline]
    pub(super) fn reach(&mut self, column: Column) -> Option<Cell> {
        loop {
            let cell = self.tables.action(self.state, column)?;
            if cell.reads() {
                return Some(cell);
            }
            self.follow(cell);
        }
    }

    /// Does what a cell says.
    pub(super) fn follow(&mut self, mut cell: Cell) {
        if cell.reads() {
            self.own.push(self.state);
        }
        while let Some(production) = cell.reduction() {
            let Shape(length, left) = self.tables.shape(production);
            match (length as usize).checked_sub(1) {
                Some(popped) => {
                    let from_own = popped.min(self.own.len());
                    self.own.truncate(self.own.len() - from_own);
                    self.shared = &self.shared[..self.shared.len() - (popped - from_own)];
                }
                None => self.own.push(self.state),
            }
            let shared = || self.shared[self.shared.len() - 1].below;
            cell = self.tables.goto(self.own.last().copied().unwrap_or_else(shared), left);
        }
        self.state = cell.target;
    }

    /// Whether a symbol is read at once, or after empty reductions alone.
    pub(super) fn reach_without_popping(&mut self, column: Column) -> Option<Cell> {
        loop {
            let cell = self.tables.action(self.state, column)?;
            if cell.reads() {
                return Some(cell);
            }
            let length = self.tables.shape(cell.reduction()?).0 as usize;
            if length > self.own.len() {
                return None;
            }
            self.follow(cell);
        }
    }

    /// Whether the next action on a symbol is to read it.
    pub(super) fn reads_at_once(&self, column: Column) -> bool {
        self.tables.action(self.state, column).is_some_and(Cell::reads)
    }
}
