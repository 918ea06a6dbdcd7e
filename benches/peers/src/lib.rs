//! The peers.

pub mod fields;
pub mod lalrpop;
pub mod other_lexers;
pub mod pest;
pub mod programs;
pub mod token_sets;
pub mod winnow;
