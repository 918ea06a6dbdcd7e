//! From a lexer's rules to its automaton, its tables and the graph of its direct code.

mod automaton;
mod contexts;
mod direct;
mod graph;
mod guess;
mod keywords;
mod lints;
mod outcome;
mod rows;
mod rules;
mod shared_rows;
mod shuffles;
mod tables;

pub use automaton::{Automaton, Candidate, Label};
pub use direct::{Direct, Habit, Node, Run, Step, Wide};
pub use keywords::Keywords;
pub use outcome::{Effect, Outcome, Outcomes};

use crate::budget::Budget;
use crate::diagnostic::Diagnostics;
use crate::spec::lexer::{Backend, LexerSpec};

/// The most nodes of direct code. With more, `auto` uses the tables alone, and `match` uses them for the rest.
const MOST_NODES: usize = 1500;

/// A lexer, ready to emit or to interpret.
#[derive(Debug)]
pub struct LexerPlan {
    /// What each outcome's number means.
    pub outcomes: Outcomes,
    /// The minimal automaton.
    pub automaton: Automaton,
    /// The automaton as the runtime's `Tables` reads it.
    pub tables: Vec<u8>,
    /// How many words the runtime needs to keep failed runs.
    pub run_words: usize,
    /// The direct code, if there is any.
    pub direct: Option<Direct>,
    /// Whether long texts go through the lanes.
    pub lanes: bool,
}

/// Plans a lexer. `None` if that finds an error.
pub fn plan(spec: &LexerSpec, diagnostics: &mut Diagnostics) -> Option<LexerPlan> {
    let known_errors = diagnostics.error_count();
    let mut budget = Budget::millions(spec.budget);
    let outcomes = diagnostics.take(Outcomes::new(spec))?;
    let matched = diagnostics.take(rules::Matched::new(spec, &mut budget))?;
    let checked = lints::check(spec, &outcomes, &matched, &mut budget, diagnostics);
    diagnostics.take(checked.map_err(|cause| rules::too_large(spec, None, cause)))?;
    if diagnostics.error_count() > known_errors {
        return None;
    }
    let automaton = Automaton::new(spec, &outcomes, matched);
    let (tables, run_words) = tables::write(spec, &outcomes, &automaton);
    let direct = match spec.backend {
        Backend::Table => None,
        Backend::Match => Some(Direct::new(&automaton, MOST_NODES)),
        Backend::Auto => Some(Direct::new(&automaton, MOST_NODES)).filter(|direct| direct.complete),
    };
    Some(LexerPlan {
        outcomes,
        automaton,
        tables,
        run_words,
        direct,
        lanes: spec.backend != Backend::Match,
    })
}

#[cfg(feature = "grammar")]
pub mod rivals;
