//! How the groups of a match are found: a tagged DFA, as code or as tables.

use super::{Code, Goal, Machine, TooLargeForCode, code_for};
use crate::plan::packed::Packed;
use crate::regular::StateId;
use crate::regular::Unit;
use crate::spec::Backend;
use crate::tagged::{ExitId, TaggedDfa};

/// Past this many assignments on all edges, code takes long to compile.
const MOST_ASSIGNMENTS_AS_CODE: usize = 5000;

/// A tagged DFA, and how it runs.
pub struct Finder {
    /// The automaton with its actions and exits.
    pub tagged: TaggedDfa,
    /// Its states in the runtime's order.
    pub machine: Machine,
    /// Its code, or `None` to walk its tables.
    pub code: Option<Code>,
}

/// The tables of the runtime's `Tagged`, which has their layout.
pub struct TaggedTables {
    /// The action of each cell.
    pub actions: Packed,
    /// The exits of each state.
    pub exits: Packed,
    /// What both point into.
    pub lists: Packed,
}

impl Finder {
    /// Plans `tagged` for `backend`.
    pub fn new(tagged: TaggedDfa, unit: Unit, backend: Backend) -> Result<Self, TooLargeForCode> {
        let machine = Machine::with_actions(&tagged.dfa, unit, &|state| tagged.action_row(state));
        let mut assignments = 0;
        for state in machine.dfa.states() {
            for edge in machine.edges(state) {
                assignments += tagged.actions[edge.action.index()].len();
            }
        }
        let backend = if assignments > MOST_ASSIGNMENTS_AS_CODE { Backend::Table } else { backend };
        let code = code_for(&machine, Goal::Groups, backend)?;
        Ok(Self { tagged, machine, code })
    }

    /// The exit of one of the machine's states before each kind of neighbor.
    pub fn exits(&self, state: StateId) -> [Option<ExitId>; 5] {
        self.machine.original(state).map_or([None; 5], |state| self.tagged.exits_of(state))
    }

    /// Lays out the actions and exits.
    pub fn tables(&self) -> TaggedTables {
        let (mut lists, mut action_starts, mut exit_starts) = (vec![0], vec![0], Vec::new());
        for action in &self.tagged.actions[1..] {
            action_starts.push(lists.len());
            lists.push(action.len());
            action.iter().for_each(|assignment| lists.push(assignment.from.index()));
            action.iter().for_each(|assignment| lists.push(assignment.to.index()));
        }
        for exit in &self.tagged.exits {
            exit_starts.push(lists.len());
            exit.iter().for_each(|register| lists.push(register.index()));
        }
        let states = self.machine.dfa.len();
        let (mut actions, mut exits) = (vec![0; states * self.machine.classes().len()], Vec::new());
        for state in self.machine.dfa.states() {
            for edge in self.machine.edges(state) {
                for class in &edge.classes {
                    actions[class.index() * states + state.index()] =
                        action_starts[edge.action.index()];
                }
            }
            for exit in self.exits(state) {
                exits.push(exit.map_or(0, |exit| exit_starts[exit.index()]));
            }
        }
        // Whole bytes, since one is read at every step.
        let bits = Packed::new(&actions).bits.next_multiple_of(8);
        let actions = Packed::with_bits(&actions, bits);
        TaggedTables { actions, exits: Packed::new(&exits), lists: Packed::new(&lists) }
    }
}
