//! Any attributes on an item give Rust: a lexer, or errors and a stub.

#![no_main]

use fa_compile::expand;
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The compiler gives a derive nothing but a whole item.
    if let Some(item) = fa_fuzz::harmless_tokens(text)
        && syn::parse2::<syn::Item>(item.clone()).is_ok()
    {
        fa_fuzz::check(expand::lexer, quote!(#[lexer(budget = 1)] #item));
    }
});
