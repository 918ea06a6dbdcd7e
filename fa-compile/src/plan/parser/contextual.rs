//! Plans `#[lexer(contextual)]`. Two terminals may tie, unless the parser can take both at one place.

use std::cmp::Reverse;

use super::rivals::{Rivals, rivals};
use super::sentence::Speller;
use super::{Lowered, over_budget};
use crate::budget::OverBudget;
use crate::collections::{CollectVec, Sort};
use crate::context_free::conflict::Examples;
use crate::context_free::grammar::{Grammar, TerminalId};
use crate::context_free::lr::{Automaton, Lookback, State, StateId};
use crate::context_free::terminal_set::TerminalSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::plan::lexer::Tie;
use crate::spec::grammar::GrammarSpec;
use crate::spec::lexer::{LexerSpec, Lint};

const NO_CODE: &str = "a `contextual` lexer may read a token twice, so it can have neither callbacks \
                       nor modes: let the rules say where each terminal may stand";

/// The tables that read a token of the grammar's own `lexer` again. It breaks that lexer's ties, so
/// that it can be planned as any other. Gives nothing after an error.
pub fn contextual(
    spec: &GrammarSpec,
    lowered: &Lowered,
    lexer: &mut LexerSpec,
    diagnostics: &mut Diagnostics,
) -> Option<Rivals> {
    let callbacks =
        lexer.rules.iter().filter(|it| it.callback.is_some()).map(|it| it.pattern.span());
    if let Some(span) = lexer.modes.iter().map(|it| it.span()).chain(callbacks).next() {
        diagnostics.error(span, NO_CODE);
        return None;
    }
    let leaves = spec.own_leaves().collect_vec();
    let variants = lexer.rules.iter().map(|rule| rule.variant.as_ref().filter(|_| !rule.skips));
    let terminals = variants.map_vec(|variant| Some(leaves[variant?.0.index()].index()));
    let (rivals, ties) = diagnostics.take(rivals(lexer, &terminals))?;
    let errors =
        diagnostics.take(competing(spec, lowered, ties).map_err(|it| over_budget(spec, it)))?;
    let rivals = errors.is_empty().then_some(rivals);
    errors.into_iter().for_each(|error| diagnostics.push(error));

    let mut worst_first = (0..lexer.rules.len()).collect_vec();
    worst_first.order_by_key(|&at| (lexer.rules[at].rank(), Reverse(at)));
    worst_first
        .into_iter()
        .enumerate()
        .for_each(|(priority, at)| lexer.rules[at].priority = priority);
    lexer.allowed.push(Lint::NeverWins);
    rivals
}

/// By state: the look-aheads on which the typed parser must not reduce before it knows that it can read
/// them, since a rival of theirs calls for another action. Any other reduction is right for whichever
/// token is read in the end, so the parser may go ahead and find out.
pub fn doubtful_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
    rivals: &Rivals,
) -> Vec<TerminalSet> {
    let of_state = |(state, certain): (&State, TerminalSet)| {
        let mut all = state.lookaheads();
        all.union_with(&state.refused);
        let mut doubtful = TerminalSet::default();
        for (_, lookaheads) in &state.reductions {
            let others = all.difference(lookaheads);
            let is_doubtful = |terminal: &TerminalId| {
                let rivalry = rivals.of_terminal.get(terminal.index());
                rivalry
                    .is_some_and(|it| it.has_skip || !it.terminals.intersection(&others).is_empty())
            };
            lookaheads
                .difference(&certain)
                .iter()
                .filter(is_doubtful)
                .for_each(|it| doubtful.insert(it));
        }
        doubtful
    };
    automaton.states.iter().zip(Lookback::new(automaton).certain(grammar)).map_vec(of_state)
}

/// The errors of the ties whose rules compete somewhere, each with the text before such a place.
fn competing(
    spec: &GrammarSpec,
    lowered: &Lowered,
    ties: Vec<Tie>,
) -> Result<Vec<Diagnostic>, OverBudget> {
    if ties.is_empty() {
        return Ok(Vec::new());
    }
    let (grammar, budget) = (lowered.for_parser(), &mut spec.options.budget());
    let terminals = |tie: &Tie| tie.terminals.into_iter().flatten().map(TerminalId::new);
    let place = |automaton: &Automaton, tie: &Tie| {
        let takes_both = |&id: &StateId| {
            terminals(tie).all(|it| automaton.state(id).actions(it).next().is_some())
        };
        StateId::all(automaton.states.len()).find(takes_both)
    };
    // A state may stand for several places, each of which has only some of its look-aheads.
    let merged = Automaton::for_parsing(grammar, &spec.entries, budget)?;
    let ties = ties.into_iter().filter(|tie| place(&merged, tie).is_some()).collect_vec();
    if ties.is_empty() {
        return Ok(Vec::new());
    }
    let exact = Automaton::exact_on(
        &ties.iter().flat_map(terminals).collect(),
        grammar,
        &spec.entries,
        budget,
    )?;
    let speller = Speller::new(spec, lowered);
    let costs = speller.costs();
    let examples = Examples::new(grammar, &exact, &spec.entries, &costs);
    let error = |tie: Tie| {
        let place = match speller.text(&examples.prefix(place(&exact, &tie)?)) {
            prefix if prefix.is_empty() => "at the start".into(),
            prefix => format!("after `{prefix}`"),
        };
        let problem = format!(
            "{}; `contextual` does not part them, as both compete {place}",
            tie.error.problem
        );
        Some(Diagnostic { problem: Box::new(problem), ..tie.error })
    };
    Ok(ties.into_iter().filter_map_vec(error))
}
