//! The last stage: plans become Rust code.

mod diagnostics;

pub use diagnostics::diagnostics;
