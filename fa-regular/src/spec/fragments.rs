//! Keeping each fragment that `macro_rules!` has put into the user's code in one piece.
//!
//! A fragment such as `$x:expr` reaches a procedural macro inside invisible brackets. Once the macro
//! has taken apart the tokens around it, the compiler no longer heeds those brackets, and `$x * 2`
//! with `1 + 2` would be 5. So they are replaced by visible ones wherever that matters.

use super::is_one_of;
use crate::collections::CollectVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Lifetime, Lit, PathArguments, Type, TypePath, Visibility};

/// The words that begin an item or a `let`, and never an expression or a type.
const STATEMENT_WORDS: [&str; 9] =
    ["enum", "let", "macro_rules", "mod", "pub", "static", "struct", "trait", "use"];

/// `code` with its fragments made safe to emit. Tokens inside real brackets are left alone, since
/// the compiler gets those back as they were.
pub fn grouped(code: TokenStream) -> TokenStream {
    let trees = code.into_iter().collect_vec();
    let mut grouped = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(fragment) if fragment.delimiter() == Delimiter::None => {
                let neighbors = (sign(trees[..at].last()), sign(trees.get(at + 1)));
                grouped.extend(whole(fragment, neighbors));
            }
            _ => tree.to_tokens(&mut grouped),
        }
    }
    grouped
}

/// The same at every depth, for code whose brackets have all been rebuilt, as by syn's printing.
pub fn grouped_throughout(code: TokenStream) -> TokenStream {
    let mut rebuilt = TokenStream::new();
    for tree in code {
        match tree {
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), grouped_throughout(group.stream()));
                inner.set_span(group.span());
                inner.to_tokens(&mut rebuilt);
            }
            _ => tree.to_tokens(&mut rebuilt),
        }
    }
    grouped(rebuilt)
}

/// The punctuation that a neighbor is: `,` for none, and a space for any other token.
fn sign(neighbor: Option<&TokenTree>) -> char {
    match neighbor {
        None => ',',
        Some(TokenTree::Punct(sign)) => sign.as_char(),
        Some(_) => ' ',
    }
}

/// A fragment in a form that means the same between these neighbors without invisible brackets.
fn whole(fragment: &Group, neighbors: (char, char)) -> TokenStream {
    let inside = grouped(fragment.stream());
    let within = |delimiter| Group::new(delimiter, inside.clone()).into_token_stream();
    let trees = inside.clone().into_iter().collect_vec();
    if trees.len() < 2 || cannot_be_bracketed(&inside, &trees[0], &trees[1]) {
        return within(Delimiter::None);
    }
    // A path may have become part of an expression, where its arguments need `::` before them.
    if let Ok(mut path) = syn::parse2::<TypePath>(inside.clone()) {
        for segment in &mut path.path.segments {
            if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
                arguments.colon2_token.get_or_insert_default();
            }
        }
        return path.into_token_stream();
    }
    match neighbors {
        (',' | ';', ',' | ';') => within(Delimiter::None),
        ('<' | ',', '>') | ('<', ',') if syn::parse2::<Type>(inside.clone()).is_err() => {
            within(if syn::parse2::<Lit>(inside.clone()).is_ok() {
                Delimiter::None
            } else {
                Delimiter::Brace
            })
        }
        _ => within(Delimiter::Parenthesis),
    }
}

/// Whether a fragment that begins with these two tokens is a lifetime, a visibility, an item
/// or a `let`.
fn cannot_be_bracketed(fragment: &TokenStream, first: &TokenTree, second: &TokenTree) -> bool {
    let is_statement = match (first, second) {
        (TokenTree::Punct(sign), _) => sign.as_char() == '#',
        (TokenTree::Ident(first), _) if is_one_of(first, &STATEMENT_WORDS) => true,
        // `const { .. }`, `unsafe { .. }` and `fn(u8)` are no items.
        (TokenTree::Ident(first), TokenTree::Ident(_)) => {
            is_one_of(first, &["const", "fn", "impl", "type", "unsafe"])
        }
        _ => false,
    };
    is_statement
        || syn::parse2::<Lifetime>(fragment.clone()).is_ok()
        || syn::parse2::<Visibility>(fragment.clone()).is_ok()
}
