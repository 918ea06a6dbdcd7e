//! Evaluates integer expressions, each ended by `;`, and folds their values into one.

use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(tables, "/arithmetic_table_driven.rs");
lalrpop_mod!(
    #[allow(warnings)]
    ascent,
    "/arithmetic_recursive_ascent.rs"
);

/// A token of arithmetic.
#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
#[allow(missing_docs, reason = "each variant's attribute shows what it is")]
#[rustfmt::skip]
pub enum Token {
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(";")] Semicolon,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Number(i64),
}

/// By tables, which is lalrpop's default.
pub fn by_tables(text: &str) -> Option<i64> {
    tables::AllParser::new().parse(super::tokens::<Token>(text)).ok()
}

/// By recursive ascent.
pub fn by_ascent(text: &str) -> Option<i64> {
    ascent::AllParser::new().parse(super::tokens::<Token>(text)).ok()
}
