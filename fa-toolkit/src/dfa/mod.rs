//! Complete DFAs as tables.

mod minimize;
mod strings;

pub use minimize::{NerodeClass, PairTable, Refinement};
pub use strings::{Count, Pumping};

use super::error::{Error, Result};
use super::states::{EDGE_COST, STATE_COST};
use super::{Automaton, Budget, CharSet, StateId};
use crate::collections::{CollectVec, Interner, Sort};
use crate::regular::{self, Classes, Paths};

/// A complete DFA as a table: a row for each state, and a column for each class of letters that it
/// treats alike. A cell takes four bytes.
///
/// ```
/// # use fa_toolkit::{Budget, Dfa};
/// // An even number of `a`s, with each state written twice.
/// let dfa = Dfa::from_table(&['a'], &[1, 2, 3, 0], &[true, false, true, false])?;
/// let minimal = dfa.minimize(&mut Budget::default())?;
/// assert_eq!(minimal.state_count(), 2);
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dfa {
    table: regular::Dfa<bool>,
    alphabet: CharSet,
    columns: Vec<CharSet>,
    names: Option<Vec<String>>,
}

fn inner(state: StateId) -> regular::StateId {
    regular::StateId::new(state.index())
}

fn outer(state: regular::StateId) -> StateId {
    StateId::new(state.index())
}

impl Dfa {
    /// The DFA with a state for each of `accepting`, of which the first is the start. `targets`
    /// lists, state by state, where each of `letters` leads.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidTable`] if there is no state, a letter is repeated, or a target is missing
    /// or out of range.
    pub fn from_table(letters: &[char], targets: &[usize], accepting: &[bool]) -> Result<Self> {
        let (states, width) = (accepting.len(), letters.len());
        let alphabet: CharSet = letters.iter().copied().collect();
        let fault = if states == 0 {
            Some("it has no states".to_owned())
        } else if alphabet.len() != width {
            Some("a letter is repeated".to_owned())
        } else if Some(targets.len()) != states.checked_mul(width) {
            Some(format!(
                "it has {} targets for {states} states and {width} letters",
                targets.len()
            ))
        } else if u32::try_from(states.max(targets.len())).is_err() {
            Some("it has 2³² cells or more".to_owned())
        } else {
            let stray = targets.iter().find(|&&target| target >= states);
            stray.map(|target| {
                format!("the target {target} is not below the number of states, {states}")
            })
        };
        if let Some(reason) = fault {
            return Err(Error::InvalidTable { reason });
        }
        let mut order: Vec<usize> = (0..width).collect_vec();
        order.order_by_key(|&column| letters[column]);
        let mut next = Vec::with_capacity(targets.len());
        for row in targets.chunks(width.max(1)) {
            next.extend(order.iter().map(|&column| regular::StateId::new(row[column])));
        }
        let classes = Classes::singletons(alphabet.to_pipeline());
        Ok(Self::from_pipeline(regular::Dfa::new(
            classes,
            next,
            accepting.to_vec(),
            regular::StateId::new(0),
        )))
    }

    /// Wraps a table over characters, or over bytes, which are read as U+0000 to U+00FF.
    #[doc(hidden)]
    pub fn from_pipeline(table: regular::Dfa<bool>) -> Self {
        let alphabet = CharSet::from_pipeline(&table.classes().alphabet());
        Self { columns: CharSet::of_classes(table.classes()), alphabet, table, names: None }
    }

    #[doc(hidden)]
    pub fn to_pipeline(&self) -> &regular::Dfa<bool> {
        &self.table
    }

    pub(super) fn named(self, names: Vec<String>) -> Self {
        Self { names: Some(names), ..self }
    }

    /// The number of states, any dead or unreachable ones included.
    pub fn state_count(&self) -> usize {
        self.table.len()
    }

    /// The number of states that are reachable and can reach an accepting one.
    pub fn live_state_count(&self) -> usize {
        let live = self.live();
        self.paths().reached().iter().filter(|state| live[state.index()]).count()
    }

    fn live(&self) -> Vec<bool> {
        self.table.live(|&accepts| accepts)
    }

    fn paths(&self) -> Paths<'_, bool> {
        Paths::new(&self.table, [self.table.start()])
    }

    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        StateId::all(self.state_count())
    }

    /// The state in which every run begins.
    pub fn start(&self) -> StateId {
        outer(self.table.start())
    }

    /// The name of a state: `q` and its number, unless a construction gave it a better one.
    pub fn name(&self, state: StateId) -> String {
        match &self.names {
            Some(names) => names[state.index()].clone(),
            None => format!("q{}", state.index()),
        }
    }

    /// Whether the input may end in `state`.
    pub fn is_accepting(&self, state: StateId) -> bool {
        *self.table.label(inner(state))
    }

    /// The letters that it reads.
    pub fn alphabet(&self) -> &CharSet {
        &self.alphabet
    }

    /// The letters of each column. They partition the alphabet.
    pub fn columns(&self) -> &[CharSet] {
        &self.columns
    }

    /// Where the letters of a column lead from `state`.
    ///
    /// # Panics
    ///
    /// If there is no such state or column.
    pub fn target(&self, state: StateId, column: usize) -> StateId {
        outer(self.table.row(inner(state))[column])
    }

    /// Whether `input` is in the language, in linear time.
    pub fn accepts(&self, input: &str) -> bool {
        self.table.accepts(input.chars().map(u32::from))
    }

    /// The same states, with one edge from each to each of its targets.
    /// [`Automaton::trim`] then drops any dead state.
    pub fn to_automaton(&self) -> Automaton {
        let Self { table, columns, .. } = self;
        let mut automaton = Automaton::without_states(self.alphabet.clone());
        for state in table.states() {
            let copy = automaton.add_state(&self.name(outer(state)));
            automaton.set_accepting(copy, *table.label(state));
        }
        automaton.set_start(outer(table.start()));
        // Equal labels share their storage.
        let (mut groups, mut labels) = (Interner::default(), Vec::new());
        // Where each state was last put in `edges`.
        let mut places = vec![0; table.len()];
        for state in table.states() {
            let mut edges: Vec<(regular::StateId, Vec<usize>)> = Vec::new();
            for (column, &target) in table.row(state).iter().enumerate() {
                match edges.get_mut(places[target.index()]) {
                    Some((known, group)) if *known == target => group.push(column),
                    _ => {
                        places[target.index()] = edges.len();
                        edges.push((target, vec![column]));
                    }
                }
            }
            for (target, group) in &edges {
                let number = groups.intern(group);
                if number == labels.len() {
                    labels.push(CharSet::union_of(group.iter().map(|&column| &columns[column])));
                }
                automaton.link(outer(state), Some(labels[number].clone()), outer(*target));
            }
        }
        automaton
    }

    pub(super) fn to_automaton_within(&self, budget: &mut Budget) -> Result<Automaton> {
        budget.spend(self.state_count() * (STATE_COST + EDGE_COST * self.columns.len()))?;
        Ok(self.to_automaton())
    }
}
