//! The half of `fa-compile` that generates lexers and recognizers. Nothing here is public API: it
//! changes without notice.
//!
//! Both go through [`spec`], [`plan`] and [`emit`]; begin at the `lexer` module of each. The modules
//! beside those serve grammars too. Nothing here knows a grammar, so this crate compiles while
//! fa-grammar does.

#![forbid(unsafe_code)]

pub mod diagnostic;
pub mod emit;
pub mod plan;
pub mod spec;
pub mod tagged;

use fa_automata::{budget, collections, graph, index, regular};
