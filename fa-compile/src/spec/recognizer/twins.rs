//! Recognizers of one name that `cfg` tells apart.
//!
//! Others may be built from such a name, so the block is read once for each way in which the
//! twins' conditions can come out.

use crate::diagnostic::Diagnostic;
use crate::spec::cfg::{Condition, cases};
use crate::spec::library;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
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
    /// Its name, if it is a definition.
    name: Option<Ident>,
    /// The conditions of that definition, all in one.
    condition: Option<Condition>,
}

/// The versions of a block. Without twins there is one, which is the block as it stands.
pub fn versions(block: TokenStream) -> Result<Vec<Version>, Diagnostic> {
    let as_it_stands = || Ok(vec![Version { guard: None, tokens: block.clone() }]);
    let Ok((library, items)) = split.parse2(block.clone()) else { return as_it_stands() };
    let (mut is_twin, mut conditions, mut first) = (Vec::new(), Vec::new(), None);
    for item in &items {
        let condition = item.twin_condition(&items);
        is_twin.push(condition.is_some());
        if let Some(condition) = condition {
            conditions.push(condition.clone());
            first = first.or(item.name.as_ref());
        }
    }
    let Some(first) = first else { return as_it_stands() };
    let cases = cases(&conditions, &|_| None).map_err(|cause| {
        Diagnostic::error(first.span(), format!("{cause}: split this block into several"))
    })?;
    let mut versions = Vec::new();
    for case in &cases {
        let mut tokens = library.clone();
        for (index, item) in items.iter().enumerate() {
            if is_twin[index] && matches!(&item.condition, Some(condition) if !case.has(condition))
            {
                continue;
            }
            if let (Some(guard), Some(_)) = (&case.guard, &item.name) {
                tokens.extend(quote!(#[cfg(#guard)]));
            }
            item.tokens.to_tokens(&mut tokens);
        }
        versions.push(Version { guard: case.guard.clone(), tokens });
    }
    Ok(versions)
}

impl Item {
    /// Its condition, if several of `items` have its name and each of those has one.
    fn twin_condition(&self, items: &[Self]) -> Option<&Condition> {
        let (condition, mut namesakes) = (self.condition.as_ref()?, 0);
        for other in items {
            if other.name == self.name {
                other.condition.as_ref()?;
                namesakes += 1;
            }
        }
        (namesakes > 1).then_some(condition)
    }
}

/// The block's `#![crate = path]`, and its items.
fn split(input: ParseStream) -> syn::Result<(TokenStream, Vec<Item>)> {
    let library = library::read(input)?.map_or(quote!(), |path| quote!(#![crate = #path]));
    let (mut items, mut tokens) = (Vec::new(), TokenStream::new());
    while !input.is_empty() {
        let tree: TokenTree = input.parse()?;
        tree.to_tokens(&mut tokens);
        if input.is_empty() || matches!(tree, TokenTree::Punct(sign) if sign.as_char() == ';') {
            let tokens = std::mem::take(&mut tokens);
            let (name, condition) = head.parse2(tokens.clone()).unwrap_or((None, None));
            items.push(Item { tokens, name, condition });
        }
    }
    Ok((library, items))
}

/// The name and the condition of an [`Item`].
fn head(input: ParseStream) -> syn::Result<(Option<Ident>, Option<Condition>)> {
    let mut conditions = Vec::new();
    for attribute in &input.call(Attribute::parse_outer)? {
        if attribute.path().is_ident("cfg") {
            conditions.push(syn::parse2(attribute.meta.require_list()?.tokens.clone())?);
        }
    }
    input.parse::<Visibility>()?;
    let name: Ident = input.parse()?;
    let is_assertion = name == "assert" && input.peek(syn::Ident);
    input.parse::<TokenStream>()?;
    if is_assertion {
        return Ok((None, None));
    }
    Ok((Some(name), (!conditions.is_empty()).then_some(Condition::All(conditions))))
}
