//! What all machines share: named states, one of them the start, some accepting.

use super::names::Names;
use crate::index::index_type;

index_type! {
    /// A state of one machine. A method may panic when given a state that its machine lacks.
    pub struct StateId;
}

/// What a named state costs a budget: the words that its name and its lists take.
pub(super) const STATE_COST: usize = 32;
/// What an edge, a move or a rule costs a budget, likewise.
pub(super) const EDGE_COST: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct States {
    pub names: Names,
    pub accepting: Vec<bool>,
    pub start: StateId,
}

impl States {
    /// No states yet. The first to be added is the start.
    pub fn none() -> Self {
        Self { names: Names::default(), accepting: Vec::new(), start: StateId::new(0) }
    }

    pub fn add(&mut self, name: &str) -> StateId {
        self.accepting.push(false);
        StateId::new(self.names.fresh(name))
    }

    /// Panics now, rather than in some later construction, if there is no such state.
    #[track_caller]
    pub fn check(&self, state: StateId) {
        let (index, count) = (state.index(), self.names.len());
        assert!(index < count, "state {index} is not among the {count} of this machine");
    }
}

/// The accessors of a machine that has a field `states: States`.
macro_rules! state_methods {
    () => {
        /// The number of states.
        pub fn state_count(&self) -> usize {
            self.states.names.len()
        }

        /// Every state, in the order in which they were added.
        pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
            StateId::all(self.state_count())
        }

        /// The name of a state. No two states share one.
        pub fn name(&self, state: StateId) -> &str {
            self.states.names.get(state.index())
        }

        /// The state that has this name.
        pub fn state(&self, name: &str) -> Option<StateId> {
            self.states.names.find(name).map(StateId::new)
        }

        /// The state in which every run begins.
        pub fn start(&self) -> StateId {
            self.states.start
        }

        /// Makes `state` the start.
        pub fn set_start(&mut self, state: StateId) {
            self.states.check(state);
            self.states.start = state;
        }
    };
}

/// The further accessors of a machine whose states can accept.
macro_rules! accepting_methods {
    () => {
        /// Whether the input may end in `state`.
        pub fn is_accepting(&self, state: StateId) -> bool {
            self.states.accepting[state.index()]
        }

        /// Sets whether the input may end in `state`.
        pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
            self.states.accepting[state.index()] = accepting;
        }
    };
}

pub(super) use {accepting_methods, state_methods};
