//! The tokens of JSON.

use fa::Lexer;

/// A token of JSON.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"[ \t\r\n]+")]
#[expect(missing_docs, reason = "each rule says what its variant is")]
pub enum Token {
    #[regex(r"[\[{]")]
    Open,
    #[regex(r"[\]}]")]
    Close,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[regex("true|false|null")]
    Literal,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}
