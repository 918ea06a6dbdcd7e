//! What recovery needs in order to keep the good items of a list.

use proc_macro2::TokenStream;
use quote::quote;

use super::numbers;
use super::values::Values;
use crate::collections::CollectVec;
use crate::context_free::analysis::first;
use crate::context_free::grammar::{Grammar, Origin, Production, ProductionId, Symbol, TerminalId};
use crate::plan::parser::tables::column;
use crate::spec::grammar::Outcome;

/// By production: whether it is reduced only once the next token is known to fit. That is so if
/// `error` could stand for its last symbol. Recovery can then replace that symbol alone, where it
/// would otherwise find it part of a longer list, and have to replace the list.
pub(super) fn waiting(values: &Values<'_>, grammar: &Grammar, error: TerminalId) -> Vec<bool> {
    let first = first(grammar);
    let waits = |id: ProductionId| {
        let Production { left, right, .. } = grammar.production(id);
        let outcome = values.outcome(grammar.outermost(id));
        // The error of an action should not be lost to a later one, unless a list is at stake.
        let may_fail = matches!(outcome, Some(Outcome::Action(action)) if action.is_fallible);
        matches!(right[..], [head, .., Symbol::Nonterminal(last)]
            if first.sets[last.index()].contains(error) && (!may_fail || head == Symbol::Nonterminal(*left)))
    };
    ProductionId::all(grammar.productions.len()).map_vec(waits)
}

/// The column of each list whose separator is one terminal without a value, and the separator's.
pub(super) fn separators(values: &Values<'_>) -> Vec<TokenStream> {
    let pair = |production: &Production| match production.right[..] {
        [list, separator @ Symbol::Terminal(_), ..]
            if production.origin == Origin::Next
                && production.widths.get(1..production.widths.len() - 1) == Some(&[1])
                && values.stack_of(separator).is_none() =>
        {
            let columns =
                [column(values.grammar, list).into(), column(values.grammar, separator).into()];
            let columns = numbers(&columns, ',');
            Some(quote!((#columns)))
        }
        _ => None,
    };
    values.grammar.productions.iter().filter_map_vec(pair)
}
