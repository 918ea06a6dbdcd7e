//! What fa reads into the types that a user writes. They are kept as tokens, since only rustc can
//! resolve them.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::tokens::{is_punct, is_word, joined, regrouped};
use crate::collections::CollectVec;

/// Adds the names of a type's lifetimes, but for the built-in ones and those that a `for<'x>` declares.
pub fn add_lifetimes(tokens: TokenStream, names: &mut Vec<String>) {
    let tokens = tokens.into_iter().collect_vec();
    let (mut bound, mut is_binding) = (Vec::new(), false);
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => add_lifetimes(group.stream(), &mut found),
            TokenTree::Ident(name) if is_punct(tokens[..at].last(), '\'') => {
                if is_binding {
                    bound.push(name.to_string());
                }
                found.push(name.to_string());
            }
            TokenTree::Ident(word) => is_binding = word == "for",
            _ => is_binding &= !is_punct(Some(token), '>'),
        }
    }
    for name in &found {
        if !bound.contains(name) && !names.contains(name) && name != "static" && name != "_" {
            names.push(name.clone());
        }
    }
}

/// Turns `&T` into `&'s T` and `'_` into `'s`, except in the signatures of function types, which
/// have their own rule, and in constants.
pub fn with_input_lifetime(tokens: TokenStream) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let (mut result, mut at) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(at) {
        let kept = untouched(&tokens[at..]);
        match token {
            _ if kept > 0 => result.extend(joined(&tokens[at..at + kept])),
            TokenTree::Group(group) => {
                regrouped(group, with_input_lifetime(group.stream())).to_tokens(&mut result);
            }
            TokenTree::Ident(name) if name == "_" && is_punct(tokens[..at].last(), '\'') => {
                Ident::new("s", name.span()).to_tokens(&mut result);
            }
            _ if is_punct(Some(token), '&') && !is_punct(tokens.get(at + 1), '\'') => {
                result.extend(quote!(#token 's));
            }
            _ => token.to_tokens(&mut result),
        }
        at += kept.max(1);
    }
    result
}

/// How many of the first tokens are a function's signature or a constant.
fn untouched(tokens: &[TokenTree]) -> usize {
    const FUNCTIONS: [&str; 7] =
        ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"];
    match tokens {
        [TokenTree::Group(block), ..] if block.delimiter() == Delimiter::Brace => 1,
        _ if is_punct(tokens.first(), ';') => tokens.len(),
        [TokenTree::Ident(word), TokenTree::Group(_), rest @ ..]
            if FUNCTIONS.iter().any(|it| word == it) =>
        {
            2 + if is_punct(rest.first(), '-') { return_type(rest) } else { 0 }
        }
        _ => 0,
    }
}

/// The length of the `-> Type` that the tokens begin with.
fn return_type(tokens: &[TokenTree]) -> usize {
    let mut depth = 0;
    for at in 0..tokens.len() {
        let is = |sign| is_punct(tokens.get(at), sign);
        depth += i32::from(is('<')) - i32::from(is('>') && !is_punct(tokens[..at].last(), '-'));
        if depth < 0 || (depth == 0 && (is(',') || is(';') || is('+'))) {
            return at;
        }
    }
    tokens.len()
}

/// Turns every lifetime but `'static` into `'_`.
pub fn with_elided_lifetimes(tokens: TokenStream) -> TokenStream {
    let mut free = Vec::new();
    add_lifetimes(tokens.clone(), &mut free);
    replace_words(tokens, &mut |before, word, _| {
        let elided = Ident::new("_", word.span());
        (is_punct(before.last(), '\'') && free.contains(&word.to_string()))
            .then_some(quote!(#elided))
    })
}

/// Replaces each type whose name `value` knows.
pub(super) fn substituted(
    tokens: TokenStream,
    value: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    replace_words(tokens, &mut |before, word, next| {
        let is_in_path = matches!(before, [.., one, other] if is_punct(Some(one), ':') && is_punct(Some(other), ':'));
        if is_in_path || is_punct(before.last(), '\'') || is_punct(next, '=') {
            return None;
        }
        let value = value(word)?;
        Some(if is_punct(next, ':') { quote!(<#value>) } else { value })
    })
}

/// Whether a part of the type is `_`, which the compiler is to infer.
pub fn is_inferred(tokens: TokenStream) -> bool {
    let tokens = tokens.into_iter().collect_vec();
    (0..tokens.len()).any(|at| match &tokens[at] {
        TokenTree::Group(group) => is_inferred(group.stream()),
        token => is_word(Some(token), "_") && !is_punct(tokens[..at].last(), '\''),
    })
}

/// Gives what replaces a word, from the tokens before it and the one after.
type Replace<'a> =
    &'a mut dyn FnMut(&[TokenTree], &Ident, Option<&TokenTree>) -> Option<TokenStream>;

fn replace_words(tokens: TokenStream, replace: Replace<'_>) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let mut result = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                regrouped(group, replace_words(group.stream(), replace)).to_tokens(&mut result);
            }
            TokenTree::Ident(word) => match replace(&tokens[..at], word, tokens.get(at + 1)) {
                Some(new) => result.extend(new),
                None => token.to_tokens(&mut result),
            },
            _ => token.to_tokens(&mut result),
        }
    }
    result
}
