//! The first stage: reading and validating what the user wrote. Every part keeps its place.

pub mod cfg;
pub mod fields;
pub mod fragments;
#[cfg(feature = "grammar")]
pub mod grammar;
pub mod lexer;
mod library;
pub mod pattern;
pub mod recognizer;
#[cfg(feature = "grammar")]
pub mod rule_file;

#[cfg(feature = "grammar")]
pub use fa_grammar::rule_file::abnf;
