//! One DFA as code or as tables, for a recognizer or for the fields of a token.
//!
//! The runtime's `recognizer/` explains each table's layout. Neither crate may depend on the other,
//! so runtime/tests/recognizer/layout.rs ties the numbers that both declare.

mod bytes;
mod code;
mod groups;
mod machine;
pub mod stride;

pub use bytes::Bytes;
pub use code::{Code, Goal, Node};
pub use groups::Finder;
pub use machine::{DEAD, Edge, Machine, NonAscii};

use crate::spec::Backend;
use std::fmt;

/// Past this many edges, code takes long to compile and is no faster than a table.
const MOST_EDGES_AS_CODE: usize = 200;
/// The same for an automaton that finds groups, whose table is slower.
const MOST_TAGGED_EDGES_AS_CODE: usize = 1000;
/// The most edges that are written as code on request.
const MOST_EDGES_FORCED: usize = 5000;

/// `#[backend(match)]` was asked for an automaton that the compiler would take minutes over.
#[derive(Clone, Copy, Debug)]
pub struct TooLargeForCode {
    edges: usize,
}

impl fmt::Display for TooLargeForCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "this automaton has {} edges, and the `match` back end takes at most {MOST_EDGES_FORCED}: leave out `#[backend(match)]`",
            self.edges
        )
    }
}

/// The machine as code, if the back end and its size allow that.
pub fn code_for(
    machine: &Machine,
    goal: Goal,
    backend: Backend,
) -> Result<Option<Code>, TooLargeForCode> {
    let edges = machine.edge_count();
    let most = if goal == Goal::Groups { MOST_TAGGED_EDGES_AS_CODE } else { MOST_EDGES_AS_CODE };
    match backend {
        Backend::Match if edges > MOST_EDGES_FORCED => Err(TooLargeForCode { edges }),
        Backend::Auto if edges > most => Ok(None),
        Backend::Match | Backend::Auto => Ok(Some(Code::new(machine, goal))),
        Backend::Table => Ok(None),
    }
}
