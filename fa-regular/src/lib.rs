//! The half of `fa-compile` that needs no grammar, and so compiles beside fa-grammar. Nothing here is
//! public API: it changes without notice.
//!
//! A lexer goes through [`spec`], [`plan`] and [`emit`]; begin at the module `lexer` of each. The
//! modules beside those serve `recognizer!` and `grammar!` too. [`tagged`] finds the groups behind fields.

#![forbid(unsafe_code)]

pub mod diagnostic;
pub mod emit;
pub mod plan;
pub mod spec;
pub mod tagged;

use fa_automata::{budget, collections, graph, index, regular};
