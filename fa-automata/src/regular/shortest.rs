//! Shortest strings that lead to each state, by breadth-first search in O(k n).

use super::dfa::Table;
use super::{ClassId, Dfa, StateId, Symbol};
use crate::collections::CollectVec;
use std::marker::PhantomData;

/// A shortest string that leads from the start to a state whose label is `wanted`.
pub fn shortest<L>(dfa: &Dfa<L>, wanted: impl Fn(&L) -> bool) -> Option<Vec<Symbol>> {
    Search::new(&dfa.table, &[dfa.start()]).nearest(&|state| wanted(dfa.label(state)))
}

/// A shortest path to every state that some start states reach.
pub struct Paths<'a, L>(Search<'a>, PhantomData<&'a L>);

impl<'a, L> Paths<'a, L> {
    /// Searches from `starts`. Among paths of one length, earlier classes win.
    pub fn new(dfa: &'a Dfa<L>, starts: impl IntoIterator<Item = StateId>) -> Self {
        Self(Search::new(&dfa.table, &starts.into_iter().collect_vec()), PhantomData)
    }

    /// The states reached, nearest first.
    pub fn reached(&self) -> &[StateId] {
        &self.0.order
    }

    /// The classes along the path to a reached state.
    pub fn classes(&self, state: StateId) -> Vec<ClassId> {
        self.0.classes(state)
    }

    /// A readable string along the path to a reached state.
    pub fn example(&self, state: StateId) -> Vec<Symbol> {
        self.0.example(state)
    }
}

struct Search<'a> {
    table: &'a Table,
    order: Vec<StateId>,
    /// The cell of the last edge of each state's path.
    last_edges: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    fn new(table: &'a Table, starts: &[StateId]) -> Self {
        let (mut seen, mut last_edges) = (vec![false; table.states], vec![None; table.states]);
        let (mut order, mut done) = (Vec::new(), 0);
        for &start in starts {
            if !std::mem::replace(&mut seen[start.index()], true) {
                order.push(start);
            }
        }
        while done < order.len() {
            let state = order[done];
            done += 1;
            for (class, &target) in table.row(state).iter().enumerate() {
                if !seen[target.index()] {
                    seen[target.index()] = true;
                    last_edges[target.index()] = Some(state.index() * table.classes.len() + class);
                    order.push(target);
                }
            }
        }
        Self { table, order, last_edges }
    }

    fn nearest(&self, is_wanted: &dyn Fn(StateId) -> bool) -> Option<Vec<Symbol>> {
        for &state in &self.order {
            if is_wanted(state) {
                return Some(self.example(state));
            }
        }
        None
    }

    fn classes(&self, state: StateId) -> Vec<ClassId> {
        let (width, mut state, mut classes) = (self.table.classes.len(), state.index(), Vec::new());
        while let Some(cell) = self.last_edges[state] {
            classes.push(ClassId::new(cell % width));
            state = cell / width;
        }
        classes.reverse();
        classes
    }

    fn example(&self, state: StateId) -> Vec<Symbol> {
        self.classes(state).iter().map_vec(|&class| self.table.classes.example(class))
    }
}
