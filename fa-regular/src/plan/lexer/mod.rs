//! From a lexer's rules to its automaton, its tables and the graph of its direct code.
//!
//! [`plan`] takes these steps:
//!
//! | Step | Files |
//! |---|---|
//! | Number what each rule comes to | `outcome` |
//! | Follow all rules at once, in one DFA | `rules` |
//! | Find the mistakes that it shows | `lints`, `contexts`, `line_breaks`; `ties` for a contextual grammar |
//! | Choose each state's winner, and minimise | `automaton`; `error_spans` under logos's name |
//! | Make the graph of direct code | `direct`, from `rows`, `keywords` and `graph` |
//! | Make each mode's table for windows | `windows` |
//! | Write the tables as bytes | `tables`, `shared_rows` |

mod automaton;
mod contexts;
mod direct;
mod error_spans;
mod graph;
mod keywords;
mod line_breaks;
mod lints;
mod outcome;
mod perfect_hash;
mod rows;
mod rules;
mod shared_rows;
mod tables;
mod ties;
mod windows;

pub use automaton::{Automaton, Candidate, Label};
pub use direct::{Direct, Habit, Node, NonAscii, Run, Step};
pub use keywords::Keywords;
pub use outcome::{Effect, Outcome, Outcomes};
pub use rules::{Ends, Matched, too_large};
pub use ties::{Tie, ties};

use crate::budget::Budget;
use crate::diagnostic::Diagnostics;
use crate::regular::Unit;
use crate::spec::Backend;
use crate::spec::lexer::{Dialect, LexerSpec};
use windows::Beside;

/// The most nodes of direct code. With more, `auto` uses the tables alone, and `match` uses them for the rest.
const MOST_NODES: usize = 1500;

/// A lexer, ready to emit or to interpret.
pub struct LexerPlan {
    /// What each outcome's number means.
    pub outcomes: Outcomes,
    /// The minimal automaton.
    pub automaton: Automaton,
    /// The automaton as the runtime's `Tables` reads it.
    pub tables: Vec<u8>,
    /// How many words the runtime needs to keep dead ends.
    pub dead_end_words: usize,
    /// The direct code, if there is any.
    pub direct: Option<Direct>,
    /// Whether any mode has a table for windows.
    pub windows: bool,
}

/// Plans a lexer. `None` if that finds an error.
pub fn plan(spec: &LexerSpec, diagnostics: &mut Diagnostics) -> Option<LexerPlan> {
    let known_errors = diagnostics.error_count();
    let mut budget = Budget::millions(spec.budget);
    let outcomes = diagnostics.take(Outcomes::new(spec))?;
    let matched = diagnostics.take(rules::Matched::new(spec, &mut budget))?;
    let checked = lints::check(spec, &outcomes, &matched, &mut budget, diagnostics);
    diagnostics.take(checked.map_err(|cause| rules::too_large(spec, None, cause)))?;
    diagnostics.take(line_breaks::check(spec, &matched));
    if diagnostics.error_count() > known_errors {
        return None;
    }
    let mut automaton = Automaton::new(spec, &outcomes, matched);
    if let (Dialect::Logos, Unit::Char, Some(dead)) = (spec.dialect, spec.unit, automaton.dead) {
        let dfa = error_spans::as_in_logos(automaton.dfa, dead, automaton.modes, &mut budget);
        automaton.dfa =
            diagnostics.take(dfa.map_err(|cause| rules::too_large(spec, None, cause)))?;
    }
    let direct = match spec.backend {
        Backend::Table => None,
        Backend::Match => Some(Direct::new(&automaton, MOST_NODES)),
        Backend::Auto => Some(Direct::new(&automaton, MOST_NODES)).filter(|direct| direct.complete),
    };
    let beside = if direct.is_some() { Beside::DirectCode } else { Beside::Walk };
    let (mut piece_tables, mut windows) = (Vec::new(), false);
    for mode in 0..automaton.modes {
        let table = match spec.backend {
            Backend::Match => None,
            Backend::Auto | Backend::Table => windows::table(&automaton, mode, beside),
        };
        windows |= table.is_some();
        piece_tables.push(table.unwrap_or_default());
    }
    let (tables, dead_end_words) = tables::write(spec, &outcomes, &automaton, &piece_tables);
    Some(LexerPlan { outcomes, automaton, tables, dead_end_words, direct, windows })
}
