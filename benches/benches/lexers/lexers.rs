//! fa's side: each token set on each back end.

use fa_peers::token_sets::{ERROR, fold};

macro_rules! on_each_back_end {
    ($($set:ident: $tokens:ident,)*) => {$(
        #[allow(dead_code, reason = "not every set is lexed in parts")]
        pub mod $set {
            on_each_back_end!(@one $tokens, auto, auto);
            on_each_back_end!(@one $tokens, direct, match);
            on_each_back_end!(@one $tokens, table, table);
        }
    )*};
    (@one $tokens:ident, $module:ident, $backend:tt) => {
        pub mod $module {
            fa_peers::$tokens!(fa::Lexer, lexer, #[lexer(backend = $backend)] pub enum Token);
            fa_peers::checksums!(Token);
        }
    };
}

on_each_back_end! {
    c: c_tokens,
    json: json_tokens,
    log: log_tokens,
    rust: rust_tokens,
    sql: sql_tokens,
}

/// The template language of `fa_peers::token_sets::template`, with modes.
macro_rules! template {
    ($($module:ident: $backend:tt),*) => {$(
        pub mod $module {
            use super::{ERROR, fold};

            #[derive(fa::Lexer)]
            #[lexer(backend = $backend, extras = u64, modes(Text, Code), skip(" +", mode = Code))]
            pub enum Token<'s> {
                #[regex(r"[^{\n]+")] Plain,
                #[token("\n", |lex| lex.extras += 1)] Newline,
                #[token("{{", push = Code)] Open,
                #[token("}}", mode = Code, pop)] Close,
                #[token("if", mode = Code)] If,
                #[token("else", mode = Code)] Else,
                #[token("for", mode = Code)] For,
                #[token("in", mode = Code)] In,
                #[token("end", mode = Code)] End,
                #[regex("[a-z_][a-z0-9_]*", mode = Code)] Name(&'s str),
                #[regex("[0-9]+", |lex| lex.slice().parse().ok(), mode = Code)] Number(u32),
                #[regex(r"[-+*<>.|(),]", |lex| lex.slice().as_bytes()[0], mode = Code)] Operator(u8),
            }

            pub fn whole(text: &str) -> u64 {
                let (mut sum, mut lexer) = (0, Token::lexer(text));
                while let Some(token) = lexer.next() {
                    let kind = match token {
                        Ok(Token::Plain) => 0,
                        Ok(Token::Newline) => 1,
                        Ok(Token::Open) => 2,
                        Ok(Token::Close) => 3,
                        Ok(Token::If) => 4,
                        Ok(Token::Else) => 5,
                        Ok(Token::For) => 6,
                        Ok(Token::In) => 7,
                        Ok(Token::End) => 8,
                        Ok(Token::Name(name)) => 9 + name.len() as u16,
                        Ok(Token::Number(number)) => 100 + number as u8 as u16,
                        Ok(Token::Operator(operator)) => 400 + u16::from(operator),
                        Err(()) => ERROR,
                    };
                    sum = fold(sum, kind, lexer.span());
                }
                sum ^ lexer.extras
            }
        }
    )*};
}

pub mod template {
    use super::{ERROR, fold};
    template!(auto: auto, direct: match, table: table);
}
