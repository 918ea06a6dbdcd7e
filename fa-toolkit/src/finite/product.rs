//! Building an automaton whose states are discovered, each standing for some key.

use std::hash::Hash;

use super::Automaton;
use crate::error::Result;
use crate::numbering::Numbering;
use crate::states::{EDGE_COST, STATE_COST};
use crate::{Budget, CharSet, StateId};

/// An automaton under construction. States are numbered breadth first, and the first is the start.
pub(crate) struct Product<K> {
    automaton: Automaton,
    keys: Numbering<K>,
    states: Vec<StateId>,
    visited: usize,
}

impl<K: Copy + Eq + Hash> Product<K> {
    /// Every label must lie in `alphabet`.
    pub fn new(alphabet: CharSet) -> Self {
        let automaton = Automaton::without_states(alphabet);
        Self { automaton, keys: Numbering::new(), states: Vec::new(), visited: 0 }
    }

    /// Adds a start that stands for no key.
    pub fn add_start(&mut self) -> StateId {
        self.automaton.add_numbered_state()
    }

    /// Starts at `key`.
    pub fn begin(&mut self, key: K, budget: &mut Budget) -> Result<()> {
        self.state(key, budget).map(drop)
    }

    /// The next state whose edges are still to be added.
    pub fn next(&mut self) -> Option<(StateId, K)> {
        let found = (*self.states.get(self.visited)?, self.keys.keys()[self.visited]);
        self.visited += 1;
        Some(found)
    }

    pub fn accept(&mut self, state: StateId) {
        self.automaton.set_accepting(state, true);
    }

    pub fn edge(
        &mut self,
        from: StateId,
        label: Option<CharSet>,
        to: K,
        budget: &mut Budget,
    ) -> Result<()> {
        let to = self.state(to, budget)?;
        self.automaton.link(from, label, to);
        Ok(())
    }

    pub fn word(&mut self, from: StateId, word: &str, to: K, budget: &mut Budget) -> Result<()> {
        budget.spend((STATE_COST + EDGE_COST) * word.len())?;
        let to = self.state(to, budget)?;
        self.automaton.add_word(from, word, to);
        Ok(())
    }

    fn state(&mut self, key: K, budget: &mut Budget) -> Result<StateId> {
        budget.spend(EDGE_COST)?;
        let (number, is_new) = self.keys.insert(key);
        if is_new {
            budget.spend(STATE_COST)?;
            self.states.push(self.automaton.add_numbered_state());
        }
        Ok(self.states[number])
    }

    pub fn finish(self) -> Automaton {
        self.automaton
    }
}
