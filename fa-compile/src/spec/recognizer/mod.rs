//! Reading `recognizer!`: its notation, its names, and the automata that they stand for.

mod evaluate;
mod files;
mod groups;
mod names;
mod options;
mod problem;
mod reader;
#[cfg(feature = "grammar")]
mod rule_groups;
mod syntax;
mod term;
pub mod twins;

pub use evaluate::{Automaton, as_set};
pub use files::{FileRule, Files};
pub use reader::{named_groups, read};

use super::Backend;
use super::fields::Fields;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use crate::regular::Unit;
use crate::tagged::TaggedDfa;
use proc_macro2::TokenStream;
use syn::{Attribute, FieldsNamed, Generics, Ident, Path, Visibility};

/// The recognizers of one `recognizer!`.
pub struct BlockSpec {
    /// The path of the runtime library, if it is not `::fa`.
    pub library: Option<Path>,
    /// The recognizers, in order.
    pub recognizers: Vec<RecognizerSpec>,
}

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

/// The names that a block defines, without building anything.
pub fn names(tokens: TokenStream) -> Vec<Ident> {
    let block = syntax::parse(tokens, &mut Diagnostics::default());
    block.definitions.iter().map_vec(|definition| definition.name.clone())
}
