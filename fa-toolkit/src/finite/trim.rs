//! Reachable and live states, and trimming. Each takes linear time.

use super::Automaton;
use crate::StateId;

impl Automaton {
    /// The states that some path from the start enters, ascending.
    pub fn reachable(&self) -> Vec<StateId> {
        self.marked(&self.spread(vec![self.start()], self.edges().map(|edge| (edge.from, edge.to))))
    }

    /// The states from which some path leads to an accepting state, ascending.
    pub fn live(&self) -> Vec<StateId> {
        let backwards = self.edges().map(|edge| (edge.to, edge.from));
        self.marked(&self.spread(self.accepting_states().collect(), backwards))
    }

    /// The same language with only the states that are both reachable and live. The start state
    /// stays in any case.
    pub fn trim(&self) -> Self {
        let live = self.live();
        let is_live = |state: &StateId| live.binary_search(state).is_ok();
        let kept =
            self.reachable().into_iter().filter(|state| is_live(state) || *state == self.start());
        let mut trimmed = Self::without_states(self.alphabet.clone());
        let mut copies = vec![None; self.state_count()];
        for state in kept {
            let copy = *copies[state.index()].insert(trimmed.add_state(self.name(state)));
            trimmed.set_accepting(copy, self.is_accepting(state));
            if state == self.start() {
                trimmed.set_start(copy);
            }
        }
        for edge in self.edges().filter(|edge| is_live(&edge.to)) {
            if let (Some(from), Some(to)) = (copies[edge.from.index()], copies[edge.to.index()]) {
                trimmed.link(from, edge.label.clone(), to);
            }
        }
        trimmed
    }

    /// For each state, whether `arcs` lead to it from one of `pending`.
    fn spread(
        &self,
        mut pending: Vec<StateId>,
        arcs: impl Iterator<Item = (StateId, StateId)>,
    ) -> Vec<bool> {
        let mut successors = vec![Vec::new(); self.state_count()];
        arcs.for_each(|(from, to)| successors[from.index()].push(to));
        let mut seen = vec![false; self.state_count()];
        while let Some(state) = pending.pop() {
            seen[state.index()] = true;
            pending.append(&mut successors[state.index()]);
        }
        seen
    }

    fn marked(&self, marks: &[bool]) -> Vec<StateId> {
        self.states().filter(|state| marks[state.index()]).collect()
    }
}
