//! The driver of each macro: read, plan, emit. The macros and build scripts both call these.

pub mod cases;
#[cfg(feature = "grammar")]
mod grammar;
mod lexer;
mod recognizer;

#[cfg(feature = "grammar")]
pub use grammar::{grammar, grammar_specs};
pub use lexer::{lexer, lexer_in};
pub use recognizer::recognizer;

use crate::diagnostic::Diagnostics;
use crate::emit;
use proc_macro2::TokenStream;
use quote::quote;
use std::path::PathBuf;

/// What one item or macro call turned into.
#[derive(Debug, Default)]
pub struct Expansion {
    /// The code, or a stub of it if there are errors.
    pub code: TokenStream,
    /// The errors and warnings.
    pub diagnostics: Diagnostics,
    /// The files that were read, as absolute paths.
    pub files: Vec<PathBuf>,
}

impl Expansion {
    /// The output of a procedural macro: the code, the diagnostics, and a mention of each file
    /// so that the compiler runs again when it changes.
    pub fn into_macro_output(self) -> TokenStream {
        let Self { mut code, diagnostics, files } = self;
        code.extend(emit::diagnostics(&diagnostics));
        for file in &files {
            if let Some(file) = file.to_str() {
                code.extend(quote! { const _: &[u8] = ::core::include_bytes!(#file); });
            }
        }
        code
    }
}
