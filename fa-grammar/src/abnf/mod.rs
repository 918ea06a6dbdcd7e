//! The reader of ABNF, as RFC 5234 and RFC 7405 define it.

mod error;
mod rules;
mod tokens;

pub use error::{AbnfError, AbnfProblem};
pub use rules::read;
