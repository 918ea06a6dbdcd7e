//! Decides what is written out in a `grammar!`.
//!
//! A grammar that must be LR(1) has all written out that removes a conflict. One that may have
//! conflicts has that only if none is then left and precedence settles nothing, so its trees are the
//! same either way. A rule marked `#[inline]` is treated like a group, unless it can change a
//! precedence: only then, or under a general engine, is it written out everywhere.

use super::written::Written;
use super::{Lowered, engine};
use crate::budget::{Budget, OverBudget};
use crate::context_free::grammar::{Grammar, NonterminalId, Resolution, Symbol};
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
    let derivations = if let Some(rounds) = &rounds { &rounds.derivations } else { &requested };
    let grammar = inliner.apply(&lowered.grammar, derivations);
    if let Some((recovering, error)) = &lowered.recovering {
        lowered.recovering = Some((inliner.apply(recovering, derivations), *error));
    }
    lowered.grammar = grammar;
    Ok(match rounds {
        Some(rounds) if spec.options.resolution() == Resolution::None => Some(rounds.automaton),
        _ => None,
    })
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
    let (mut inline, mut open) = (Vec::new(), Vec::new());
    for id in NonterminalId::all(grammar.nonterminals.len()) {
        if id.index() < spec.rules.len() && spec.rules[id.index()].is_inline {
            inline.push(Inline::AtConflicts);
            open.push(id.index());
        } else {
            inline.push(Inline::by_default(grammar, id));
        }
    }
    while let Some(at) =
        open.iter().position(|&rule| is_general || has_level(grammar, rule, &inline))
    {
        inline[open.swap_remove(at)] = Inline::Always;
    }
    let mut level_symbols = vec![0; grammar.productions.len()];
    for (index, rule) in spec.rules.iter().enumerate() {
        for (at, alternative) in rule.alternatives.iter().enumerate() {
            let id = grammar.nonterminals[index].productions[at];
            if let [.., last] = &written.parts(id)[..alternative.level_items] {
                level_symbols[id.index()] = last.symbols.end;
            }
        }
    }
    Inliner { grammar, inline, level_symbols }
}

/// A marked rule has a level if an alternative has one, or holds a marked rule that has.
fn has_level(grammar: &Grammar, rule: usize, inline: &[Inline]) -> bool {
    let is_inlined = |symbol: &Symbol| match symbol {
        Symbol::Nonterminal(inner) => inline[inner.index()] == Inline::Always,
        Symbol::Terminal(_) => false,
    };
    grammar.nonterminals[rule].productions.iter().any(|&id| {
        let production = grammar.production(id);
        production.precedence.is_some() || production.right.iter().any(is_inlined)
    })
}
