//! The error for a skip that takes the line breaks which `indentation` needs, such as `\s+`.

use super::rules::Matched;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::regular::{Neighbors, StateId, Symbol};
use crate::spec::lexer::{IndentationProblem, LexerSpec, RuleId};

/// Line breaks among blanks, as they are found at the end of a line.
const SAMPLES: [&[u8]; 7] = [b"\n", b" \n", b"\n ", b"\n\t", b"\n\n", b"\r\n", b"\n\n "];

/// Fails if a skip is sure to win one of the samples, in a mode that has a rule for `newline`.
pub(super) fn check(spec: &LexerSpec, matched: &Matched) -> Result<(), Diagnostic> {
    let Some(indentation) = &spec.indentation else { return Ok(()) };
    let (newline, mut starts) = (indentation.newline, Vec::new());
    for rule in &spec.rules {
        if matches!(rule.variant, Some((variant, _)) if variant == newline) {
            for mode in &rule.modes {
                starts.extend_from_slice(&matched.dfa.entries()[mode.index()]);
            }
        }
    }
    for &start in &starts {
        for sample in &SAMPLES {
            let symbols = sample.iter().map_vec(|&byte| Symbol::from(byte));
            let Some(winner) = best_rule(matched, start, &symbols) else { continue };
            let winner = spec.rule(winner);
            if winner.skips && winner.contexts.is_empty() {
                let problem = IndentationProblem::SkipTakesLineBreak {
                    skip: winner.to_string(),
                    text: spec.unit.quote(&symbols),
                    newline: spec.variants[newline.index()].name.to_string(),
                };
                return Err(Diagnostic::error(winner.pattern.span(), problem));
            }
        }
    }
    Ok(())
}

/// The best rule that matches `text` from `state`, if it may end before every neighbor.
fn best_rule(matched: &Matched, mut state: StateId, text: &[Symbol]) -> Option<RuleId> {
    let dfa = &matched.dfa;
    for &symbol in text {
        state = dfa.next(state, dfa.classes().class_of(symbol)?);
    }
    if let [(rule, Neighbors::ALL), ..] = dfa.label(state).rules[..] { Some(rule) } else { None }
}
