//! Recognizers of one name that `cfg` tells apart.
//!
//! Others may be built from such a name, so the block is read once for each way in which the
//! twins' conditions can come out.

use crate::collections::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::spec::cfg::{Condition, cases};
use crate::spec::library;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Visibility};

/// A block as it reads in one case.
pub struct Version {
    /// What holds in that case; each definition in `tokens` is under it. `None` for the only one.
    pub guard: Option<Condition>,
    /// The block without the twins that are absent.
    pub tokens: TokenStream,
}

/// The tokens of a block up to a `;`.
struct Item {
    tokens: TokenStream,
    /// Its name and its conditions, if it is a definition.
    head: Option<(Ident, Vec<Condition>)>,
}

/// The versions of a block. Without twins there is one, which is the block as it stands.
pub fn versions(block: TokenStream) -> Result<Vec<Version>, Diagnostic> {
    let as_it_stands = || Ok(vec![Version { guard: None, tokens: block.clone() }]);
    let Ok((library, items)) = split.parse2(block.clone()) else { return as_it_stands() };
    let twin_condition = |item: &Item| {
        let (name, conditions) = item.head.as_ref()?;
        let namesakes = items.iter().filter_map(|it| it.head.as_ref()).filter(|it| it.0 == *name);
        let namesakes = namesakes.collect_vec();
        (namesakes.len() > 1 && namesakes.iter().all(|it| !it.1.is_empty()))
            .then(|| Condition::All(conditions.clone()))
    };
    let conditions = items.iter().map_vec(twin_condition);
    let mut twins = items.iter().zip(&conditions).filter(|it| it.1.is_some());
    let Some((first, _)) = twins.find_map(|it| it.0.head.as_ref()) else { return as_it_stands() };
    let cases = cases(&conditions.iter().flatten().cloned().collect_vec(), &|_| None);
    let cases = cases.map_err(|cause| {
        Diagnostic::error(first.span(), format!("{cause}: split this block into several"))
    })?;
    let versions = cases.into_iter().map(|case| {
        let mut tokens = library.clone();
        for (item, condition) in items.iter().zip(&conditions) {
            if condition.as_ref().is_none_or(|condition| case.has(condition)) {
                let guard = case.guard.iter().filter(|_| item.head.is_some());
                tokens.extend([quote!(#(#[cfg(#guard)])*), item.tokens.clone()]);
            }
        }
        Version { guard: case.guard, tokens }
    });
    Ok(versions.collect_vec())
}

/// The block's `#![crate = path]`, and its items.
fn split(input: ParseStream) -> syn::Result<(TokenStream, Vec<Item>)> {
    let library = library::read(input)?.map(|path| quote!(#![crate = #path]));
    let trees = input.parse::<TokenStream>()?.into_iter().collect_vec();
    let is_end = |tree: &TokenTree| matches!(tree, TokenTree::Punct(it) if it.as_char() == ';');
    let items = trees.split_inclusive(is_end).map(|trees| {
        let tokens: TokenStream = trees.iter().cloned().collect();
        Item { head: head.parse2(tokens.clone()).ok().flatten(), tokens }
    });
    Ok((library.unwrap_or_default(), items.collect_vec()))
}

fn head(input: ParseStream) -> syn::Result<Option<(Ident, Vec<Condition>)>> {
    let mut conditions = Vec::new();
    for attribute in input.call(Attribute::parse_outer)? {
        if attribute.path().is_ident("cfg") {
            conditions.push(attribute.parse_args()?);
        }
    }
    input.parse::<Visibility>()?;
    let name: Ident = input.parse()?;
    let is_assertion = name == "assert" && input.peek(syn::Ident);
    input.parse::<TokenStream>()?;
    Ok((!is_assertion).then_some((name, conditions)))
}
