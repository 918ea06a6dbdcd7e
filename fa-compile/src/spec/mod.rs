//! The first stage: reading and validating what the user wrote. Every part keeps its place.

#[cfg(feature = "grammar")]
pub mod abnf;
pub mod cfg;
pub mod fragments;
#[cfg(feature = "grammar")]
pub mod grammar;
pub mod lexer;
mod library;
pub mod pattern;
pub mod recognizer;
