//! Automaton → regex, by Arden's equations and by the R(i,j,k) recurrence.

mod arden;
mod kleene;
mod simplify;
mod terms;

pub use arden::{Arden, ArdenStep, Equation};
pub use kleene::Kleene;

use super::error::Result;
use super::{Automaton, Budget};

/// What each of [`Automaton::to_regex`]'s optional attempts may spend, in millions of steps.
const ATTEMPT_MILLIONS: u64 = 2;

impl Automaton {
    /// A regex for the language, which [`from_regex`](Self::from_regex) reads back.
    ///
    /// It is the shortest that Arden's equations give for this automaton, for its minimal DFA, and
    /// for the mirror image of the minimal DFA of its reverse. Each of those attempts has two
    /// million steps of its own; if none ends, the smallest automaton gets the budget.
    ///
    /// # Errors
    ///
    /// Past the budget, since a regex can be exponentially longer than an automaton; or
    /// [`Error::RegexTooDeep`](super::Error::RegexTooDeep).
    pub fn to_regex(&self, budget: &mut Budget) -> Result<String> {
        let attempt = || Budget::millions(ATTEMPT_MILLIONS);
        let minimal = |automaton: &Self| {
            Some(automaton.minimal_dfa(&mut attempt()).ok()?.to_automaton().trim())
        };
        let mirrored = minimal(&self.reverse()).map(|mirror| mirror.reverse());
        let candidates: Vec<Self> =
            minimal(self).into_iter().chain([self.trim()]).chain(mirrored).collect();
        let found =
            candidates.iter().filter_map(|candidate| arden::regex(candidate, &mut attempt()).ok());
        match found.min_by_key(String::len) {
            Some(regex) => Ok(regex),
            None => arden::regex(
                candidates.iter().min_by_key(|it| it.state_count()).unwrap_or(self),
                budget,
            ),
        }
    }
}
