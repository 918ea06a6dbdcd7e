//! The ties between the rules of a contextual grammar's lexer, which are errors only if both compete.

use super::contexts::{contexts_of, sequels};
use super::lints::{holds, key, tie};
use super::rules::Matched;
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::diagnostic::Diagnostic;
use crate::regular::Paths;
use crate::spec::lexer::LexerSpec;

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
    let paths = Paths::new(&matched.dfa, matched.dfa.entries()[0].to_vec());
    let (mut ties, mut tied, mut judged) = (Vec::new(), Interner::default(), Interner::default());
    for &state in paths.reached() {
        let ends = &matched.dfa.label(state).rules;
        for at in 0..ends.len() {
            let first = ends[at];
            for &second in &ends[at + 1..] {
                if spec.rule(second.0).rank() != spec.rule(first.0).rank() {
                    break;
                }
                budget.spend(1)?;
                let rules = [first.0.index(), second.0.index()];
                let terminals = [terminals[rules[0]], terminals[rules[1]]];
                if terminals[0] == terminals[1]
                    || tied.find(&rules).is_some()
                    || !judged.insert(&key(&[first, second]))
                {
                    continue;
                }
                let sequels = sequels(matched, &contexts_of(matched, &[first, second]), budget)?;
                if let Some(sequel) = sequels
                    .iter()
                    .find(|it| holds(matched, first, it) && holds(matched, second, it))
                {
                    let text = spec.unit.quote(&paths.example(state));
                    ties.push(Tie {
                        terminals,
                        error: tie(spec, [first.0, second.0], text, sequel),
                    });
                    tied.insert(&rules);
                }
            }
        }
    }
    Ok(ties)
}
