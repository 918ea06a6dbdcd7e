//! Prefixes, suffixes and quotients, and the prefix-free test.

use super::Automaton;
use crate::error::Result;
use crate::numbering::Numbering;
use crate::states::EDGE_COST;
use crate::{Budget, StateId, Verdict};

impl Automaton {
    /// The strings that some member begins with, the members included. Linear.
    ///
    /// ```
    /// # use fa_toolkit::Automaton;
    /// let word = Automaton::from_word("abc");
    /// assert!(word.prefixes().accepts("ab") && word.suffixes().accepts("bc"));
    /// ```
    pub fn prefixes(&self) -> Self {
        let mut prefixes = self.clone();
        self.live().into_iter().for_each(|state| prefixes.set_accepting(state, true));
        prefixes
    }

    /// The strings that some member ends with, the members included. Linear.
    pub fn suffixes(&self) -> Self {
        self.starting_from(self.reachable())
    }

    /// The strings that follow a member of `other` in a member of this language. At most the
    /// product of the two sizes.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::{Automaton, Budget};
    /// let (word, budget) = (Automaton::from_word, &mut Budget::default());
    /// assert!(word("abc").left_quotient(&word("a"), budget)?.accepts("bc"));
    /// assert!(word("abc").right_quotient(&word("c"), budget)?.accepts("ab"));
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn left_quotient(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let mut pairs = Numbering::new();
        pairs.insert((self.start(), other.start()));
        let (mut entered, mut visited) = (Vec::new(), 0);
        while let Some(&(own, theirs)) = pairs.get(visited) {
            visited += 1;
            entered.extend(other.is_accepting(theirs).then_some(own));
            let (own_edges, their_edges) = (self.edges_from(own), other.edges_from(theirs));
            budget.spend(EDGE_COST + (1 + own_edges.len()) * (1 + their_edges.len()))?;
            for edge in their_edges.iter().filter(|edge| edge.label.is_none()) {
                pairs.insert((own, edge.to));
            }
            for edge in own_edges {
                let Some(label) = &edge.label else {
                    pairs.insert((edge.to, theirs));
                    continue;
                };
                for their in their_edges {
                    if their.label.as_ref().is_some_and(|letters| letters.overlaps(label)) {
                        pairs.insert((edge.to, their.to));
                    }
                }
            }
        }
        entered.sort_unstable();
        entered.dedup();
        Ok(self.starting_from(entered))
    }

    /// The strings that come before a member of `other` in a member of this language.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn right_quotient(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        Ok(self.reverse().left_quotient(&other.reverse(), budget)?.reverse())
    }

    fn starting_from(&self, states: Vec<StateId>) -> Self {
        let mut automaton = self.clone();
        automaton.set_starts(&states);
        automaton
    }

    /// Two members of which the first is a proper prefix of the second, or `None` if the language
    /// is prefix-free. No such pair has a shorter second member.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::{Automaton, Budget};
    /// let budget = &mut Budget::default();
    /// let code = Automaton::from_regex("0|10|101", budget)?;
    /// assert_eq!(code.find_prefix_pair(budget)?, Some(("10".into(), "101".into())));
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn find_prefix_pair(&self, budget: &mut Budget) -> Result<Option<(String, String)>> {
        let mut nonempty = Self::new("first");
        let rest = nonempty.add_state("rest");
        nonempty.set_accepting(rest, true);
        nonempty.add_edge(nonempty.start(), self.alphabet.clone(), rest);
        nonempty.add_edge(rest, self.alphabet.clone(), rest);
        let Verdict::No(longer) = self.concat(&nonempty).is_disjoint(self, budget)? else {
            return Ok(None);
        };
        let steps = self.run(&longer, budget)?.steps;
        let end = steps.iter().find(|step| self.any_accepts(&step.states));
        Ok(end.map(|step| (longer[..step.offset].to_owned(), longer.clone())))
    }
}
