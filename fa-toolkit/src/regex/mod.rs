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
use crate::collections::{CollectVec, Sort};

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
        let mut candidates =
            [minimal(self), Some(self.trim()), mirrored].into_iter().filter_map_vec(|it| it);
        let found =
            candidates.iter().filter_map_vec(|candidate| candidate.shortest_regex(&mut attempt()));
        candidates.order_by_key(Self::state_count);
        easiest(found).map_or_else(|| arden::regex(&candidates[0], None, budget), Ok)
    }

    /// Tries several orders of solving, for as long as the budget lasts.
    fn shortest_regex(&self, budget: &mut Budget) -> Option<String> {
        let mut found = vec![arden::regex(self, None, budget).ok()?];
        // Behind a new start, the old one can be solved early.
        let mut entered = self.clone();
        let entry = entered.add_state("entry");
        entered.add_epsilon(entry, self.start());
        entered.set_start(entry);
        for state in self.states().take(MOST_ORDERS) {
            let Ok(regex) = arden::regex(&entered, Some(state), budget) else { break };
            found.push(regex);
        }
        easiest(found)
    }
}

/// The first of the easiest to read. A group is harder than its two characters suggest.
fn easiest(regexes: Vec<String>) -> Option<String> {
    regexes.into_iter().min_by_key(|regex| regex.len() + regex.matches('(').count())
}
