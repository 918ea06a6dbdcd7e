//! fa-regular's first stage, and that of grammars: reading and validating what the user wrote.

mod files;
#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(feature = "grammar")]
pub mod rule_file;

#[cfg(feature = "grammar")]
pub use fa_grammar::rule_file::abnf;
pub use fa_regular::spec::*;
pub use files::Files;
