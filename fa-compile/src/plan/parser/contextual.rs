//! Plans `#[lexer(contextual)]`. Two terminals may tie, unless the parser can take both at one place.

use std::cmp::Reverse;

use super::rivals::{Rivals, rivals};
use super::sentence::Speller;
use super::{Lowered, over_budget};
use crate::budget::OverBudget;
use crate::collections::{CollectVec, Sort};
use crate::context_free::conflict::Examples;
use crate::context_free::grammar::{Grammar, TerminalId};
use crate::context_free::lr::{Automaton, Lookback, StateId};
use crate::context_free::terminal_set::TerminalSet;
use crate::diagnostic::Diagnostics;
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
    if let [mode, ..] = &lexer.modes[..] {
        diagnostics.error(mode.span(), NO_CODE);
        return None;
    }
    let (mut leaves, mut terminals) = (Vec::new(), Vec::new());
    for leaf in spec.own_leaves() {
        leaves.push(leaf.index());
    }
    for rule in &lexer.rules {
        if rule.callback.is_some() {
            diagnostics.error(rule.pattern.span(), NO_CODE);
            return None;
        }
        terminals.push(match &rule.variant {
            Some(variant) if !rule.skips => Some(leaves[variant.0.index()]),
            _ => None,
        });
    }
    let mut best_first = (0..lexer.rules.len()).collect_vec();
    best_first.order_by_key(|&at| Reverse(lexer.rules[at].rank()));
    let (rivals, ties) = diagnostics.take(rivals(lexer, &terminals, &best_first))?;
    let errors = diagnostics.error_count();
    if let Err(over) = report_competing(spec, lowered, ties, diagnostics) {
        diagnostics.push(over_budget(spec, over));
        return None;
    }
    for (place, &at) in best_first.iter().enumerate() {
        lexer.rules[at].priority = best_first.len() - 1 - place;
    }
    lexer.allowed.push(Lint::NeverWins);
    if diagnostics.error_count() == errors { Some(rivals) } else { None }
}

/// By state: the look-aheads on which the typed parser must not reduce before it knows that it can read
/// them, since a rival of theirs calls for another action. Any other reduction is right for whichever
/// token is read in the end, so the parser may go ahead and find out.
pub fn doubtful_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
    rivals: &Rivals,
) -> Vec<TerminalSet> {
    let certain = Lookback::new(automaton).certain(grammar);
    let mut doubtful = vec![TerminalSet::default(); automaton.states.len()];
    for (index, state) in automaton.states.iter().enumerate() {
        let mut all = state.lookaheads();
        all.union_with(&state.refused);
        for (_, lookaheads) in &state.reductions {
            let others = all.difference(lookaheads);
            for terminal in lookaheads.difference(&certain[index]).iter() {
                if let Some(rivalry) = rivals.of_terminal.get(terminal.index())
                    && (rivalry.has_skip || !rivalry.terminals.intersection(&others).is_empty())
                {
                    doubtful[index].insert(terminal);
                }
            }
        }
    }
    doubtful
}

/// Reports the ties whose rules compete somewhere, each with the text before such a place.
fn report_competing(
    spec: &GrammarSpec,
    lowered: &Lowered,
    ties: Vec<Tie>,
    diagnostics: &mut Diagnostics,
) -> Result<(), OverBudget> {
    if ties.is_empty() {
        return Ok(());
    }
    let (grammar, budget) = (lowered.for_parser(), &mut spec.options.budget());
    // A state may stand for several places, each of which has only some of its look-aheads.
    let merged = Automaton::for_parsing(grammar, &spec.entries, budget)?;
    let (mut suspects, mut terminals) = (Vec::new(), TerminalSet::default());
    for tie in ties {
        if place(&merged, &tie).is_some() {
            for side in 0..2 {
                if let Some(terminal) = tie.terminals[side] {
                    terminals.insert(TerminalId::new(terminal));
                }
            }
            suspects.push(tie);
        }
    }
    if suspects.is_empty() {
        return Ok(());
    }
    let exact = Automaton::exact_on(&terminals, grammar, &spec.entries, budget)?;
    let speller = Speller::new(spec, lowered);
    let costs = speller.costs();
    let examples = Examples::new(grammar, &exact, &spec.entries, &costs);
    for mut tie in suspects {
        let Some(state) = place(&exact, &tie) else { continue };
        let place = match speller.text(&examples.prefix(state)) {
            prefix if prefix.is_empty() => "at the start".into(),
            prefix => format!("after `{prefix}`"),
        };
        tie.error.problem = Box::new(format!(
            "{}; `contextual` does not part them, as both compete {place}",
            tie.error.problem
        ));
        diagnostics.push(tie.error);
    }
    Ok(())
}

/// The first state that can take both sides of a tie. Any state can take a skip.
fn place(automaton: &Automaton, tie: &Tie) -> Option<StateId> {
    for (index, state) in automaton.states.iter().enumerate() {
        let takes = |side: usize| match tie.terminals[side] {
            Some(terminal) => state.actions(TerminalId::new(terminal)).next().is_some(),
            None => true,
        };
        if takes(0) && takes(1) {
            return Some(StateId::new(index));
        }
    }
    None
}
