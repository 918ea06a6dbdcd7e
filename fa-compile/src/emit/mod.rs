//! The last stage: plans become Rust code.

pub mod data;
mod diagnostics;
pub mod flow;

pub use diagnostics::diagnostics;
pub mod recognizer;
