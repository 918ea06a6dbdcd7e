//! Automaton → regex, by Arden's equations and by the R(i,j,k) recurrence; and the
//! notation of textbooks.

mod arden;
mod kleene;
mod simplify;
mod terms;
pub mod textbook;

pub use arden::{Arden, ArdenStep, Equation};
pub use kleene::Kleene;

use super::error::Result;
use super::{Automaton, Budget};
use crate::collections::CollectVec;

/// What each of [`Automaton::to_regex`]'s optional attempts may spend, in millions of steps.
const ATTEMPT_MILLIONS: u64 = 2;
/// How many states are each tried as the last to be solved.
const MOST_ORDERS: usize = 12;

impl Automaton {
    /// A regex for the language, which [`from_regex`](Self::from_regex) reads back.
    ///
    /// It is the shortest that Arden's equations give for this automaton, for its minimal DFA, and
    /// for the mirror image of the minimal DFA of its reverse, each solved in several orders.
    /// Each attempt has two million steps of its own; if none ends, the smallest automaton gets
    /// the budget.
    ///
    /// # Errors
    ///
    /// Past the budget, since a regex can be exponentially longer than an automaton; or
    /// [`Error::RegexTooDeep`](super::Error::RegexTooDeep).
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let machine: Automaton = "accept q \n p a -> p \n p b -> q".parse()?;
    /// assert_eq!(machine.to_regex(budget)?, "a*b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_regex(&self, budget: &mut Budget) -> Result<String> {
        let attempt = || Budget::millions(ATTEMPT_MILLIONS);
        let minimal = |automaton: &Self| {
            Some(automaton.minimal_dfa(&mut attempt()).ok()?.to_automaton().trim())
        };
        let mirrored = minimal(&self.reverse()).map(|mirror| mirror.reverse());
        let candidates: Vec<Self> =
            minimal(self).into_iter().chain([self.trim()]).chain(mirrored).collect_vec();
        let found =
            candidates.iter().filter_map(|candidate| candidate.shortest_regex(&mut attempt()));
        let smallest = candidates.iter().min_by_key(|it| it.state_count()).unwrap_or(self);
        found
            .min_by_key(|regex| reading_effort(regex))
            .map_or_else(|| arden::regex(smallest, None, budget), Ok)
    }

    /// Tries several orders of solving, for as long as the budget lasts.
    fn shortest_regex(&self, budget: &mut Budget) -> Option<String> {
        let first = arden::regex(self, None, budget).ok()?;
        // Behind a new start, the old one can be solved early.
        let mut entered = self.clone();
        let entry = entered.add_state("entry");
        entered.add_epsilon(entry, self.start());
        entered.set_start(entry);
        let deferred = self.states().take(MOST_ORDERS);
        let others = deferred.map_while(|state| arden::regex(&entered, Some(state), budget).ok());
        [first].into_iter().chain(others).min_by_key(|regex| reading_effort(regex))
    }
}

/// A group is harder to read than its two characters suggest.
fn reading_effort(regex: &str) -> usize {
    regex.len() + regex.matches('(').count()
}
