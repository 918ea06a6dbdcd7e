//! Small tests on Rust tokens, for the passes that work on them before or without parsing.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

pub(super) fn is_punct(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

pub(super) fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// The runs of tokens that each end in `sign`, and what follows the last.
pub(super) fn split_after(tokens: &[TokenTree], sign: char) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split_inclusive(move |token| is_punct(Some(token), sign))
}

/// Whether a token is one of these signs.
pub(super) fn is_one_of(token: &TokenTree, signs: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if signs.contains(punct.as_char()))
}

/// The tokens as a stream.
pub(super) fn joined(tokens: &[TokenTree]) -> TokenStream {
    quote!(#(#tokens)*)
}

/// The same brackets round other tokens.
pub(super) fn regrouped(group: &Group, inside: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), inside);
    new.set_span(group.span());
    new.into()
}
