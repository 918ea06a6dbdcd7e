//! Conditions of `cfg`, and the ways in which they can come out.
//!
//! Where fa cannot know a condition, it generates code for each way, under a `cfg` of its own, and
//! the compiler chooses.

use super::{comma, is_one_of};
use crate::collections::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::fmt;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{LitBool, LitStr, Token, token};

/// The most options that are tried in every combination.
const MOST_OPTIONS: usize = 12;

/// The most cases that code is generated for.
const MOST_CASES: usize = 32;

/// The keys that have one value at a time.
const SINGLE_VALUED: [&str; 8] = [
    "panic",
    "target_abi",
    "target_arch",
    "target_endian",
    "target_env",
    "target_os",
    "target_pointer_width",
    "target_vendor",
];

/// An option of the compiler's configuration: `key`, or `key = "value"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigOption {
    /// Its name.
    pub key: Ident,
    /// Its value.
    pub value: Option<String>,
}

/// What stands inside `cfg(..)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `true` or `false`.
    Fixed(bool),
    /// The option is set.
    Set(ConfigOption),
    /// `not(..)`.
    Not(Box<Condition>),
    /// `all(..)`.
    All(Vec<Condition>),
    /// `any(..)`.
    Any(Vec<Condition>),
}

impl Condition {
    /// Whether it holds, if that follows from what `is_set` knows.
    pub fn holds(&self, is_set: &dyn Fn(&ConfigOption) -> Option<bool>) -> Option<bool> {
        let unless_one_is = |decisive: bool, parts: &[Self]| {
            let (mut is_decided, mut is_open) = (false, false);
            for part in parts {
                match part.holds(is_set) {
                    Some(verdict) => is_decided |= verdict == decisive,
                    None => is_open = true,
                }
            }
            if is_decided { Some(decisive) } else { (!is_open).then_some(!decisive) }
        };
        match self {
            Self::Fixed(verdict) => Some(*verdict),
            Self::Set(option) => is_set(option),
            Self::Not(inner) => Some(!inner.holds(is_set)?),
            Self::All(parts) => unless_one_is(false, parts),
            Self::Any(parts) => unless_one_is(true, parts),
        }
    }

    /// Adds the options in it that `is_set` does not know and that are not there yet.
    fn add_open_options<'a>(
        &'a self,
        is_set: &dyn Fn(&ConfigOption) -> Option<bool>,
        options: &mut Vec<&'a ConfigOption>,
    ) {
        match self {
            Self::Set(option) if is_set(option).is_none() && !options.contains(&option) => {
                options.push(option)
            }
            Self::Set(_) | Self::Fixed(_) => {}
            Self::Not(inner) => inner.add_open_options(is_set, options),
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.add_open_options(is_set, options);
                }
            }
        }
    }
}

impl Parse for Condition {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(LitBool) {
            return Ok(Self::Fixed(input.parse::<LitBool>()?.value));
        }
        let key = input.call(Ident::parse_any)?;
        if !input.peek(token::Paren) {
            let value = match input.parse::<Option<Token![=]>>()? {
                Some(_) => Some(input.parse::<LitStr>()?.value()),
                None => None,
            };
            return Ok(Self::Set(ConfigOption { key, value }));
        }
        let inside;
        syn::parenthesized!(inside in input);
        let mut parts = Vec::new();
        while !inside.is_empty() {
            parts.push(inside.parse()?);
            comma(&inside)?;
        }
        match key.to_string().as_str() {
            "all" => Ok(Self::All(parts)),
            "any" => Ok(Self::Any(parts)),
            "not" if parts.len() == 1 => Ok(Self::Not(Box::new(parts.remove(0)))),
            _ => Err(syn::Error::new(
                key.span(),
                "expected `all(..)`, `any(..)`, or `not(..)` around one condition",
            )),
        }
    }
}

impl ToTokens for Condition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Fixed(verdict) => quote!(#verdict),
            Self::Set(ConfigOption { key, value: None }) => quote!(#key),
            Self::Set(ConfigOption { key, value: Some(value) }) => quote!(#key = #value),
            Self::Not(inner) => quote!(not(#inner)),
            Self::All(parts) => quote!(all(#(#parts),*)),
            Self::Any(parts) => quote!(any(#(#parts),*)),
        });
    }
}

/// One way in which some conditions come out.
pub struct Case {
    /// What holds in this case and in no other. `None` if it is the only one.
    pub guard: Option<Condition>,
    holding: Vec<Condition>,
}

impl Case {
    /// Whether one of the conditions holds in this case.
    pub fn has(&self, condition: &Condition) -> bool {
        self.holding.contains(condition)
    }
}

/// Some conditions can come out in too many ways.
#[derive(Debug)]
pub struct TooManyCases;

impl fmt::Display for TooManyCases {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the conditions here are not known when the code is generated, and have more than \
             {MOST_OPTIONS} options or can come out in more than {MOST_CASES} ways"
        )
    }
}

/// Each way in which `conditions` can come out, given what `is_set` knows.
pub fn cases(
    conditions: &[Condition],
    is_set: &dyn Fn(&ConfigOption) -> Option<bool>,
) -> Result<Vec<Case>, TooManyCases> {
    let (mut open, mut options) = (Vec::new(), Vec::new());
    for (index, condition) in conditions.iter().enumerate() {
        if condition.holds(is_set).is_none()
            && !open.iter().any(|&known: &usize| conditions[known] == *condition)
        {
            open.push(index);
            condition.add_open_options(is_set, &mut options);
        }
    }
    if options.len() > MOST_OPTIONS {
        return Err(TooManyCases);
    }
    // For each way, which of the conditions hold.
    let mut outcomes = Vec::new();
    for bits in (0..1 << options.len()).rev() {
        let Some(chosen) = choice(&options, bits) else { continue };
        let is_set = |option: &ConfigOption| is_set(option).or(Some(chosen.contains(&option)));
        let holds = conditions.iter().map_vec(|condition| condition.holds(&is_set) == Some(true));
        if !outcomes.contains(&holds) {
            outcomes.push(holds);
        }
        if outcomes.len() > MOST_CASES {
            return Err(TooManyCases);
        }
    }
    let mut cases = Vec::new();
    for holds in &outcomes {
        let as_here = open.iter().map_vec(|&index| {
            let condition = conditions[index].clone();
            if holds[index] { condition } else { Condition::Not(Box::new(condition)) }
        });
        let mut holding = Vec::new();
        for (index, condition) in conditions.iter().enumerate() {
            if holds[index] {
                holding.push(condition.clone());
            }
        }
        let guard = if outcomes.len() > 1 { Some(Condition::All(as_here)) } else { None };
        cases.push(Case { guard, holding });
    }
    Ok(cases)
}

/// The options that `bits` picks, if they can all be set at once.
fn choice<'a>(options: &[&'a ConfigOption], mut bits: usize) -> Option<Vec<&'a ConfigOption>> {
    let mut chosen: Vec<&ConfigOption> = Vec::new();
    for &option in options {
        if bits & 1 == 1 {
            if chosen.iter().any(|other| other.key == option.key)
                && is_one_of(&option.key, &SINGLE_VALUED)
            {
                return None;
            }
            chosen.push(option);
        }
        bits >>= 1;
    }
    Some(chosen)
}
