//! One DFA as code or as tables, for a recognizer or for the fields of a token.

pub mod code;
pub mod constants;
pub mod groups;
pub mod table;

/// The variables and parameters of generated code that makes fields.
pub const LOCALS_WITH_FIELDS: &str =
    "at base class end found input length registers span start state text token value";
