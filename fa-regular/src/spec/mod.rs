//! The first stage: reading and validating what the user wrote. Every part keeps its place.

pub mod cfg;
pub mod fields;
pub mod fragments;
pub mod lexer;
pub mod library;
pub mod pattern;

use proc_macro2::Ident;
use syn::Token;
use syn::parse::ParseStream;

/// Reads the comma after an item of a list. The last item needs none.
pub fn comma(input: ParseStream) -> syn::Result<()> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(())
}

fn is_one_of(name: &Ident, words: &[&str]) -> bool {
    words.iter().any(|word| name == word)
}

/// How an automaton becomes code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// Whichever suits it.
    Auto,
    /// Its states become branches.
    Match,
    /// Its transitions become a table.
    Table,
}
