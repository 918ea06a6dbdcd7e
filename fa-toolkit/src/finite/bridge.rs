//! Regex → NFA → DFA, by the pipeline's Thompson and subset constructions.

use std::cmp::Ordering;

use super::{Automaton, Product};
use crate::char_set::SetNumbers;
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::regular::{
    self, Determinizer, Input, Matches, Nfa, NfaStateId, PatternId, Preference, Subsets, Unit,
};
use crate::{Budget, CharSet, Dfa, StateId, SyntaxError};

/// The subset construction, with its working.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubsetConstruction {
    /// The reachable subsets in the order of their discovery, with names such as `{1,2}` and `∅`.
    pub dfa: Dfa,
    /// For each state of `dfa`, its ε-closed set of the automaton's states, ascending.
    pub subsets: Vec<Vec<StateId>>,
}

impl Automaton {
    /// The ε-NFA of the strings that `regex` matches as a whole, over all of Unicode. Its size
    /// is linear; [`thompson`](Self::thompson) gives the one that textbooks draw. A regex with assertions such as `^` gives its minimal DFA instead.
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`](crate::Error::Syntax) for a malformed regex, a backreference,
    /// look-around or a Unicode word boundary; or past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let number = Automaton::from_regex("-?[0-9]+", budget)?;
    /// assert!(number.accepts("-12") && !number.accepts("1-2"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_regex(regex: &str, budget: &mut Budget) -> Result<Self> {
        let hir = crate::regular::parse_regex(regex)
            .map_err(|(span, message)| SyntaxError::new(regex, span, message))?;
        let nfa = regular::thompson(&hir, Unit::Char, Preference::All, budget)?;
        if nfa.has_looks() {
            return Ok(Dfa::from_pipeline(with_dead_last(regular::language(&nfa, budget)?))
                .to_automaton()
                .trim());
        }
        let labels: Vec<CharSet> = nfa.sets().iter().map_vec(CharSet::from_pipeline);
        let mut copy = Product::new(CharSet::all());
        copy.begin(nfa.entries()[0], budget)?;
        while let Some((from, state)) = copy.next() {
            if nfa.accepts(state).is_some() {
                copy.accept(from);
            }
            for edge in nfa.edges(state) {
                let label = match edge.input {
                    Input::Symbols(set) => Some(labels[set.index()].clone()),
                    Input::Empty | Input::Look(_) => None,
                };
                copy.edge(from, label, edge.to, budget)?;
            }
        }
        Ok(copy.finish())
    }

    /// The same states, under the same numbers, as the pipeline's automaton.
    pub(super) fn to_pipeline(&self) -> Nfa {
        let mut nfa = Nfa::new(self.alphabet.to_pipeline().clone());
        let states: Vec<NfaStateId> = self.states().map_vec(|_| nfa.add_state());
        nfa.add_entry(states[self.start().index()]);
        for state in self.accepting_states() {
            nfa.accept(states[state.index()], PatternId::new(0));
        }
        let (mut labels, mut inputs) = (SetNumbers::default(), Vec::new());
        for edge in self.edges() {
            let input = edge.label.as_ref().map_or(Input::Empty, |label| {
                let number = labels.number(label);
                if number == inputs.len() {
                    inputs.push(nfa.symbols(label.to_pipeline().clone()));
                }
                inputs[number]
            });
            nfa.add_edge(states[edge.from.index()], input, states[edge.to.index()]);
        }
        nfa
    }

    /// A DFA for the same language, by the subset construction. Exponential at worst.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Dfa> {
        Ok(Dfa::from_pipeline(regular::determinize(&self.to_pipeline(), budget)?.map(accepts)))
    }

    /// The smallest complete DFA for the same language. Its states are numbered breadth first, but
    /// a dead one comes last.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let dfa = Automaton::from_regex("(a|b)*abb", budget)?.minimal_dfa(budget)?;
    /// assert_eq!(dfa.live_state_count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn minimal_dfa(&self, budget: &mut Budget) -> Result<Dfa> {
        Ok(Dfa::from_pipeline(with_dead_last(regular::language(&self.to_pipeline(), budget)?)))
    }

    /// The subset construction as textbooks do it, with whole ε-closures as states.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let nfa: Automaton = "accept q \n p a -> p q".parse()?;
    /// let dfa = nfa.subset_construction(budget)?.dfa;
    /// assert_eq!(dfa.name(dfa.target(dfa.start(), 0)), "{p,q}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subset_construction(&self, budget: &mut Budget) -> Result<SubsetConstruction> {
        let nfa = self.to_pipeline();
        let mut determinizer =
            Determinizer::new(&nfa, nfa.classes(budget)?, Subsets::Whole, budget)?;
        let table = determinizer.finish(budget)?.map(accepts);
        let members =
            |state| determinizer.subset(state).iter().map_vec(|id| StateId::new(id.index()));
        let subsets: Vec<Vec<StateId>> = table.states().map_vec(members);
        let name = |subset: &Vec<StateId>| {
            let names: Vec<&str> = subset.iter().map_vec(|&state| self.name(state));
            let name = if names.is_empty() {
                "∅".to_owned()
            } else {
                format!("{{{}}}", names.join(","))
            };
            budget.spend(name.len() / 4)?;
            Ok(name)
        };
        let names = try_map(subsets.iter(), name)?;
        Ok(SubsetConstruction { dfa: Dfa::from_pipeline(table).named(names), subsets })
    }

    /// This automaton as a table. A deterministic one is [completed](Self::complete), and keeps the
    /// numbers and names of its states, unreachable ones too. Any other is
    /// [determinized](Self::determinize).
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_dfa(&self, budget: &mut Budget) -> Result<Dfa> {
        if !self.is_deterministic() {
            return self.determinize(budget);
        }
        let complete = self.complete();
        let classes = self.to_pipeline().classes(budget)?;
        budget.spend(complete.state_count() * classes.len())?;
        let mut next = vec![regular::StateId::default(); complete.state_count() * classes.len()];
        for edge in complete.edges() {
            for class in edge.label.iter().flat_map(|label| classes.within(label.to_pipeline())) {
                next[edge.from.index() * classes.len() + class.index()] =
                    regular::StateId::new(edge.to.index());
            }
        }
        let names = complete.states().map_vec(|state| complete.name(state).to_owned());
        let start = regular::StateId::new(self.start().index());
        Ok(Dfa::from_pipeline(regular::Dfa::new(classes, next, complete.states.accepting, start))
            .named(names))
    }
}

/// Moves the dead state of a minimal DFA to the end, so that trimming leaves no gap in the names.
fn with_dead_last(minimal: regular::Dfa<bool>) -> regular::Dfa<bool> {
    let is_dead = |&state: &regular::StateId| {
        !minimal.label(state) && minimal.row(state).iter().all(|&to| to == state)
    };
    let Some(dead) = minimal.states().find(is_dead) else { return minimal };
    let renumbered = |state: regular::StateId| match state.cmp(&dead) {
        Ordering::Less => state,
        Ordering::Equal => regular::StateId::new(minimal.len() - 1),
        Ordering::Greater => regular::StateId::new(state.index() - 1),
    };
    let width = minimal.classes().len();
    let (mut next, mut labels) = (vec![dead; minimal.len() * width], vec![false; minimal.len()]);
    for state in minimal.states() {
        let row = renumbered(state).index();
        labels[row] = *minimal.label(state);
        next[row * width..][..width].copy_from_slice(minimal.row(state));
    }
    next.iter_mut().for_each(|to| *to = renumbered(*to));
    regular::Dfa::new(minimal.classes().clone(), next, labels, renumbered(minimal.start()))
}

fn accepts(matches: Matches) -> bool {
    !matches.is_empty()
}
