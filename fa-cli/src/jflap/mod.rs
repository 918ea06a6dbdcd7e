//! JFLAP's `.jff` files: finite automata, pushdown automata, Mealy and Moore machines, grammars,
//! and (in only) regular expressions.
//!
//! JFLAP has one character per symbol, no classes, and `Z` alone on a new stack. A grammar's
//! capital letters are its variables. A file does not say how a pushdown automaton accepts: fa
//! takes final states where there are any, else the empty stack.

mod read;
mod write;
mod xml;

pub use read::read;
pub use write::write;

const STACK_BOTTOM: &str = "Z";
