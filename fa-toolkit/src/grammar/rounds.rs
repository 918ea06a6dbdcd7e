//! The sets of nonterminals that textbooks find by rounds. Each round lists only what it adds.
//!
//! These record the working; the sets themselves come faster from the methods in `transform.rs`.

use super::{Grammar, NonterminalId, Symbol};
use crate::Budget;
use crate::collections::CollectVec;
use crate::distance::by_distance;
use crate::error::Result;

/// Each of these fails with [`Error::NotContextFree`](crate::Error::NotContextFree) on a grammar
/// that is not, and past the budget.
impl Grammar {
    /// [`generating`](Self::generating) by rounds: each adds the nonterminals that have a rule
    /// of terminals and of nonterminals from earlier rounds.
    ///
    /// ```
    /// # use fa_toolkit::{Budget, Grammar};
    /// let grammar: Grammar = "S -> AA \n A -> a".parse()?;
    /// let rounds = grammar.generating_rounds(&mut Budget::default())?;
    /// assert_eq!(rounds.iter().map(|round| grammar.name(round[0])).collect::<Vec<_>>(), ["A", "S"]);
    /// # Ok::<(), fa_toolkit::Error>(())
    /// ```
    pub fn generating_rounds(&self, budget: &mut Budget) -> Result<Vec<Vec<NonterminalId>>> {
        self.upwards(|_| true, budget)
    }

    /// [`nullable`](Self::nullable) by rounds: each adds the nonterminals that have a rule of
    /// nothing but nonterminals from earlier rounds.
    pub fn nullable_rounds(&self, budget: &mut Budget) -> Result<Vec<Vec<NonterminalId>>> {
        self.upwards(|right| right.iter().all(|symbol| symbol.terminal().is_none()), budget)
    }

    /// [`reachable`](Self::reachable) by rounds, from the start symbol.
    pub fn reachable_rounds(&self, budget: &mut Budget) -> Result<Vec<Vec<NonterminalId>>> {
        self.downwards(self.start, |_| true, budget)
    }

    /// By rounds, the nonterminals that `from` derives by rules `A → B` alone, itself first.
    pub fn unit_rounds(
        &self,
        from: NonterminalId,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<NonterminalId>>> {
        self.downwards(from, |right| right.len() == 1, budget)
    }

    fn upwards(
        &self,
        counts: fn(&[Symbol]) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<NonterminalId>>> {
        let productions = self.productions()?;
        let (mut is_found, mut rounds) = (vec![false; self.nonterminals().len()], Vec::new());
        loop {
            budget.spend(productions.iter().map(|(_, right)| 1 + right.len()).sum())?;
            let is_ready = |right: &[Symbol]| {
                counts(right)
                    && right.iter().filter_map(Symbol::nonterminal).all(|id| is_found[id.index()])
            };
            let ready = productions
                .iter()
                .filter(|(left, right)| !is_found[left.index()] && is_ready(right));
            let mut round: Vec<NonterminalId> = ready.map_vec(|&(left, _)| left);
            round.sort_unstable();
            round.dedup();
            if round.is_empty() {
                return Ok(rounds);
            }
            round.iter().for_each(|id| is_found[id.index()] = true);
            rounds.push(round);
        }
    }

    fn downwards(
        &self,
        from: NonterminalId,
        counts: fn(&[Symbol]) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<NonterminalId>>> {
        let productions = self.productions()?;
        budget.spend(productions.iter().map(|(_, right)| 4 + right.len()).sum())?;
        let arcs =
            productions.iter().filter(|(_, right)| counts(right)).flat_map(|&(left, right)| {
                right.iter().filter_map(Symbol::nonterminal).map(move |id| (left, id))
            });
        Ok(by_distance(self.nonterminals().len(), NonterminalId::index, vec![from], arcs))
    }
}
