//! The warning for a lazy repetition that never takes more than its least, as in `;[^\n]*?`.

use super::{LexerProblem, LexerSpec, Lint};
use crate::budget::{Budget, OverBudget};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::{
    Dfa, Matches, Preference, Symbol, Unit, determinize, is_lazy, product, product_in_text,
    shortest, thompson,
};
use crate::spec::pattern::rewritten;
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// Warns of each rule that has such a repetition. One too large to judge is passed over.
pub(super) fn check(spec: &LexerSpec, diagnostics: &mut Diagnostics) {
    let mut budget = Budget::millions(spec.budget);
    for rule in &spec.rules {
        if !spec.warns(Lint::NeverRepeats, rule) {
            continue;
        }
        let found = budget.attempt(16, |budget| cut_short(&rule.regex, spec.unit, budget));
        if let Ok(Some((text, taken))) = found {
            let problem = LexerProblem::NeverRepeats {
                rule: rule.to_string(),
                taken: spec.unit.quote(&text[..taken]),
                text: spec.unit.quote(&text),
            };
            diagnostics.push(Diagnostic::warning(rule.pattern.span(), problem));
        }
    }
}

/// If a lazy repetition could as well be its least count: a shortest text that its greedy form
/// would take whole, and how many symbols of that the regex takes.
fn cut_short(
    regex: &Hir,
    unit: Unit,
    budget: &mut Budget,
) -> Result<Option<(Vec<Symbol>, usize)>, OverBudget> {
    if !is_lazy(regex) {
        return Ok(None);
    }
    let written = automaton(regex, unit, budget)?;
    for position in 0.. {
        let least = with_lazy(regex, position, |lazy| lazy.max = Some(lazy.min));
        let greedy = with_lazy(regex, position, |lazy| lazy.greedy = true);
        let (Some(least), Some(greedy)) = (least, greedy) else { break };
        let least = automaton(&least, unit, budget)?;
        if product_in_text(&written, &least, Matches::ne, budget)?.labels().contains(&true) {
            continue;
        }
        let greedy = automaton(&greedy, unit, budget)?;
        let is_lost =
            |written: &Matches, greedy: &Matches| written.is_empty() && !greedy.is_empty();
        if let Some(text) = shortest(&product(&written, &greedy, is_lost, budget)?, |lost| *lost) {
            let is_taken = |part: &[Symbol]| match written.run(part.iter().copied()) {
                Some(state) => !written.label(state).is_empty(),
                None => false,
            };
            let mut taken = text.len().saturating_sub(1);
            while taken > 0 && !is_taken(&text[..taken]) {
                taken -= 1;
            }
            return Ok(Some((text, taken)));
        }
    }
    Ok(None)
}

/// The automaton whose longest match is the one that the regex crate prefers.
fn automaton(regex: &Hir, unit: Unit, budget: &mut Budget) -> Result<Dfa<Matches>, OverBudget> {
    determinize(&thompson(regex, unit, Preference::First, budget)?, budget)
}

/// `regex` with a change to the lazy repetition at `position` among them, if it has that many.
fn with_lazy(regex: &Hir, position: usize, change: fn(&mut Repetition)) -> Option<Hir> {
    let mut seen = 0;
    let changed = rewritten(regex, &mut |part| {
        let HirKind::Repetition(lazy @ Repetition { greedy: false, .. }) = part.kind() else {
            return None;
        };
        seen += 1;
        if seen != position + 1 {
            return None;
        }
        let mut lazy = lazy.clone();
        change(&mut lazy);
        Some(Hir::repetition(lazy))
    });
    (seen > position).then_some(changed)
}
