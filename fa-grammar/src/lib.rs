//! The theory of context-free languages behind `fa-compile`. Nothing here is public API: it
//! changes without notice.
//!
//! Begin at [`grammar`], the plain rules that every algorithm works on. The reader in
//! [`rule_file`] gives [`ebnf`] rules, which [`lower`] and [`characters`] make plain. From those, [`lr`] builds
//! a parser's automaton, [`network`] a DFA and [`normal_form`] Chomsky's form.
//! Nothing here knows Rust syntax or the layout of tables.

#![forbid(unsafe_code)]

pub mod analysis;
pub mod characters;
pub mod conflict;
mod cursor;
pub mod ebnf;
pub mod grammar;
pub mod graph;
pub mod inline;
pub mod lower;
pub mod lr;
pub mod network;
pub mod normal_form;
pub mod recursion;
pub mod rule_file;
pub mod terminal_set;
#[cfg(feature = "yacc")]
pub mod yacc;

use fa_automata::{budget, collections, index, regular, spelling, text};
