//! The comma-separated options inside an attribute.

use super::{LexerProblem, Lint};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::spec::fragments::grouped;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::any::type_name;
use std::fmt::Display;
use std::str::FromStr;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{LitInt, Token, parenthesized};

/// The result of reading one option.
pub(super) type Read<T = ()> = Result<T, Diagnostic>;

/// Calls `option` at the start of each item. After a mistake it goes on with the next item, if it can tell where that is.
pub(super) fn each(
    tokens: TokenStream,
    diagnostics: &mut Diagnostics,
    mut option: impl FnMut(ParseStream, &mut Diagnostics) -> Read,
) {
    let known_errors = diagnostics.error_count();
    let items = |input: ParseStream| {
        while !input.is_empty() {
            let ended = option(input, diagnostics).and_then(|()| {
                match input.is_empty() || input.peek(Token![,]) {
                    true => Ok(()),
                    false => Err(input.error("expected `,` before this").into()),
                }
            });
            if diagnostics.take(ended).is_none() {
                while !(input.is_empty() || starts_option(input)) {
                    input.parse::<TokenTree>()?;
                }
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    };
    if let (Err(error), true) =
        (items.parse2(grouped(tokens)), diagnostics.error_count() == known_errors)
    {
        diagnostics.push(error);
    }
}

/// Whether a comma is next, and then `name =`, `name(` or `name "`.
fn starts_option(input: ParseStream) -> bool {
    input.peek(Token![,])
        && input.peek2(Ident::peek_any)
        && (input.peek3(Token![=]) || input.peek3(syn::token::Paren) || input.peek3(syn::Lit))
}

/// Reads a name or keyword, and returns what `choices` gives for it.
pub(super) fn word<T: Copy>(
    input: ParseStream,
    what: &'static str,
    choices: &[(&str, T)],
) -> Read<T> {
    let word = input.call(Ident::parse_any).map_err(|error| {
        let known = choices.iter().map_vec(|choice| choice.0);
        syn::Error::new(error.span(), format!("expected one of `{}`", known.join("`, `")))
    })?;
    choose(&word, what, choices)
}

/// What `choices` gives for `word`.
pub(super) fn choose<T: Copy>(
    word: &Ident,
    what: &'static str,
    choices: &[(impl AsRef<str>, T)],
) -> Read<T> {
    let known = choices.iter().map_vec(|choice| choice.0.as_ref());
    Ok(choices[position(word, what, &known)?].1)
}

fn position(word: &Ident, what: &'static str, known: &[&str]) -> Read<usize> {
    let text = word.to_string();
    known.iter().position(|&name| name == text).ok_or_else(|| {
        let nearest = nearest(&text, known.iter().copied()).map(Into::into);
        let known = known.iter().map_vec(|&name| name.into());
        Diagnostic::error(word.span(), LexerProblem::Unknown { what, word: text, nearest, known })
    })
}

/// Reads `= value`.
pub(super) fn value<T: Parse>(input: ParseStream) -> Read<T> {
    equals(input)?;
    Ok(input.parse()?)
}

/// Reads `= 12`.
pub(super) fn number<N: FromStr<Err: Display>>(input: ParseStream) -> Read<N> {
    let literal: LitInt = value(input)?;
    let message = format!("expected a number from 0 up that fits `{}`", type_name::<N>());
    Ok(literal.base10_parse().map_err(|_| syn::Error::new(literal.span(), message))?)
}

/// Reads `=`, also where it touches what follows.
pub(super) fn equals(input: ParseStream) -> Read {
    Ok(input.parse::<Token![=]>().map(drop)?)
}

/// Reads `(a, b)`.
pub(super) fn names(input: ParseStream) -> syn::Result<Vec<Ident>> {
    let inside;
    parenthesized!(inside in input);
    Ok(Punctuated::<_, Token![,]>::parse_terminated_with(&inside, Ident::parse_any)?
        .into_iter()
        .collect_vec())
}

/// Reads `(…)` and returns the inside.
pub(super) fn group(input: ParseStream) -> syn::Result<TokenStream> {
    let inside;
    parenthesized!(inside in input);
    inside.parse().map(grouped)
}

/// Reads the warnings after `allow`.
pub(super) fn lints(input: ParseStream) -> Read<Vec<Lint>> {
    let lints = [
        ("never_wins", Lint::NeverWins),
        ("matches_nothing", Lint::MatchesNothing),
        ("never_entered", Lint::NeverEntered),
        ("never_repeats", Lint::NeverRepeats),
    ];
    names(input)?.iter().map(|name| choose(name, "warning", &lints)).collect()
}

/// Fills the place of an option that may be given once.
pub(super) fn once<T>(place: &mut Option<T>, key: &Ident, value: T) -> Read {
    match place.replace(value) {
        None => Ok(()),
        Some(_) => {
            Err(Diagnostic::error(key.span(), LexerProblem::Repeated { what: format!("`{key}`") }))
        }
    }
}
