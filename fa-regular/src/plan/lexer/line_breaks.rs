//! The error for a skip that takes the line breaks which `indentation` needs, such as `\s+`.

use super::rules::Matched;
use crate::diagnostic::Diagnostic;
use crate::regular::{Neighbors, Symbol};
use crate::spec::lexer::{IndentationProblem, LexerSpec};

/// Line breaks among blanks, as they are found at the end of a line.
const SAMPLES: [&[u8]; 7] = [b"\n", b" \n", b"\n ", b"\n\t", b"\n\n", b"\r\n", b"\n\n "];

/// Fails if a skip is sure to win one of the samples, in a mode that has a rule for `newline`.
pub(super) fn check(spec: &LexerSpec, matched: &Matched) -> Result<(), Diagnostic> {
    let Some(indentation) = &spec.indentation else { return Ok(()) };
    let (dfa, newline) = (&matched.dfa, indentation.newline);
    let rules =
        spec.rules.iter().filter(|rule| rule.variant.as_ref().is_some_and(|it| it.0 == newline));
    for start in rules.flat_map(|rule| &rule.modes).flat_map(|mode| dfa.entries()[mode.index()]) {
        for sample in SAMPLES {
            let symbols: Vec<Symbol> = sample.iter().map(|&byte| byte.into()).collect();
            let end = symbols.iter().try_fold(start, |state, &symbol| {
                Some(dfa.next(state, dfa.classes().class_of(symbol)?))
            });
            let Some(&(id, Neighbors::ALL)) = end.and_then(|end| dfa.label(end).rules.first())
            else {
                continue;
            };
            let winner = spec.rule(id);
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
