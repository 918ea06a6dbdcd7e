//! A regex whose anchors see the text around a match.

use super::{Dfa, Neighbors, Preference, Unit, determinize, minimize, thompson};
use crate::budget::{Budget, OverBudget};
use regex_syntax::hir::Hir;

/// The minimal DFA of a regex's matches in text. A label says before which neighbors a state accepts.
pub fn regex_in_text(
    hir: &Hir,
    unit: Unit,
    preference: Preference,
    budget: &mut Budget,
) -> Result<Dfa<Neighbors>, OverBudget> {
    let nfa = thompson(hir, unit, preference, budget)?;
    let dfa = determinize(&nfa, budget)?
        .map(|matches| Neighbors::those(|next| matches.before(next).next().is_some()));
    Ok(minimize(&dfa).merge_classes())
}
