//! Context-free grammars: their analysis, normal form and automata. Nothing here knows Rust syntax.

pub mod analysis;
pub mod characters;
pub mod conflict;
pub mod ebnf;
pub mod grammar;
pub mod graph;
pub mod lower;
pub mod lr;
pub mod network;
pub mod normal_form;
pub mod recursion;
pub mod terminal_set;
