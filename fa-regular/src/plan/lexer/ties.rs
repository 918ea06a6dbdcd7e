//! The ties between the rules of a contextual grammar's lexer, which are errors only if both compete.

use super::contexts::sequels;
use super::lints::{holds, tie};
use super::rules::Matched;
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::regular::Paths;
use crate::spec::lexer::LexerSpec;
use std::collections::HashSet;

/// Two rules of equal rank that match one text, and the error for them if they ever compete.
pub struct Tie {
    /// Each one's terminal; none for a skip.
    pub terminals: [Option<usize>; 2],
    /// The error.
    pub error: Diagnostic,
}

/// Every tie, even one that a third rule beats, since that rule need not compete.
pub fn ties(
    spec: &LexerSpec,
    terminals: &[Option<usize>],
    matched: &Matched,
    budget: &mut Budget,
) -> Result<Vec<Tie>, OverBudget> {
    let paths = Paths::new(&matched.dfa, matched.dfa.entries()[0]);
    let (mut ties, mut tied, mut judged) = (Vec::new(), HashSet::new(), HashSet::new());
    for &state in paths.reached() {
        let ends = &matched.dfa.label(state).rules;
        for (at, &first) in ends.iter().enumerate() {
            let rank = spec.rule(first.0).rank();
            for &second in ends[at + 1..].iter().take_while(|it| spec.rule(it.0).rank() == rank) {
                budget.spend(1)?;
                let rules = [first.0, second.0];
                let terminals = rules.map(|rule| terminals[rule.index()]);
                if terminals[0] == terminals[1]
                    || tied.contains(&rules)
                    || !judged.insert([first, second])
                {
                    continue;
                }
                let contexts: SortedSet<_> = rules
                    .iter()
                    .flat_map(|it| &matched.guards[it.index()])
                    .map(|it| it.0)
                    .collect();
                let sequels = sequels(matched, &contexts.iter().copied().collect_vec(), budget)?;
                if let Some(sequel) = sequels
                    .iter()
                    .find(|it| holds(matched, first, it) && holds(matched, second, it))
                {
                    let following =
                        (!sequel.text.is_empty()).then(|| spec.unit.quote(&sequel.text));
                    let error = tie(spec, rules, spec.unit.quote(&paths.example(state)), following);
                    ties.push(Tie { terminals, error });
                    tied.insert(rules);
                }
            }
        }
    }
    Ok(ties)
}
