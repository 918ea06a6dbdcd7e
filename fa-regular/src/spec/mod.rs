//! The first stage: reading and validating what the user wrote. Every part keeps its place.

pub mod cfg;
pub mod fields;
pub mod fragments;
pub mod lexer;
pub mod library;
pub mod pattern;
pub mod recognizer;
