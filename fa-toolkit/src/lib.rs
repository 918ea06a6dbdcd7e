//! The classic constructions on automata and grammars, with counterexamples and their working.
//!
//! | Type | Is | Text |
//! |---|---|---|
//! | [`Automaton`] | A DFA, NFA or ε-NFA with named states: closure, decisions, conversions | `.fa`, regex |
//! | [`Dfa`] | A complete table: minimisation; listing, counting and pumping members | |
//! | [`Transducer`], [`Moore`], [`NondeterministicTransducer`] | Machines that write | `.fa` |
//! | [`Pda`] | A pushdown automaton | `.fa` |
//! | [`TuringMachine`] | A Turing machine or a linear bounded automaton | `.fa` |
//! | [`Grammar`] | A grammar of any Chomsky type | `.bnf` |
//!
//! Letters are `char`s. Each type with a text form parses from it and prints as it. Whatever can
//! blow up takes a [`Budget`], and stops with [`Error::OverBudget`] when that is spent.
//!
//! Begin at [`Automaton`] or [`Grammar`]. `fa-compile` re-exports this crate as `fa_compile::toolkit`.
//!
//! ```
//! use fa_toolkit::{Automaton, Budget};
//!
//! let budget = &mut Budget::default();
//! let old = Automaton::from_regex("(0*10*)*0*", budget)?;
//! let new = Automaton::from_regex("(0*10*1)*0*", budget)?;
//! assert_eq!(old.is_equivalent(&new, budget)?.counterexample(), Some("1"));
//! # Ok::<(), fa_toolkit::Error>(())
//! ```

#![forbid(unsafe_code)]

mod char_set;
mod dfa;
mod distance;
mod error;
mod finite;
mod format;
mod grammar;
mod label;
mod names;
mod numbering;
mod pushdown;
mod random;
mod regex;
mod states;
mod transducer;
mod turing;
mod words;

pub use char_set::CharSet;
pub use dfa::{Count, Dfa, NerodeClass, PairTable, Pumping, Refinement};
pub use error::{Error, SyntaxError};
pub use finite::{Automaton, Edge, Run, RunStep, SubsetConstruction, Verdict};
pub use format::{Machine, decode};
pub use grammar::{
    Ambiguity, ChomskyType, CykTable, Derivation, FirstFollow, Grammar, LlTable, Lookahead,
    LrAction, LrState, LrTable, Node, NonterminalId, Rule, Search, Stage, Symbol, Tree,
};
pub use pushdown::{Acceptance, Configuration, Move, Pda, PdaRun, StackId};
pub use regex::{Arden, ArdenStep, Equation, Kleene};
pub use states::StateId;
pub use transducer::{
    Moore, NondeterministicTransducer, OutputEdge, Stuck, Transducer, TransducerEdge, Translated,
};
pub use turing::{
    Direction, Tape, TapeAction, TuringConfiguration, TuringMachine, TuringMove, TuringOutcome,
    TuringRun,
};

// These serve the `fa` command, and change without notice.
#[doc(hidden)]
pub use {format::AnyMachine, regex::textbook, words::is_epsilon};

#[doc(inline)]
pub use fa_automata::budget::{Budget, OverBudget};

use fa_automata::{budget, collections, graph, index, regular, text};
