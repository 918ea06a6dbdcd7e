//! The last stage: plans become Rust code.

pub mod data;
mod diagnostics;
pub mod flow;
pub mod lexer;
pub mod locals;
pub mod recognizer;

pub use diagnostics::diagnostics;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

fn number(number: usize) -> TokenStream {
    Literal::usize_unsuffixed(number).into_token_stream()
}

/// `items` with commas between them.
fn list(items: &[TokenStream]) -> TokenStream {
    quote!(#(#items),*)
}

/// The pattern that matches what any of `patterns` does.
fn either(patterns: &[TokenStream]) -> TokenStream {
    quote!(#(#patterns)|*)
}
