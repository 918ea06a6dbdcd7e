//! Runs a language on input.

pub mod engines;
pub mod groups;
pub mod matcher;
pub mod trials;
mod words;
