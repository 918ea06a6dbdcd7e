//! `cfg` and `cfg_attr` inside a lexer's enum, and `cfg` in a grammar's rules.
//!
//! The compiler settles them before it calls a derive. Without the macro that falls to us. Cargo
//! tells a build script the features and the target. For other conditions the enum and its code
//! are written once for each case.

use super::items::{self, LEXER_ATTRIBUTES};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::spec::cfg::{Case, Condition, ConfigOption, cases};
#[cfg(feature = "grammar")]
use crate::spec::grammar::conditions;
use proc_macro2::{Span, TokenStream};
use std::{env, mem};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, ItemEnum, Meta, Token, parse_quote};

/// An enum as the derive would see it in one case.
pub(super) struct Version {
    /// What holds in that case; the enum is under it. `None` for the only one.
    pub guard: Option<Condition>,
    pub item: ItemEnum,
}

/// The versions of an enum. One that never derives `Lexer` has one, which is itself.
pub(super) fn versions(item: &ItemEnum, diagnostics: &mut Diagnostics) -> Vec<Version> {
    let mut conditions = Vec::new();
    let all_held = settled(item, &mut |condition| {
        conditions.extend(diagnostics.take(condition));
        true
    });
    if !items::derives_lexer(&all_held.attrs) {
        return vec![Version { guard: None, item: item.clone() }];
    }
    let Some(cases) = known_cases(&conditions, item.ident.span(), diagnostics) else {
        return vec![Version { guard: None, item: assumed(item) }];
    };
    let versions = cases.into_iter().map(|case| {
        let mut item = settled(item, &mut |condition| condition.is_ok_and(|it| case.has(&it)));
        item.attrs.splice(..0, case.guard.iter().map(|guard| parse_quote!(#[cfg(#guard)])));
        Version { guard: case.guard, item }
    });
    versions.collect()
}

/// The enum with each condition that is not known taken to hold, for running it without a compiler.
pub(super) fn assumed(item: &ItemEnum) -> ItemEnum {
    settled(item, &mut |condition| condition.ok().and_then(|it| it.holds(&is_set)).unwrap_or(true))
}

/// The inside of a `grammar!` in each case, with what holds there.
#[cfg(feature = "grammar")]
pub(super) fn grammar_versions(
    call: &TokenStream,
    span: Span,
    diagnostics: &mut Diagnostics,
) -> Vec<(Option<Condition>, TokenStream)> {
    let mut all = Vec::new();
    conditions::settle(call.clone(), &mut |condition| {
        all.extend(diagnostics.take(syn::parse2::<Condition>(condition.clone())));
        None
    });
    let Some(cases) = known_cases(&all, span, diagnostics) else {
        return vec![(None, assumed_grammar(call.clone()))];
    };
    let versions = cases.into_iter().map(|case| {
        let mut decide =
            |it: &TokenStream| Some(syn::parse2(it.clone()).is_ok_and(|it| case.has(&it)));
        let tokens = conditions::settle(call.clone(), &mut decide);
        (case.guard, tokens)
    });
    versions.collect()
}

/// The same as [`assumed`] for the inside of a `grammar!`.
pub(super) fn assumed_grammar(call: TokenStream) -> TokenStream {
    #[cfg(feature = "grammar")]
    let call = conditions::settle(call, &mut |condition| {
        Some(syn::parse2::<Condition>(condition.clone()).ok()?.holds(&is_set).unwrap_or(true))
    });
    call
}

/// The cases of some conditions, unless they are too many.
fn known_cases(
    conditions: &[Condition],
    span: Span,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Case>> {
    diagnostics.take(cases(conditions, &is_set).map_err(|cause| match in_build_script() {
        true => Diagnostic::error(
            span,
            format!(
                "{cause}: make some of them Cargo features, or use the macro in the crate itself"
            ),
        ),
        false => Diagnostic::warning(span, format!("{cause}, so each is taken to hold")),
    }))
}

fn in_build_script() -> bool {
    env::var_os("CARGO_CFG_TARGET_OS").is_some()
}

/// Whether an option is set when the crate is compiled, if Cargo has said so.
///
/// It says nothing of `test` or of the script's own `rustc-cfg`, and what it says of `panic` and
/// `debug_assertions` depends on its version.
fn is_set(ConfigOption { key, value }: &ConfigOption) -> Option<bool> {
    let key = key.to_string();
    let of_target = "abi arch endian env family feature has_atomic os pointer_width vendor";
    let is_told = ["feature", "unix", "windows"].contains(&&*key)
        || key.strip_prefix("target_").is_some_and(|it| of_target.split(' ').any(|of| of == it));
    if !is_told || !in_build_script() {
        return None;
    }
    let values = env::var(format!("CARGO_CFG_{}", key.to_uppercase()));
    Some(values.is_ok_and(|all| all.split(',').any(|set| set == value.as_deref().unwrap_or(""))))
}

/// Says whether a condition holds.
type Judge<'a> = &'a mut dyn FnMut(syn::Result<Condition>) -> bool;

/// The enum without the variants, fields and rules whose condition is false, and without the
/// conditions of the others.
fn settled(item: &ItemEnum, judge: Judge) -> ItemEnum {
    let mut item = item.clone();
    item.attrs = unwrapped(item.attrs, judge);
    if !items::derives_lexer(&item.attrs) {
        return item;
    }
    for mut variant in mem::take(&mut item.variants) {
        if !stays(&mut variant.attrs, judge) {
            continue;
        }
        if let Fields::Named(syn::FieldsNamed { named: fields, .. })
        | Fields::Unnamed(syn::FieldsUnnamed { unnamed: fields, .. }) = &mut variant.fields
        {
            let kept = |mut field: syn::Field| stays(&mut field.attrs, judge).then_some(field);
            *fields = mem::take(fields).into_iter().filter_map(kept).collect();
        }
        item.variants.push(variant);
    }
    item
}

/// Takes the conditions out of `attributes`, and says whether they all hold.
fn stays(attributes: &mut Vec<Attribute>, judge: Judge) -> bool {
    *attributes = unwrapped(mem::take(attributes), judge);
    let conditions: Vec<_> = attributes.extract_if(.., |it| it.path().is_ident("cfg")).collect();
    conditions.iter().all(|attribute| judge(attribute.parse_args_with(only_condition)))
}

fn only_condition(input: ParseStream) -> syn::Result<Condition> {
    let condition = input.parse()?;
    input.parse::<Option<Token![,]>>().map(|_| condition)
}

/// Settles each `cfg_attr` that bears on the derive.
fn unwrapped(attributes: Vec<Attribute>, judge: Judge) -> Vec<Attribute> {
    let mut kept = Vec::new();
    for attribute in attributes {
        match conditional(&attribute).filter(|(_, inner)| inner.iter().any(bears_on_derive)) {
            Some((condition, inner)) => {
                if judge(Ok(condition)) {
                    kept.extend(unwrapped(inner, judge));
                }
            }
            None => kept.push(attribute),
        }
    }
    kept
}

fn bears_on_derive(attribute: &Attribute) -> bool {
    LEXER_ATTRIBUTES.iter().chain(&["cfg"]).any(|name| attribute.path().is_ident(name))
        || items::derives_beside_lexer(attribute).is_some()
        || conditional(attribute).is_some_and(|(_, inner)| inner.iter().any(bears_on_derive))
}

/// The condition of a `cfg_attr`, and the attributes in it.
fn conditional(attribute: &Attribute) -> Option<(Condition, Vec<Attribute>)> {
    let parts = |input: ParseStream| {
        let condition = input.parse()?;
        input.parse::<Token![,]>()?;
        let metas = Punctuated::<Meta, Token![,]>::parse_terminated(input)?.into_iter();
        Ok((condition, metas.map(|meta| Attribute { meta, ..attribute.clone() }).collect()))
    };
    attribute.path().is_ident("cfg_attr").then(|| attribute.parse_args_with(parts).ok())?
}
