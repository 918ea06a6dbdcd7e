//! The tokens of JSON.

/// Defines an enum of these tokens for a lexer generator: its derive, its attribute, and the head of the enum.
#[macro_export]
macro_rules! json_tokens {
    ($derive:path, $options:ident, $($head:tt)*) => {
        #[derive($derive, Clone, Copy)]
        #[$options(skip(r"[ \t\r\n]+"))]
        $($head)* {
            #[token("{")] LBrace,
            #[token("}")] RBrace,
            #[token("[")] LBracket,
            #[token("]")] RBracket,
            #[token(":")] Colon,
            #[token(",")] Comma,
            #[token("true")] KwTrue,
            #[token("false")] KwFalse,
            #[token("null")] KwNull,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String,
        }
    };
}
