//! The last stage: plans become Rust code. fa-regular emits lexers.

#[cfg(feature = "grammar")]
pub mod grammar;
pub mod recognizer;

pub use fa_regular::emit::*;
