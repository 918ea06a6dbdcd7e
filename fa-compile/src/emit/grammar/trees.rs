//! The `tree` functions, and what their errors and nodes know of the grammar.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::interface::{Errors, Interface, Source};
use super::{commas, numbers};
use crate::collections::CollectVec;
use crate::plan::parser::GrammarPlan;
use crate::plan::parser::labels::Labels;
use crate::plan::parser::summaries::{Summaries, WordedRule, bits};
use crate::spec::grammar::GrammarSpec;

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
    Some(match (errors, source) {
        (Errors::Stop, _) => quote!(__LANGUAGE.tree(#deriver, #read)),
        _ if obstacle(plan).is_some() => return None,
        (_, Source::Text) => quote!(__LANGUAGE.tree_recovering(#deriver, || #read)),
        (_, Source::Caller) => quote!(__LANGUAGE.tree_recovering_from(#deriver, #read)),
    })
}

/// The runtime's trait that says why a grammar cannot repair its input.
fn obstacle(plan: &GrammarPlan) -> Option<TokenStream> {
    if plan.lowered.classes.is_some() {
        return Some(quote!(__fa::GrammarOverTokens));
    }
    let is_lr = matches!(&plan.engines.automaton, Ok(automaton) if automaton.is_deterministic());
    (!is_lr).then_some(quote!(__fa::GrammarWithoutConflicts))
}

/// For a grammar that cannot repair its input: a `tree_recovering` that cannot be called, so that
/// rustc says why.
pub(super) fn refusal(spec: &GrammarSpec, plan: &GrammarPlan) -> Option<TokenStream> {
    let (name, obstacle) = (&spec.name, obstacle(plan)?);
    Some(quote! {
        impl #name {
            #[doc(hidden)]
            pub fn tree_recovering(_: impl #obstacle) -> __fa::Recovered<'static> { ::core::unreachable!() }
        }
    })
}

/// The static `__LABELS`, which only the functions that give trees refer to.
pub(super) fn labels(Labels { names, table }: &Labels) -> TokenStream {
    let table = Literal::byte_string(if names.is_empty() { &[] } else { table });
    quote!(static __LABELS: __fa::Labels<'static> = __fa::Labels::new(&[#(#names),*], #table);)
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
    let rules = rules.iter().map_vec(|WordedRule { words, first, whole, .. }| {
        let (first, whole) = (terminals(first), terminals(whole));
        quote!(__fa::WordedRule { words: #words, first: #first, whole: #whole })
    });
    let contexts = contexts.iter().map_vec(|(shifted, rules)| {
        let (shifted, rules) = (terminals(shifted), numbers(rules, ','));
        quote!(__fa::Context(#shifted, &[#rules]))
    });
    let (rules, contexts) = (commas(&rules), commas(&contexts));
    quote!(__fa::Summaries { rules: &[#rules], contexts: &[#contexts] })
}
