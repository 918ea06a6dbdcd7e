//! The `tree` functions, and what their errors and nodes know of the grammar.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::{Errors, Interface, Source};
use crate::plan::parser::GrammarPlan;
use crate::plan::parser::summaries::{Summaries, WordedRule, bits};

/// The body of a `tree` function. Only an LR(1) grammar over tokens has those that recover.
pub(super) fn body(
    interface: &Interface,
    plan: &GrammarPlan,
    errors: Errors,
    source: Source,
    deriver: &TokenStream,
) -> Option<TokenStream> {
    let (input, tokens) = (interface.parameter("input"), interface.parameter("tokens"));
    let read = match source {
        Source::Text => quote!(__read(#input)),
        Source::Caller => quote!(__read_from(#input, __fa::within(#input, #tokens))),
    };
    let is_lr = || plan.engines.automaton.as_ref().is_ok_and(|it| it.is_deterministic());
    Some(match (errors, source) {
        (Errors::Stop, _) => quote!(__LANGUAGE.tree(#deriver, #read)),
        _ if plan.lowered.classes.is_some() || !is_lr() => return None,
        (_, Source::Text) => quote!(__LANGUAGE.tree_recovering(#deriver, || #read)),
        (_, Source::Caller) => quote!(__LANGUAGE.tree_recovering_from(#deriver, #read)),
    })
}

/// The runtime's `Summaries`.
pub(super) fn summaries(Summaries { rules, contexts }: &Summaries) -> TokenStream {
    if rules.is_empty() {
        return quote!(__fa::Summaries::NONE);
    }
    let terminals = |set| {
        let bytes = Literal::byte_string(&bits(set));
        quote!(__fa::Terminals(#bytes))
    };
    let rules = rules.iter().map(|WordedRule { words, first, whole, .. }| {
        let (first, whole) = (terminals(first), terminals(whole));
        quote!(__fa::WordedRule { words: #words, first: #first, whole: #whole })
    });
    let contexts = contexts.iter().map(|(shifted, rules)| {
        let (shifted, rules) =
            (terminals(shifted), rules.iter().copied().map(Literal::usize_unsuffixed));
        quote!(__fa::Context(#shifted, &[#(#rules),*]))
    });
    quote!(__fa::Summaries { rules: &[#(#rules),*], contexts: &[#(#contexts),*] })
}
