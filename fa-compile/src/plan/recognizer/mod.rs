//! How each function of a recognizer will run: the back end, the tables and the prefilter.

mod bytes;
mod code;
mod machine;
mod sieve;
mod stride;

pub use bytes::Bytes;
pub use code::{Code, Goal, Node};
pub use machine::{DEAD, Edge, Machine, Wide};
pub use sieve::{Probe, Sieve};
pub use stride::{Steps, Stride};

use crate::regular::Unit;
use crate::spec::recognizer::{Automaton, Backend, RecognizerSpec};

/// Past this many edges, code takes long to compile and is no faster than a table.
const MOST_EDGES_AS_CODE: usize = 200;

/// How `matches` runs.
#[derive(Clone, Debug)]
pub enum Membership {
    /// As code.
    Code(Code),
    /// On a table made for it.
    Stride(Stride),
    /// On the plain table.
    Table,
}

/// An automaton that is run to find a longest match.
#[derive(Clone, Debug)]
pub struct Scanner {
    /// The automaton.
    pub machine: Machine,
    /// Its code, or `None` to walk its table.
    pub code: Option<Code>,
}

/// How `find` and `find_iter` run.
#[derive(Clone, Debug)]
pub struct Search {
    /// What runs from each start that is tried.
    pub scanner: Scanner,
    /// Which starts are tried.
    pub sieve: Sieve,
    /// How many bytes an attempt may read in vain before the search guards against more of that.
    pub patience: usize,
}

/// All that is needed to write one recognizer.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The automaton of whole strings, and how `prefix` runs it.
    pub whole: Scanner,
    /// How `matches` runs it.
    pub membership: Membership,
    /// The search, if there is one.
    pub search: Option<Search>,
}

impl Plan {
    /// Plans a recognizer, in time about linear in its tables.
    pub fn new(spec: &RecognizerSpec) -> Self {
        let whole = Machine::new(&spec.whole, spec.unit);
        let code = match spec.backend {
            Backend::Auto if edge_count(&whole) <= MOST_EDGES_AS_CODE => {
                Some(Code::new(&whole, Goal::Whole)).filter(|code| has_few_choices(&whole, code))
            }
            Backend::Match => Some(Code::new(&whole, Goal::Whole)),
            Backend::Auto | Backend::Table => None,
        };
        let prefix = code.as_ref().map(|_| Code::new(&whole, Goal::Longest));
        let on_tables = || stride::plan(&whole).map_or(Membership::Table, Membership::Stride);
        Self {
            membership: code.map_or_else(on_tables, Membership::Code),
            whole: Scanner { machine: whole, code: prefix },
            search: spec.searched.as_ref().map(|dfa| Search::new(dfa, spec.unit, spec.backend)),
        }
    }
}

impl Search {
    fn new(dfa: &Automaton, unit: Unit, backend: Backend) -> Self {
        let machine = Machine::new(dfa, unit);
        let as_code = match backend {
            Backend::Auto => edge_count(&machine) <= MOST_EDGES_AS_CODE,
            backend => backend == Backend::Match,
        };
        let longest_symbol = if machine.wide == Wide::Bytes { 1 } else { 4 };
        Self {
            sieve: sieve::plan(&machine),
            patience: 64 + machine.depth() * longest_symbol,
            scanner: Scanner { code: as_code.then(|| Code::new(&machine, Goal::Longest)), machine },
        }
    }
}

fn edge_count(machine: &Machine) -> usize {
    machine.dfa.states().map(|state| machine.edges(state).len()).sum()
}

/// Code wins where it is one straight line, or chains do the work. Each choice in it is a branch
/// that varied input makes the processor miss, and a table has none.
fn has_few_choices(machine: &Machine, code: &Code) -> bool {
    let (mut chained, mut steps, mut is_straight) = (0, 0, true);
    for (state, node) in machine.dfa.states().zip(&code.nodes) {
        match node {
            Node::Chain { sets, .. } => chained += sets.len(),
            Node::Step { edges, .. } => {
                steps += edges.len();
                is_straight &= edges.len() + usize::from(machine.can_accept(state)) <= 1;
            }
        }
    }
    chained > 4 * steps || is_straight
}
