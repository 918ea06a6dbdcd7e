//! The first stage: reading and validating what the user wrote. fa-regular reads lexers.

#[cfg(feature = "grammar")]
pub mod grammar;
pub mod recognizer;
#[cfg(feature = "grammar")]
pub mod rule_file;

#[cfg(feature = "grammar")]
pub use fa_grammar::rule_file::abnf;
pub use fa_regular::spec::{Backend, cfg, comma, fields, fragments, lexer, library, pattern};
