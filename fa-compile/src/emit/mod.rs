//! fa-regular's last stage, and that of grammars: plans become Rust code.

#[cfg(feature = "grammar")]
pub mod grammar;

pub use fa_regular::emit::*;
