//! Runs a language on input.

pub mod engines;
pub mod matcher;
