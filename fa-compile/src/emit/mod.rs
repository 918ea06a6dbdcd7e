//! The last stage: plans become Rust code.

pub mod data;
mod diagnostics;
pub mod flow;
#[cfg(feature = "grammar")]
pub mod grammar;
pub mod lexer;
pub mod locals;

pub use diagnostics::diagnostics;
pub mod recognizer;
