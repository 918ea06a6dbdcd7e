//! fa-regular's second stage, and that of grammars: choosing engines and laying out tables.

#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(feature = "grammar")]
pub mod parser;

pub use fa_regular::plan::*;
