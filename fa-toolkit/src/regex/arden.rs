//! Arden's equations. Each state's language is `X = r₁X₁ | … | c`, and the least solution of
//! `X = aX | b` is `a*b`. Solving for one unknown at a time leaves the start's language.
//!
//! There are O(n³) operations on regexes, which may grow exponentially.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{Term, Terms};
use crate::collections::CollectVec;
use crate::error::Result;
use crate::{Automaton, Budget, StateId};

/// The solution of an automaton's equations, with its working. In the working, `ε` is the empty
/// string.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arden {
    /// One for each state that is reachable and live, and for the start.
    pub equations: Vec<Equation>,
    /// One for each equation. The last solves the start state.
    pub steps: Vec<ArdenStep>,
    /// The language.
    pub regex: String,
}

/// What is accepted from one state: the union of the terms and the constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// The unknown on the left.
    pub state: StateId,
    /// Each a regex followed by the language of a state. A regex may need parentheses there.
    pub terms: Vec<(String, StateId)>,
    /// A regex with no unknown.
    pub constant: Option<String>,
}

/// The removal of one unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArdenStep {
    /// Its equation, after Arden's rule has taken it out of its own right side.
    pub solved: Equation,
    /// The equations that used it, with that solution put in.
    pub substituted: Vec<Equation>,
}

#[derive(Clone)]
struct Row {
    terms: BTreeMap<StateId, Term>,
    constant: Term,
    /// The other states in whose rows this one occurs.
    users: BTreeSet<StateId>,
}

struct System<'b> {
    regexes: Terms<'b>,
    rows: Vec<Row>,
    /// The states still to be solved, but for the start, by the cost of solving them.
    waiting: BTreeSet<(usize, StateId)>,
    costs: Vec<usize>,
    start: StateId,
    deferred: Option<StateId>,
}

impl Automaton {
    /// A regex for the language by Arden's equations, with each step. The unknown that makes the
    /// others grow least goes first.
    ///
    /// # Errors
    ///
    /// As [`to_regex`](Self::to_regex).
    pub fn arden(&self, budget: &mut Budget) -> Result<Arden> {
        let (mut system, states) = System::new(self, None, budget)?;
        let equations = system.equations(states)?;
        let mut steps = Vec::new();
        loop {
            let (state, users) = system.solve_next()?;
            steps.push(ArdenStep {
                solved: system.equation(state)?,
                substituted: system.equations(users)?,
            });
            if state == self.start() {
                return Ok(Arden { equations, steps, regex: system.answer()? });
            }
        }
    }
}

/// [`Automaton::arden`] without the working, and with `deferred` solved just before the start.
pub(super) fn regex(
    automaton: &Automaton,
    deferred: Option<StateId>,
    budget: &mut Budget,
) -> Result<String> {
    let (mut system, _) = System::new(automaton, deferred, budget)?;
    while system.solve_next()?.0 != automaton.start() {}
    system.answer()
}

impl<'b> System<'b> {
    /// The equations of the useful states, and those states.
    fn new(
        automaton: &Automaton,
        deferred: Option<StateId>,
        budget: &'b mut Budget,
    ) -> Result<(Self, Vec<StateId>)> {
        let (count, start) = (automaton.state_count(), automaton.start());
        let blank = Row { terms: BTreeMap::new(), constant: Term::NOTHING, users: BTreeSet::new() };
        let (rows, costs) = (vec![blank; count], vec![0; count]);
        let mut system = Self {
            regexes: Terms::new(budget),
            rows,
            waiting: BTreeSet::new(),
            costs,
            start,
            deferred,
        };
        let live = automaton.live();
        let is_live = |state: &StateId| live.binary_search(state).is_ok();
        let mut states = automaton.reachable();
        states.retain(|state| is_live(state) || *state == start);
        for &state in &states {
            if automaton.is_accepting(state) {
                system.rows[state.index()].constant = Term::EMPTY;
            }
            for edge in automaton.edges_from(state).iter().filter(|edge| is_live(&edge.to)) {
                let label = system.regexes.label(edge.label.as_ref())?;
                system.add_term(state, label, edge.to)?;
            }
        }
        states.iter().try_for_each(|&state| system.schedule(state))?;
        Ok((system, states))
    }

    fn add_term(&mut self, state: StateId, term: Term, unknown: StateId) -> Result<()> {
        let known = self.rows[state.index()].terms.entry(unknown).or_insert(Term::NOTHING);
        *known = self.regexes.union(&[*known, term])?;
        if unknown != state {
            self.rows[unknown.index()].users.insert(state);
        }
        Ok(())
    }

    /// Queues `state` by about how much longer the system gets if it is solved now.
    fn schedule(&mut self, state: StateId) -> Result<()> {
        let row = &self.rows[state.index()];
        self.regexes.budget.spend(1 + row.users.len() + row.terms.len())?;
        let size = |term: &Term| self.regexes.size(*term);
        let onward = row.terms.iter().filter(|term| *term.0 != state).map(|term| term.1);
        let outs: Vec<usize> =
            onward.chain([&row.constant]).filter(|&&term| term != Term::NOTHING).map_vec(size);
        let ins: Vec<usize> =
            row.users.iter().map_vec(|user| size(&self.rows[user.index()].terms[&state]));
        let copies = |sizes: &[usize], times: usize| {
            sizes.iter().sum::<usize>().saturating_mul(times.saturating_sub(1))
        };
        let own = [row.terms.get(&state).map_or(0, size)];
        let growth = [
            copies(&ins, outs.len()),
            copies(&outs, ins.len()),
            copies(&own, ins.len() * outs.len()),
        ];
        // Among equals the shortest goes first, which halves a long chain instead of walking it.
        let length: usize = ins.iter().chain(&outs).sum();
        let cost = growth
            .into_iter()
            .fold(0, usize::saturating_add)
            .saturating_mul(1 << 16)
            .saturating_add(length);
        let cost = if self.deferred == Some(state) { usize::MAX } else { cost };
        self.waiting.remove(&(std::mem::replace(&mut self.costs[state.index()], cost), state));
        if state != self.start {
            self.waiting.insert((cost, state));
        }
        Ok(())
    }

    /// Solves the cheapest unknown, or else the start. Gives it, and the equations that changed.
    fn solve_next(&mut self) -> Result<(StateId, Vec<StateId>)> {
        let state = self.waiting.pop_first().map_or(self.start, |(_, state)| state);
        let row = &mut self.rows[state.index()];
        let again = self.regexes.star(row.terms.remove(&state).unwrap_or(Term::NOTHING))?;
        for term in row.terms.values_mut().chain([&mut row.constant]) {
            *term = self.regexes.concat(&[again, *term])?;
        }
        let Row { terms, constant, users } = row.clone();
        for &user in &users {
            let row = &mut self.rows[user.index()];
            let before = row.terms.remove(&state).unwrap_or(Term::NOTHING);
            let ending = self.regexes.concat(&[before, constant])?;
            row.constant = self.regexes.union(&[row.constant, ending])?;
            for (&unknown, &term) in &terms {
                let through = self.regexes.concat(&[before, term])?;
                self.add_term(user, through, unknown)?;
            }
        }
        terms.keys().for_each(|unknown| _ = self.rows[unknown.index()].users.remove(&state));
        users.iter().chain(terms.keys()).try_for_each(|&neighbor| self.schedule(neighbor))?;
        Ok((state, users.into_iter().collect_vec()))
    }

    fn answer(&self) -> Result<String> {
        self.regexes.finish(self.rows[self.start.index()].constant)
    }

    fn equation(&mut self, state: StateId) -> Result<Equation> {
        let row = &self.rows[state.index()];
        let terms =
            row.terms.iter().map(|(&unknown, &term)| Ok((self.regexes.show(term)?, unknown)));
        let terms = terms.collect::<Result<_>>()?;
        let constant =
            (row.constant != Term::NOTHING).then(|| self.regexes.show(row.constant)).transpose()?;
        Ok(Equation { state, terms, constant })
    }

    fn equations(&mut self, states: Vec<StateId>) -> Result<Vec<Equation>> {
        states.into_iter().map(|state| self.equation(state)).collect()
    }
}
