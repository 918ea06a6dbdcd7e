//! The mistakes that only the automaton shows: empty matches, ties, and rules or modes of no use.

use super::contexts::{Sequel, contexts_of, sequels};
use super::outcome::Outcomes;
use super::rules::Matched;
use crate::budget::{Budget, OverBudget};
use crate::collections::Interner;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::{Neighbors, Paths, StateId};
use crate::spec::lexer::{Change, LexerProblem, LexerSpec, Lint, ModeId, Rule, RuleId};

/// How a rule fares over all texts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Unmatched,
    /// So far it has lost each time; first to this rule, in this state.
    Hidden(RuleId, StateId),
    Wins,
}

/// Reports the errors and warnings.
pub(super) fn check(
    spec: &LexerSpec,
    outcomes: &Outcomes,
    matched: &Matched,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Result<(), OverBudget> {
    let starts = matched.dfa.entries()[..spec.mode_count()].as_flattened().to_vec();
    let mut is_empty = vec![false; spec.rules.len()];
    for &start in &starts {
        matched.dfa.label(start).rules.iter().for_each(|end| is_empty[end.0.index()] = true);
    }
    for id in RuleId::all(spec.rules.len()) {
        if is_empty[id.index()] {
            let rule = spec.rule(id);
            diagnostics
                .error(rule.pattern.span(), LexerProblem::MatchesEmpty { rule: rule.to_string() });
        }
    }

    let paths = Paths::new(&matched.dfa, starts);
    let example = |state| spec.unit.quote(&paths.example(state));
    let mut fates = vec![Fate::Unmatched; spec.rules.len()];
    let (mut judged, mut tied) = (Interner::default(), Interner::default());
    let (mut known_contexts, mut known_sequels) = (Interner::default(), Vec::new());
    // Nearest first, so that each example is a shortest one.
    for &state in paths.reached() {
        let ends = &matched.dfa.label(state).rules;
        if ends.is_empty() || !judged.insert(&key(ends)) {
            continue;
        }
        let contexts = contexts_of(matched, ends);
        let plain = contexts.is_empty() && ends.iter().all(|end| end.1 == Neighbors::ALL);
        let number = known_contexts.intern(&contexts);
        if number == known_sequels.len() {
            known_sequels.push(sequels(matched, &contexts, budget)?);
        }
        let sequels = &known_sequels[number];
        for sequel in if plain { &sequels[..1] } else { sequels } {
            budget.spend(ends.len())?;
            let mut best = None;
            for &(rule, neighbors) in ends {
                if is_empty[rule.index()] || !holds(matched, (rule, neighbors), sequel) {
                    continue;
                }
                let winner = *best.get_or_insert(rule);
                if spec.rule(rule).rank() < spec.rule(winner).rank() {
                    if fates[rule.index()] == Fate::Unmatched {
                        fates[rule.index()] = Fate::Hidden(winner, state);
                    }
                    continue;
                }
                fates[rule.index()] = Fate::Wins;
                if outcomes.of(rule) != outcomes.of(winner)
                    && tied.insert(&[winner.index(), rule.index()])
                {
                    diagnostics.push(tie(spec, [winner, rule], example(state), sequel));
                }
            }
        }
    }
    // While a rule is missing or at fault, the warnings could be wrong.
    if !diagnostics.has_errors() {
        useless_rules(spec, &fates, &example, diagnostics);
        unentered_modes(spec, &fates, diagnostics);
    }
    Ok(())
}

/// Rules and their neighbors as a list for an `Interner`.
pub(super) fn key(ends: &[(RuleId, Neighbors)]) -> Vec<usize> {
    let mut key = Vec::new();
    for (rule, neighbors) in ends {
        key.extend_from_slice(&[rule.index(), neighbors.bits().into()]);
    }
    key
}

/// Whether a rule whose text has ended matches before `sequel`.
pub(super) fn holds(
    matched: &Matched,
    (rule, neighbors): (RuleId, Neighbors),
    sequel: &Sequel,
) -> bool {
    let mut guards = matched.guards[rule.index()].iter();
    neighbors.contains(sequel.first)
        && guards.all(|(context, wanted)| sequel.holding.contains(&context.index()) == *wanted)
}

pub(super) fn tie(
    spec: &LexerSpec,
    rules: [RuleId; 2],
    text: String,
    sequel: &Sequel,
) -> Diagnostic {
    let (first, second) = (spec.rule(rules[0]), spec.rule(rules[1]));
    let problem = LexerProblem::Tie {
        first: first.to_string(),
        second: second.to_string(),
        priority: first.priority,
        text,
        following: if sequel.text.is_empty() { None } else { Some(spec.unit.quote(&sequel.text)) },
    };
    Diagnostic::error(second.pattern.span(), problem)
        .with_related(first.pattern.span(), "the other rule of the tie is here")
}

fn useless_rules(
    spec: &LexerSpec,
    fates: &[Fate],
    example: &dyn Fn(StateId) -> String,
    diagnostics: &mut Diagnostics,
) {
    for id in RuleId::all(spec.rules.len()) {
        let rule = spec.rule(id);
        let problem = match fates[id.index()] {
            Fate::Unmatched if spec.warns(Lint::MatchesNothing, rule) => {
                LexerProblem::MatchesNothing { rule: rule.to_string() }
            }
            Fate::Hidden(winner, state) if spec.warns(Lint::NeverWins, rule) => {
                LexerProblem::NeverWins {
                    rule: rule.to_string(),
                    winner: spec.rule(winner).to_string(),
                    text: example(state),
                }
            }
            _ => continue,
        };
        diagnostics.push(Diagnostic::warning(rule.pattern.span(), problem));
    }
}

/// A mode counts as entered by a `push`, by a `switch`, or by a closure that names it.
fn unentered_modes(spec: &LexerSpec, fates: &[Fate], diagnostics: &mut Diagnostics) {
    let mut todo = Vec::new();
    for mode in ModeId::all(spec.modes.len()) {
        let silences =
            |rule: &Rule| rule.modes.contains(&mode) && !spec.warns(Lint::NeverEntered, rule);
        let is_allowed = spec.allowed.contains(&Lint::NeverEntered);
        if mode.index() == 0 || is_allowed || spec.rules.iter().any(silences) {
            todo.push(mode);
        }
    }
    let mut entered = vec![false; spec.modes.len()];
    while let Some(mode) = todo.pop() {
        if std::mem::replace(&mut entered[mode.index()], true) {
            continue;
        }
        for id in RuleId::all(spec.rules.len()) {
            let rule = spec.rule(id);
            if fates[id.index()] != Fate::Wins || !rule.modes.contains(&mode) {
                continue;
            }
            if let Some(Change::Push(target) | Change::Switch(target)) = rule.change {
                todo.push(target);
            }
            let Some(callback) = &rule.callback else { continue };
            for named in ModeId::all(spec.modes.len()) {
                if callback.mentions(&spec.modes[named.index()]) {
                    todo.push(named);
                }
            }
        }
    }
    for mode in ModeId::all(spec.modes.len()) {
        if !entered[mode.index()] {
            let name = &spec.modes[mode.index()];
            let problem = LexerProblem::NeverEntered { mode: name.to_string() };
            diagnostics.push(Diagnostic::warning(name.span(), problem));
        }
    }
}
