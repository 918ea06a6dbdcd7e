//! Regular languages: Thompson's construction, subset construction and minimisation.
//!
//! A *symbol* is a code point, a byte or a token number. A *class* is a set of symbols that no
//! pattern tells apart; automata step on classes. A *pattern* is one of the languages that an
//! automaton follows at once. Nothing here knows of lexers or of Rust syntax.

mod classes;
mod dfa;
mod hopcroft;
mod in_text;
mod look;
mod nfa;
mod product;
mod shortest;
mod subset;
mod symbols;
mod syntax;
mod thompson;

pub use classes::{ClassId, Classes};
pub use dfa::{Dfa, StateId};
pub use hopcroft::{equivalent_states, minimize};
pub use in_text::regex_in_text;
pub use look::{Look, Neighbor, Neighbors};
pub use nfa::{Edge, Input, Nfa, NfaStateId, PatternId, Preference, SetId, TagId};
pub use product::{product, product_in_text};
pub use shortest::{Paths, shortest};
pub use subset::{Determinizer, Matches, Subsets, determinize, language};
pub use symbols::{Symbol, SymbolSet, Unit};
pub use syntax::{Case, RegexFault, parse_regex, to_ast, to_hir};
pub use thompson::{NFA_STATE_COST, Thompson, is_lazy, thompson};
