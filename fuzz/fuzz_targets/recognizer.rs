//! Any tokens inside `recognizer!` give Rust: the items, or errors and stubs.

#![no_main]

use fa_compile::expand;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(tokens) = fa_fuzz::harmless_tokens(text) {
        fa_fuzz::check(expand::recognizer, fa_fuzz::with_small_budgets(tokens));
    }
});
