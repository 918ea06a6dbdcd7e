//! Decides what is written out in a `grammar!`.
//!
//! A grammar that must be LR(1) has all written out that removes a conflict. One that may have
//! conflicts has that only if none is then left and precedence settles nothing, so its trees are the
//! same either way. A rule marked `#[inline]` is treated like a group, unless it can change a
//! precedence: only then, or under a general engine, is it written out everywhere.

use super::written::Written;
use super::{Lowered, engine};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::context_free::grammar::{Grammar, NonterminalId, ProductionId, Resolution};
use crate::context_free::inline::{Inline, Inliner};
use crate::context_free::lr::Automaton;
use crate::plan::grammar::Engine;
use crate::spec::grammar::GrammarSpec;

/// The part of the budget for writing out a grammar that can do without.
const OPTIONAL_SHARE: u64 = 5;

/// Writes out `lowered`'s grammars. Gives the automaton of the parser's, if that was built.
pub(super) fn write_out(
    spec: &GrammarSpec,
    lowered: &mut Lowered,
    budget: &mut Budget,
) -> Result<Option<Automaton>, OverBudget> {
    let written = lowered.for_parser();
    let is_general = matches!(engine(spec), Engine::Glr | Engine::Cyk);
    let inliner = inliner(spec, written, &lowered.written, is_general);
    if inliner.inline.iter().all(|&it| it == Inline::Never) {
        return Ok(None);
    }
    let requested = inliner.requested(budget)?;
    let rounds = if must_be_lr(spec) {
        Some(inliner.rounds(requested.clone(), &spec.entries, &|_, _| false, budget)?)
    } else if is_general {
        None
    } else {
        let is_enough =
            |automaton: &Automaton, is_hopeless| is_hopeless || automaton.uses_precedence;
        let rounds =
            |budget: &mut _| inliner.rounds(requested.clone(), &spec.entries, &is_enough, budget);
        budget.attempt(OPTIONAL_SHARE, rounds).ok().filter(|it| {
            it.derivations == requested
                || (it.automaton.is_deterministic() && !it.automaton.uses_precedence)
        })
    };
    let (derivations, automaton) =
        rounds.map_or((requested, None), |it| (it.derivations, Some(it.automaton)));
    let grammar = inliner.apply(&lowered.grammar, &derivations);
    let recovering =
        lowered.recovering.as_ref().map(|it| (inliner.apply(&it.0, &derivations), it.1));
    (lowered.grammar, lowered.recovering) = (grammar, recovering);
    Ok(automaton.filter(|_| spec.options.resolution() == Resolution::None))
}

/// Whether a conflict would be an error, or be settled by default.
fn must_be_lr(spec: &GrammarSpec) -> bool {
    let options = &spec.options;
    (spec.has_parser() && engine(spec) != Engine::Glr)
        || engine(spec) == Engine::Lr
        || spec.error_leaf().is_some()
        || options.is_contextual
        || options.resolution() != Resolution::None
}

fn inliner<'a>(
    spec: &GrammarSpec,
    grammar: &'a Grammar,
    written: &Written,
    is_general: bool,
) -> Inliner<'a> {
    let is_marked = |id: NonterminalId| spec.rules.get(id.index()).is_some_and(|it| it.is_inline);
    let all = || NonterminalId::all(grammar.nonterminals.len());
    let mut inline = all().map_vec(|id| {
        if is_marked(id) { Inline::AtConflicts } else { Inline::by_default(grammar, id) }
    });
    // A marked rule has a level if an alternative has one, or holds a marked rule that has.
    let has_level = |inline: &[Inline], id: &ProductionId| {
        let production = grammar.production(*id);
        let mut inner = production.right.iter().filter_map(|it| it.nonterminal());
        production.precedence.is_some() || inner.any(|it| inline[it.index()] == Inline::Always)
    };
    let mut open = all().filter(|&id| is_marked(id)).collect_vec();
    while let Some(at) = open.iter().position(|&id| {
        is_general || grammar.nonterminal(id).productions.iter().any(|it| has_level(&inline, it))
    }) {
        inline[open.swap_remove(at).index()] = Inline::Always;
    }
    let mut level_symbols = vec![0; grammar.productions.len()];
    for (rule, nonterminal) in spec.rules.iter().zip(&grammar.nonterminals) {
        for (alternative, &id) in rule.alternatives.iter().zip(&nonterminal.productions) {
            let parts = &written.parts(id)[..alternative.level_items];
            level_symbols[id.index()] = parts.last().map_or(0, |part| part.symbols.end);
        }
    }
    Inliner { grammar, inline, level_symbols }
}
