//! `cfg` and `cfg_attr` inside a lexer's enum.
//!
//! The compiler settles them before it calls a derive. Without the macro that falls to us, from
//! the configuration that Cargo gives a build script.

use super::items::{self, LEXER_ATTRIBUTES};
use crate::diagnostic::{Diagnostic, Diagnostics};
use std::{env, mem};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Ident, ItemEnum, LitBool, LitStr, Meta, Token, token};

/// Takes out the variants and rules whose condition is false, and the conditions of the others.
pub(super) fn settle(file: &mut syn::File) -> Diagnostics {
    let mut settler = Settler(Diagnostics::default());
    settler.visit_file_mut(file);
    settler.0
}

struct Settler(Diagnostics);

impl VisitMut for Settler {
    fn visit_item_enum_mut(&mut self, item: &mut ItemEnum) {
        self.unwrap_ours(&mut item.attrs);
        if !items::derives_lexer(&item.attrs) {
            return;
        }
        for mut variant in mem::take(&mut item.variants) {
            self.unwrap_ours(&mut variant.attrs);
            let conditions = variant.attrs.extract_if(.., |it| it.path().is_ident("cfg"));
            let conditions: Vec<_> = conditions.collect();
            if conditions.iter().all(|it| self.decide(it, it.parse_args_with(holds))) {
                item.variants.push(variant);
            }
        }
    }
}

impl Settler {
    /// Settles each `cfg_attr` that holds one of the derive's attributes.
    fn unwrap_ours(&mut self, attributes: &mut Vec<Attribute>) {
        let is_ours = |attribute: &Attribute| {
            LEXER_ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name))
                || items::derives_beside_lexer(attribute).is_some()
        };
        for attribute in mem::take(attributes) {
            match conditional(&attribute).filter(|(_, inner)| inner.iter().any(is_ours)) {
                Some((verdict, inner)) if self.decide(&attribute, Ok(verdict)) => {
                    attributes.extend(inner)
                }
                Some(_) => {}
                None => attributes.push(attribute),
            }
        }
    }

    fn decide(&mut self, attribute: &Attribute, verdict: syn::Result<Option<bool>>) -> bool {
        let verdict = self.0.take(verdict).unwrap_or(Some(true));
        verdict.unwrap_or_else(|| {
            let text =
                "this condition is not known when the code is generated, and is taken to hold";
            self.0.push(Diagnostic::warning(attribute.span(), text));
            true
        })
    }
}

/// The verdict on a `cfg_attr`, and the attributes in it.
fn conditional(attribute: &Attribute) -> Option<(Option<bool>, Vec<Attribute>)> {
    let parts = |input: ParseStream| {
        let verdict = holds(input)?;
        input.parse::<Token![,]>()?;
        let metas = Punctuated::<Meta, Token![,]>::parse_terminated(input)?.into_iter();
        Ok((verdict, metas.map(|meta| Attribute { meta, ..attribute.clone() }).collect()))
    };
    attribute.path().is_ident("cfg_attr").then(|| attribute.parse_args_with(parts).ok())?
}

/// Whether a predicate holds, if that can be known.
fn holds(input: ParseStream) -> syn::Result<Option<bool>> {
    if input.peek(LitBool) {
        return Ok(Some(input.parse::<LitBool>()?.value));
    }
    let key = input.parse::<Ident>()?.to_string();
    if input.peek(token::Paren) {
        let inside;
        syn::parenthesized!(inside in input);
        let parts: Option<Vec<_>> =
            inside.parse_terminated(holds, Token![,])?.into_iter().collect();
        return Ok(parts.and_then(|parts| match key.as_str() {
            "all" => Some(!parts.contains(&false)),
            "any" => Some(parts.contains(&true)),
            "not" => Some(parts == [false]),
            _ => None,
        }));
    }
    let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse::<LitStr>()).transpose()?;
    // One build script serves a crate and its tests, so these are not in its configuration.
    if env::var_os("CARGO_CFG_TARGET_OS").is_none() || ["test", "doc", "doctest"].contains(&&*key) {
        return Ok(None);
    }
    let Ok(values) = env::var(format!("CARGO_CFG_{}", key.to_uppercase())) else {
        return Ok(Some(false));
    };
    Ok(Some(value.is_none_or(|value| values.split(',').any(|set| set == value.value()))))
}
