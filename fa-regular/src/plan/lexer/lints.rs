//! The mistakes that only the automaton shows: empty matches, ties, and rules or modes of no use.

use super::contexts::{Sequel, sequels};
use super::outcome::Outcomes;
use super::rules::Matched;
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, SortedMap, SortedSet};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::{Neighbors, Paths, StateId};
use crate::spec::lexer::{Change, LexerProblem, LexerSpec, Lint, ModeId, RuleId};
use std::collections::HashSet;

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
    let starts = || matched.dfa.entries()[..spec.mode_count()].iter().flatten().copied();
    let empty: SortedSet<_> =
        starts().flat_map(|start| &matched.dfa.label(start).rules).map(|end| end.0).collect();
    for rule in empty.iter().map(|&rule| spec.rule(rule)) {
        diagnostics
            .error(rule.pattern.span(), LexerProblem::MatchesEmpty { rule: rule.to_string() });
    }

    let paths = Paths::new(&matched.dfa, starts());
    let example = |state| spec.unit.quote(&paths.example(state));
    let mut fates = vec![Fate::Unmatched; spec.rules.len()];
    let (mut judged, mut tied, mut known_sequels) =
        (HashSet::new(), HashSet::new(), SortedMap::new());
    // Nearest first, so that each example is a shortest one.
    for &state in paths.reached() {
        let ends = &matched.dfa.label(state).rules;
        if ends.is_empty() || !judged.insert(ends) {
            continue;
        }
        let contexts: SortedSet<_> = ends
            .iter()
            .flat_map(|end| &matched.guards[end.0.index()])
            .map(|guard| guard.0)
            .collect();
        let plain = contexts.is_empty() && ends.iter().all(|end| end.1 == Neighbors::ALL);
        let sequels = known_sequels
            .get_or_try_insert_with(contexts.iter().copied().collect_vec(), |contexts| {
                sequels(matched, contexts, budget)
            })?;
        for sequel in if plain { &sequels[..1] } else { sequels } {
            budget.spend(ends.len())?;
            let mut rules = ends
                .iter()
                .filter(|end| !empty.contains(&end.0) && holds(matched, **end, sequel))
                .map(|end| end.0);
            let Some(winner) = rules.next() else { continue };
            fates[winner.index()] = Fate::Wins;
            for rule in rules {
                if spec.rule(rule).rank() < spec.rule(winner).rank() {
                    if fates[rule.index()] == Fate::Unmatched {
                        fates[rule.index()] = Fate::Hidden(winner, state);
                    }
                    continue;
                }
                fates[rule.index()] = Fate::Wins;
                if outcomes.of(rule) != outcomes.of(winner) && tied.insert((winner, rule)) {
                    let following =
                        (!sequel.text.is_empty()).then(|| spec.unit.quote(&sequel.text));
                    diagnostics.push(tie(spec, [winner, rule], example(state), following));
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

/// Whether a rule whose text has ended matches before `sequel`.
pub(super) fn holds(
    matched: &Matched,
    (rule, neighbors): (RuleId, Neighbors),
    sequel: &Sequel,
) -> bool {
    let mut guards = matched.guards[rule.index()].iter();
    neighbors.contains(sequel.first)
        && guards.all(|(context, wanted)| sequel.holding.contains(context) == *wanted)
}

pub(super) fn tie(
    spec: &LexerSpec,
    rules: [RuleId; 2],
    text: String,
    following: Option<String>,
) -> Diagnostic {
    let [first, second] = rules.map(|rule| spec.rule(rule));
    let problem = LexerProblem::Tie {
        first: first.to_string(),
        second: second.to_string(),
        priority: first.priority,
        text,
        following,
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
    for (rule, fate) in spec.rules.iter().zip(fates) {
        let problem = match *fate {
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
    let modes = || ModeId::all(spec.modes.len()).zip(&spec.modes);
    let rules_of =
        |mode| spec.rules.iter().zip(fates).filter(move |(rule, _)| rule.modes.contains(&mode));
    let silenced = |mode| {
        spec.allowed.contains(&Lint::NeverEntered)
            || rules_of(mode).any(|(rule, _)| !spec.warns(Lint::NeverEntered, rule))
    };
    let mut todo = modes()
        .map(|mode| mode.0)
        .filter(|&mode| mode.index() == 0 || silenced(mode))
        .collect_vec();
    let mut entered = SortedSet::new();
    while let Some(mode) = todo.pop() {
        if !entered.insert(mode) {
            continue;
        }
        for (rule, _) in rules_of(mode).filter(|(_, fate)| **fate == Fate::Wins) {
            if let Some(Change::Push(target) | Change::Switch(target)) = rule.change {
                todo.push(target);
            }
            todo.extend(
                modes()
                    .filter(|(_, name)| rule.callback.as_ref().is_some_and(|it| it.mentions(name)))
                    .map(|mode| mode.0),
            );
        }
    }
    for (_, name) in modes().filter(|(mode, _)| !entered.contains(mode)) {
        diagnostics.push(Diagnostic::warning(
            name.span(),
            LexerProblem::NeverEntered { mode: name.to_string() },
        ));
    }
}
