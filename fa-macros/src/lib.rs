//! Entry points of the macros. All the work is done in `fa-compile`.

use fa_compile::expand;
use fa_compile::spec::lexer::Dialect;
use proc_macro::TokenStream;
use std::env;
use std::path::PathBuf;

/// Turns an enum of tokens into a lexer.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, eof))]
pub fn lexer(item: TokenStream) -> TokenStream {
    expand::lexer_in(Dialect::Fa, item.into(), export_root().as_deref()).into_macro_output().into()
}

/// Turns an enum of tokens that was written for logos into a lexer.
#[proc_macro_derive(Logos, attributes(logos, token, regex, eof, extras, error, end))]
pub fn logos(item: TokenStream) -> TokenStream {
    let root = export_root().filter(|_| cfg!(feature = "logos_debug"));
    expand::lexer_in(Dialect::Logos, item.into(), root.as_deref()).into_macro_output().into()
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
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// Where `export_dir` starts, unless Cargo is building the calling crate only as a dependency.
fn export_root() -> Option<PathBuf> {
    let is_set = |name| env::var_os(name).is_some();
    (is_set("CARGO_PRIMARY_PACKAGE") || !is_set("CARGO_MANIFEST_DIR")).then(crate_root)
}
