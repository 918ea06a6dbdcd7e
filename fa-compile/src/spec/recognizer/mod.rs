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

pub use evaluate::as_set;
pub use fa_regular::spec::recognizer::*;
pub use files::{FileRule, Files};
pub use reader::{named_groups, read};

use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use proc_macro2::TokenStream;
use syn::{Ident, Path};

/// The recognizers of one `recognizer!`.
pub struct BlockSpec {
    /// The path of the runtime library, if it is not `::fa`.
    pub library: Option<Path>,
    /// The recognizers, in order.
    pub recognizers: Vec<RecognizerSpec>,
}

/// The names that a block defines, without building anything.
pub fn names(tokens: TokenStream) -> Vec<Ident> {
    let block = syntax::parse(tokens, &mut Diagnostics::default());
    block.definitions.iter().map_vec(|definition| definition.name.clone())
}
