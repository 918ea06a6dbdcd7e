//! The comma-separated options inside an attribute.

use super::{LexerProblem, Lint};
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics, suggestion};
use crate::spec::comma;
use crate::spec::fragments::grouped;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::any::type_name;
use std::str::FromStr;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitInt, Token, parenthesized};

/// The result of reading one option.
pub(super) type Read<T = ()> = Result<T, Diagnostic>;

/// Calls `option` at the start of each item. After a mistake it goes on with the next item, if it can tell where that is.
pub(super) fn each(
    tokens: TokenStream,
    diagnostics: &mut Diagnostics,
    option: &mut dyn FnMut(ParseStream) -> Read,
) {
    let known_errors = diagnostics.error_count();
    let items = |input: ParseStream| {
        while !input.is_empty() {
            let ended = match option(input) {
                Ok(()) if !input.is_empty() && !input.peek(Token![,]) => {
                    Err(input.error("expected `,` before this").into())
                }
                ended => ended,
            };
            if let Err(error) = ended {
                diagnostics.push(error);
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

/// Reads a name or keyword, and returns its position in `known`.
pub(super) fn word(input: ParseStream, what: &'static str, known: &[&str]) -> Read<usize> {
    let known = known.iter().map_vec(|&name| name.to_owned());
    match Ident::parse_any(input) {
        Ok(word) => find(&word, what, &known),
        Err(error) => {
            let message = format!("expected one of `{}`", known.join("`, `"));
            Err(syn::Error::new(error.span(), message).into())
        }
    }
}

/// What `choices` gives for `word`.
pub(super) fn choose<T: Copy>(word: &Ident, what: &'static str, choices: &[(&str, T)]) -> Read<T> {
    Ok(choices[position(word, what, choices.len(), &|at| choices[at].0)?].1)
}

/// The position of `word` in `known`.
pub(super) fn find(word: &Ident, what: &'static str, known: &[String]) -> Read<usize> {
    position(word, what, known.len(), &|at| &known[at])
}

/// The position of `word` among `count` names.
fn position<'a>(
    word: &Ident,
    what: &'static str,
    count: usize,
    name: &dyn Fn(usize) -> &'a str,
) -> Read<usize> {
    let text = word.to_string();
    if let Some(at) = (0..count).position(|at| name(at) == text) {
        return Ok(at);
    }
    let known = (0..count).map_vec(|at| name(at).to_owned());
    let nearest = suggestion(&text, &known);
    Err(Diagnostic::error(word.span(), LexerProblem::Unknown { what, word: text, nearest, known }))
}

/// Reads `= value`.
pub(super) fn value<T: Parse>(input: ParseStream) -> syn::Result<T> {
    equals(input)?;
    T::parse(input)
}

/// Reads `= 12`.
pub(super) fn number<N: FromStr>(input: ParseStream) -> syn::Result<N> {
    let literal: LitInt = value(input)?;
    let Ok(number) = literal.base10_digits().parse() else {
        let message = format!("expected a number from 0 up that fits `{}`", type_name::<N>());
        return Err(syn::Error::new(literal.span(), message));
    };
    Ok(number)
}

/// Reads `=`, also where it touches what follows.
pub(super) fn equals(input: ParseStream) -> syn::Result<Token![=]> {
    input.parse()
}

/// Reads `(a, b)`.
pub(super) fn names(input: ParseStream) -> syn::Result<Vec<Ident>> {
    let inside;
    parenthesized!(inside in input);
    let mut names = Vec::new();
    while !inside.is_empty() {
        names.push(Ident::parse_any(&inside)?);
        comma(&inside)?;
    }
    Ok(names)
}

/// Reads `(…)` and returns the inside.
pub(super) fn group(input: ParseStream) -> syn::Result<TokenStream> {
    let inside;
    parenthesized!(inside in input);
    Ok(grouped(inside.parse()?))
}

/// Reads the warnings after `allow`, and adds them to `allowed` unless one is unknown.
pub(super) fn lints(input: ParseStream, allowed: &mut Vec<Lint>) -> Read {
    let lints = [
        ("never_wins", Lint::NeverWins),
        ("matches_nothing", Lint::MatchesNothing),
        ("never_entered", Lint::NeverEntered),
        ("never_repeats", Lint::NeverRepeats),
    ];
    let mut named = Vec::new();
    for name in &names(input)? {
        named.push(choose(name, "warning", &lints)?);
    }
    allowed.append(&mut named);
    Ok(())
}

/// Fills the place of an option that may be given once.
pub(super) fn once<T>(place: &mut Option<T>, key: &Ident, value: T) -> Read {
    let outcome = if place.is_some() { Err(repeated(key)) } else { Ok(()) };
    *place = Some(value);
    outcome
}

/// The error for a name that is given twice.
pub(super) fn repeated(name: &Ident) -> Diagnostic {
    Diagnostic::error(name.span(), LexerProblem::Repeated { what: format!("`{name}`") })
}
