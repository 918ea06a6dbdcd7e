//! A recognizer that has been read. The reader is in fa-compile, since `recognizer!` can name grammars.

use super::fields::Fields;
use crate::budget::{Budget, OverBudget};
use crate::regular::{Dfa, Neighbors, Preference, Unit, determinize, minimize, thompson};
use crate::tagged::TaggedDfa;
use regex_syntax::hir::Hir;
use syn::{Attribute, FieldsNamed, Generics, Ident, Visibility};

/// One recognizer.
pub struct RecognizerSpec {
    /// Rust's attributes on it, doc comments among them.
    pub attributes: Vec<Attribute>,
    /// Its visibility.
    pub visibility: Visibility,
    /// Its name.
    pub name: Ident,
    /// Whether it reads text or bytes.
    pub unit: Unit,
    /// The back end asked for.
    pub backend: Backend,
    /// Whether another item of the block names it.
    pub is_part: bool,
    /// The automaton of its whole strings. After an error it is that of the empty language.
    pub whole: Automaton,
    /// With `#[search]`, the automaton whose longest match from a position is the one to report.
    pub searched: Option<Automaton>,
    /// Its fields, if it is no unit struct.
    pub record: Option<Record>,
}

/// The struct of a recognizer with fields.
#[derive(Clone)]
pub struct Record {
    /// Its parameters. Its lifetime, if it has one, is the input's.
    pub generics: Generics,
    /// Its fields as written, with their braces.
    pub body: FieldsNamed,
    /// The same, with their groups.
    pub fields: Fields,
    /// The automaton that finds those, unless there is an error.
    pub automaton: Option<TaggedDfa>,
}

/// How a DFA becomes code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// Whichever of the two suits the DFA.
    Auto,
    /// Its states become branches.
    Match,
    /// Its transitions become a table.
    Table,
}

/// A minimal DFA whose states say before which neighbors they accept: all or none, without anchors.
pub type Automaton = Dfa<Neighbors>;

/// The automaton of a regex's matches in text.
pub fn regex_in_text(
    hir: &Hir,
    unit: Unit,
    preference: Preference,
    budget: &mut Budget,
) -> Result<Automaton, OverBudget> {
    let nfa = thompson(hir, unit, preference, budget)?;
    let dfa = determinize(&nfa, budget)?
        .map(|matches| Neighbors::those(|next| matches.before(next).next().is_some()));
    Ok(minimize(&dfa).merge_classes())
}
