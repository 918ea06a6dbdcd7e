//! Reachable and live states, and trimming. Each takes about linear time.

use super::Automaton;
use crate::StateId;
use crate::collections::CollectVec;
use crate::distance::by_distance;

impl Automaton {
    /// The states that some path from the start enters, ascending.
    pub fn reachable(&self) -> Vec<StateId> {
        ascending(self.reachable_rounds())
    }

    /// The states from which some path leads to an accepting state, ascending.
    pub fn live(&self) -> Vec<StateId> {
        ascending(self.live_rounds())
    }

    /// The reachable states by rounds: the start, then what each further edge adds.
    pub fn reachable_rounds(&self) -> Vec<Vec<StateId>> {
        by_distance(
            self.state_count(),
            StateId::index,
            vec![self.start()],
            self.edges().map(|edge| (edge.from, edge.to)),
        )
    }

    /// The live states by rounds: the accepting ones, then what each further edge backwards adds.
    pub fn live_rounds(&self) -> Vec<Vec<StateId>> {
        by_distance(
            self.state_count(),
            StateId::index,
            self.accepting_states().collect_vec(),
            self.edges().map(|edge| (edge.to, edge.from)),
        )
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
}

fn ascending(rounds: Vec<Vec<StateId>>) -> Vec<StateId> {
    let mut states = rounds.concat();
    states.sort_unstable();
    states
}
