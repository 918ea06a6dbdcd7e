//! Counts the values in a JSON text.

use super::json_token::Token;
use lalrpop_util::lalrpop_mod;

lalrpop_mod!(tables, "/json_table_driven.rs");
lalrpop_mod!(
    #[allow(warnings)]
    ascent,
    "/json_recursive_ascent.rs"
);

/// By tables, which is lalrpop's default.
pub fn by_tables(text: &str) -> Option<u64> {
    tables::ValueParser::new().parse(super::tokens::<Token>(text)).ok()
}

/// By recursive ascent.
pub fn by_ascent(text: &str) -> Option<u64> {
    ascent::ValueParser::new().parse(super::tokens::<Token>(text)).ok()
}
