//! The last stage: plans become Rust code.

pub mod data;
pub mod dfa;
mod diagnostics;
pub mod flow;
pub mod lexer;
pub mod locals;

pub use diagnostics::diagnostics;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A literal without a suffix.
pub fn number(number: usize) -> TokenStream {
    Literal::usize_unsuffixed(number).into_token_stream()
}

/// The code of an `Option`, by its whole path, since the user may have a `Some` or a `None`.
pub fn option(value: Option<TokenStream>) -> TokenStream {
    let variant = if value.is_some() { quote!(Some(#value)) } else { quote!(None) };
    quote!(::core::option::Option::#variant)
}

/// `items` with commas between them.
pub fn commas(items: &[TokenStream]) -> TokenStream {
    quote!(#(#items),*)
}

/// The pattern that matches what any of `patterns` does.
fn either(patterns: &[TokenStream]) -> TokenStream {
    quote!(#(#patterns)|*)
}
