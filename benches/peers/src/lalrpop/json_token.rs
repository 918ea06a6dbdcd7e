//! The lexer of JSON, in a file of its own so that the build-time benchmark can take it too.

use logos::Logos;

/// A token of JSON.
#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
#[allow(missing_docs, reason = "each variant's attribute shows what it is")]
#[rustfmt::skip]
pub enum Token {
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String,
}
