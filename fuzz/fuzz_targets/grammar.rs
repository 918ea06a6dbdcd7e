//! Any tokens inside `grammar!` give Rust: the items, or errors and stubs.

#![no_main]

use fa_compile::expand;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::Path;
use syn::parse::Parser;

/// Whether each action and tuple pattern is Rust. fa passes these on unread, for the compiler to judge.
fn embedded_code_is_rust(tokens: TokenStream, is_in_rules: bool) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    trees.iter().enumerate().all(|(at, tree)| {
        let TokenTree::Group(group) = tree else { return true };
        let binds = matches!(trees.get(at + 1), Some(TokenTree::Punct(it)) if it.as_char() == ':');
        match group.delimiter() {
            Delimiter::Brace if is_in_rules => {
                syn::parse2::<syn::Block>(tree.to_token_stream()).is_ok()
            }
            Delimiter::Parenthesis if binds => {
                syn::Pat::parse_single.parse2(tree.to_token_stream()).is_ok()
            }
            delimiter => {
                embedded_code_is_rust(group.stream(), is_in_rules || delimiter == Delimiter::Brace)
            }
        }
    })
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(tokens) = fa_fuzz::harmless_tokens(text).map(fa_fuzz::with_small_budgets) {
        if embedded_code_is_rust(tokens.clone(), false) {
            fa_fuzz::check(expand::grammar, tokens);
        } else {
            expand::grammar(tokens, Path::new("")).into_macro_output();
        }
    }
});
