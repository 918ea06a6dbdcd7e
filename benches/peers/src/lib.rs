//! The peers.

pub mod lalrpop;
#[allow(missing_docs, reason = "pest generates a public enum")]
pub mod pest_json;
pub mod token_sets;
