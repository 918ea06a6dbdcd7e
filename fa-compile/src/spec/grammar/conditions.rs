//! `#[cfg(..)]` on rules and alternatives.
//!
//! The reader knows only `cfg(true)` and `cfg(false)`, so each other condition is first replaced by
//! its verdict. A build script decides from what Cargo tells it. A macro cannot decide, and calls
//! itself again under the condition and under its opposite; the compiler expands just one of them.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

use super::fragments::opened;
use super::tokens::{is_punct, is_word, joined, regrouped};
use crate::collections::CollectVec;
use crate::spec::library;

/// Gives the verdict on a condition, if there is one.
pub type Decide<'a> = &'a mut dyn FnMut(&TokenStream) -> Option<bool>;

/// The inside of a `grammar!`, with each condition in its rules replaced that `decide` can decide.
pub fn settle(input: TokenStream, decide: Decide<'_>) -> TokenStream {
    let mut has_changed = false;
    let decide = &mut |condition: &TokenStream| decide(condition).inspect(|_| has_changed = true);
    let mut tokens = opened(input.clone()).into_iter().collect_vec();
    for token in &mut tokens {
        if let TokenTree::Group(rules) = token
            && rules.delimiter() == Delimiter::Brace
        {
            *token = regrouped(rules, settle_rules(rules.stream(), decide));
        }
    }
    if has_changed { joined(&tokens) } else { input }
}

/// The two calls that replace a `grammar!`, if it has a condition that is still open.
pub fn fork(input: &TokenStream) -> Option<TokenStream> {
    let mut first = None;
    settle(input.clone(), &mut |condition| {
        first.get_or_insert_with(|| condition.clone());
        None
    });
    let condition = first?;
    let text = condition.to_string();
    let settled = |verdict| {
        settle(input.clone(), &mut |other| (other.to_string() == text).then_some(verdict))
    };
    let (with, without) = (settled(true), settled(false));
    let header = |input: syn::parse::ParseStream<'_>| {
        let library = library::read(input)?;
        input.parse::<TokenStream>().map(|_| library)
    };
    let library = syn::parse::Parser::parse2(header, opened(input.clone())).ok()?;
    let library = library.unwrap_or_else(|| syn::parse_quote!(::fa));
    Some(quote! {
        #[cfg(#condition)]
        #library::grammar! { #with }
        #[cfg(not(#condition))]
        #library::grammar! { #without }
    })
}

fn settle_rules(tokens: TokenStream, decide: Decide<'_>) -> TokenStream {
    let mut tokens = tokens.into_iter().collect_vec();
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else { continue };
        let inside = match group.delimiter() {
            Delimiter::Parenthesis => Some(settle_rules(group.stream(), decide)),
            Delimiter::Bracket if is_punct(tokens[..at].last(), '#') => {
                settle_attribute(group.stream(), decide)
            }
            _ => None,
        };
        if let Some(inside) = inside {
            tokens[at] = regrouped(group, inside);
        }
    }
    joined(&tokens)
}

fn settle_attribute(attribute: TokenStream, decide: Decide<'_>) -> Option<TokenStream> {
    let [name, TokenTree::Group(condition)] = &attribute.into_iter().collect_vec()[..] else {
        return None;
    };
    if !is_word(Some(name), "cfg") || syn::parse2::<syn::LitBool>(condition.stream()).is_ok() {
        return None;
    }
    let verdict = Ident::new(&decide(&condition.stream())?.to_string(), condition.span());
    Some(quote!(#name(#verdict)))
}
