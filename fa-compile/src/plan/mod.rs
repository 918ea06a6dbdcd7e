//! The second stage: choosing back ends and engines, and laying out tables. fa-regular plans lexers.

#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(feature = "grammar")]
pub mod parser;
pub mod recognizer;

pub use fa_regular::plan::*;
