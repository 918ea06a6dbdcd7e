//! Entry points of the macros. All the work is done in `fa-compile`.

use fa_compile::expand;
use proc_macro::TokenStream;
use std::path::PathBuf;

/// Turns an enum of tokens into a lexer.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof))]
pub fn lexer(item: TokenStream) -> TokenStream {
    expand::lexer(item.into(), &crate_root()).into_macro_output().into()
}

/// Turns regular languages into functions.
#[proc_macro]
pub fn recognizer(input: TokenStream) -> TokenStream {
    expand::recognizer(input.into(), &crate_root()).into_macro_output().into()
}

/// Turns context-free grammars into parsers.
#[cfg(feature = "grammar")]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::grammar(input.into(), &crate_root()).into_macro_output().into()
}

/// The folder of the calling crate's Cargo.toml.
fn crate_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}
