//! Arden's equations. Each state's language is `X = r₁X₁ | … | c`, and the least solution of
//! `X = aX | b` is `a*b`. Solving for one unknown at a time leaves the start's language.
//!
//! There are O(n³) operations on regexes, which may grow exponentially.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::terms::{Term, Terms};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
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
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    /// The cost of each state that waits. An entry of `waiting` with another is out of date.
    costs: Vec<Option<usize>>,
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
        let blank =
            || Row { terms: BTreeMap::new(), constant: Term::NOTHING, users: BTreeSet::new() };
        let (mut rows, costs) = (Vec::new(), vec![None; count]);
        rows.resize_with(count, blank);
        let mut system = Self {
            regexes: Terms::new(budget),
            rows,
            waiting: BinaryHeap::new(),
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
        let mut outs = row.terms.iter().filter_map_vec(|(&unknown, term)| {
            (unknown != state && *term != Term::NOTHING).then(|| size(term))
        });
        if row.constant != Term::NOTHING {
            outs.push(size(&row.constant));
        }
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
        let length = ins.iter().sum::<usize>() + outs.iter().sum::<usize>();
        let cost = growth
            .into_iter()
            .fold(0, usize::saturating_add)
            .saturating_mul(1 << 16)
            .saturating_add(length);
        let cost = if self.deferred == Some(state) { usize::MAX } else { cost };
        if state != self.start && self.costs[state.index()].replace(cost) != Some(cost) {
            self.waiting.push(Reverse((cost, state.index())));
        }
        Ok(())
    }

    /// Solves the cheapest unknown, or else the start. Gives it, and the equations that changed.
    fn solve_next(&mut self) -> Result<(StateId, Vec<StateId>)> {
        let state = loop {
            let Some(Reverse((cost, index))) = self.waiting.pop() else { break self.start };
            if self.costs[index].take_if(|current| *current == cost).is_some() {
                break StateId::new(index);
            }
        };
        let row = &mut self.rows[state.index()];
        let again = self.regexes.star(row.terms.remove(&state).unwrap_or(Term::NOTHING))?;
        let mut terms = Vec::new();
        for (&unknown, term) in &mut row.terms {
            *term = self.regexes.concat(&[again, *term])?;
            terms.push((unknown, *term));
        }
        row.constant = self.regexes.concat(&[again, row.constant])?;
        let (constant, users) = (row.constant, row.users.iter().map_vec(|&user| user));
        for &user in &users {
            let row = &mut self.rows[user.index()];
            let before = row.terms.remove(&state).unwrap_or(Term::NOTHING);
            let ending = self.regexes.concat(&[before, constant])?;
            row.constant = self.regexes.union(&[row.constant, ending])?;
            for &(unknown, term) in &terms {
                let through = self.regexes.concat(&[before, term])?;
                self.add_term(user, through, unknown)?;
            }
        }
        terms.iter().for_each(|term| _ = self.rows[term.0.index()].users.remove(&state));
        users.iter().try_for_each(|&user| self.schedule(user))?;
        terms.iter().try_for_each(|term| self.schedule(term.0))?;
        Ok((state, users))
    }

    fn answer(&self) -> Result<String> {
        self.regexes.finish(self.rows[self.start.index()].constant)
    }

    fn equation(&mut self, state: StateId) -> Result<Equation> {
        let row = &self.rows[state.index()];
        let terms =
            try_map(row.terms.iter(), |(&unknown, &term)| Ok((self.regexes.show(term)?, unknown)))?;
        let constant =
            (row.constant != Term::NOTHING).then(|| self.regexes.show(row.constant)).transpose()?;
        Ok(Equation { state, terms, constant })
    }

    fn equations(&mut self, states: Vec<StateId>) -> Result<Vec<Equation>> {
        try_map(states.iter(), |&state| self.equation(state))
    }
}
