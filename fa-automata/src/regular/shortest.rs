//! Shortest strings that lead to each state, by breadth-first search in O(k n).

use super::{ClassId, Dfa, StateId, Symbol};
use crate::collections::CollectVec;

/// A shortest string that leads from the start to a state whose label is `wanted`.
pub fn shortest<L>(dfa: &Dfa<L>, wanted: impl Fn(&L) -> bool) -> Option<Vec<Symbol>> {
    let paths = Paths::new(dfa, [dfa.start()]);
    paths
        .reached()
        .iter()
        .find(|&&state| wanted(dfa.label(state)))
        .map(|&state| paths.example(state))
}

/// A shortest path to every state that some start states reach.
pub struct Paths<'a, L> {
    dfa: &'a Dfa<L>,
    order: Vec<StateId>,
    /// The last edge of each state's path.
    last_edges: Vec<Option<(StateId, ClassId)>>,
}

impl<'a, L> Paths<'a, L> {
    /// Searches from `starts`. Among paths of one length, earlier classes win.
    pub fn new(dfa: &'a Dfa<L>, starts: impl IntoIterator<Item = StateId>) -> Self {
        let mut seen = vec![false; dfa.len()];
        let mut order = starts
            .into_iter()
            .filter(|start| !std::mem::replace(&mut seen[start.index()], true))
            .collect_vec();
        let mut last_edges = vec![None; dfa.len()];
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for (class, &target) in dfa.row(state).iter().enumerate() {
                if !seen[target.index()] {
                    seen[target.index()] = true;
                    last_edges[target.index()] = Some((state, ClassId::new(class)));
                    order.push(target);
                }
            }
        }
        Self { dfa, order, last_edges }
    }

    /// The states reached, nearest first.
    pub fn reached(&self) -> &[StateId] {
        &self.order
    }

    /// The classes along the path to a reached state.
    pub fn classes(&self, state: StateId) -> Vec<ClassId> {
        let edges = std::iter::successors(self.last_edges[state.index()], |edge| {
            self.last_edges[edge.0.index()]
        });
        let mut classes = edges.map_vec(|edge| edge.1);
        classes.reverse();
        classes
    }

    /// A readable string along the path to a reached state.
    pub fn example(&self, state: StateId) -> Vec<Symbol> {
        self.classes(state).into_iter().map_vec(|class| self.dfa.classes().example(class))
    }
}
