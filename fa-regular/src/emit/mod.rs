//! The last stage: plans become Rust code.

pub mod data;
mod diagnostics;
pub mod flow;
pub mod lexer;
pub mod locals;
pub mod recognizer;

pub use diagnostics::diagnostics;
