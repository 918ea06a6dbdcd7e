//! JFLAP's files: finite automata, pushdown automata, Turing machines, Mealy and Moore machines,
//! grammars, and (in only) regular expressions. Those of JFLAP 4 to 8 are read, and those of
//! JFLAP 7 written.
//!
//! JFLAP 7 has one character per symbol, no classes, and `Z` alone on a new stack. A grammar's
//! capital letters are its variables. JFLAP 8 lists its symbols, which may be longer. Neither says
//! how a pushdown automaton accepts: fa takes final states where there are any, else the empty stack.

mod definition;
mod graph;
mod read;
mod turing;
mod write;
mod xml;

pub use read::read;
pub use write::write;

const STACK_BOTTOM: &str = "Z";
