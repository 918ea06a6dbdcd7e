//! How each function of a recognizer will run: the back end, the tables and the prefilter.

mod prefilter;

pub use prefilter::{Pivots, Prefilter, Probe};

use super::dfa::stride::{self, Stride};
use super::dfa::{Code, Finder, Goal, Machine, Node, NonAscii, TooLargeForCode, code_for};
use crate::spec::Backend;
use crate::spec::recognizer::RecognizerSpec;

/// How `matches` runs.
pub enum Membership {
    /// As code.
    Code(Code),
    /// On a table made for it.
    Stride(Stride),
    /// On the plain table.
    Table,
}

/// An automaton that is run to find a longest match.
pub struct Scanner {
    /// The automaton.
    pub machine: Machine,
    /// Its code, or `None` to walk its table.
    pub code: Option<Code>,
}

/// How `find` and `find_iter` run.
pub struct Search {
    /// What runs from each start that is tried, unless it is the automaton of whole strings.
    pub scanner: Option<Scanner>,
    /// Which starts are tried.
    pub prefilter: Prefilter,
    /// How many bytes an attempt may read in vain before the search guards against more of that.
    pub patience: usize,
}

/// All that is needed to write one recognizer.
pub struct Plan {
    /// The automaton of whole strings, and how `prefix` runs it.
    pub whole: Scanner,
    /// How `matches` runs it.
    pub membership: Membership,
    /// The search, if there is one.
    pub search: Option<Search>,
    /// How `parse` finds the groups of its fields, unless each has a fixed place.
    pub groups: Option<Finder>,
    /// A shorter way for `parse_iter`, which knows that its text matches, if that is worth its size.
    pub known_groups: Option<Finder>,
}

impl Plan {
    /// Plans a recognizer for `backend`, in time about linear in its tables.
    pub fn new(spec: &RecognizerSpec, backend: Backend) -> Result<Self, TooLargeForCode> {
        let whole = Machine::new(&spec.whole, spec.unit);
        let searched = spec.searched.as_ref().map(|dfa| Machine::new(dfa, spec.unit));
        let membership = match code_for(&whole, Goal::Whole, backend)? {
            Some(code) if backend == Backend::Match || has_few_choices(&whole, &code) => {
                Membership::Code(code)
            }
            _ => stride::plan(&whole).map_or(Membership::Table, Membership::Stride),
        };
        // A search meets mostly short attempts, where code wins whatever its shape.
        let prefix_as_code =
            matches!(membership, Membership::Code(_)) || searched.as_ref() == Some(&whole);
        let prefix = if prefix_as_code { code_for(&whole, Goal::Longest, backend)? } else { None };
        let search = searched.map(|machine| Search::new(machine, &whole, backend)).transpose()?;
        let (mut groups, mut known_groups) = (None, None);
        if let Some(record) = &spec.record
            && let Some(tagged) = &record.automaton
            && tagged.columns() > 0
        {
            groups = Some(Finder::new(tagged.clone(), spec.unit, backend)?);
            if search.is_some()
                && let known = tagged.for_known_match()
                && 2 * known.dfa.len() <= tagged.dfa.len()
            {
                known_groups = Some(Finder::new(known, spec.unit, backend)?);
            }
        }
        let whole = Scanner { machine: whole, code: prefix };
        Ok(Self { whole, membership, search, groups, known_groups })
    }
}

impl Search {
    fn new(machine: Machine, whole: &Machine, backend: Backend) -> Result<Self, TooLargeForCode> {
        let longest_symbol = if machine.non_ascii == NonAscii::Bytes { 1 } else { 4 };
        let (prefilter, patience) =
            (prefilter::plan(&machine), 64 + machine.depth() * longest_symbol);
        if machine == *whole {
            return Ok(Self { scanner: None, prefilter, patience });
        }
        let code = code_for(&machine, Goal::Longest, backend)?;
        Ok(Self { scanner: Some(Scanner { machine, code }), prefilter, patience })
    }
}

/// Code wins where it is one straight line, or chains do the work. Each choice in it is a branch
/// that varied input makes the processor miss, and a table has none.
fn has_few_choices(machine: &Machine, code: &Code) -> bool {
    let (mut chained, mut steps, mut is_straight) = (0, 0, true);
    for state in machine.dfa.states() {
        match &code.nodes[state.index()] {
            Node::Chain { sets, .. } => chained += sets.len(),
            Node::Step { edges, .. } => {
                steps += edges.len();
                is_straight &= edges.len() + usize::from(machine.can_accept(state)) <= 1;
            }
        }
    }
    chained > 4 * steps || is_straight
}
