//! A template language with callbacks and two modes, on logos: two enums, and `morph` between them.

use super::{ERROR, fold};
use logos::Logos;

#[derive(Logos)]
#[logos(extras = u64)]
enum Text {
    #[regex(r"[^{\n]+")]
    Plain,
    #[token("\n", |lex| lex.extras += 1)]
    Newline,
    #[token("{{")]
    Open,
}

#[derive(Logos)]
#[logos(extras = u64, skip " +")]
enum Code<'s> {
    #[token("}}")]
    Close,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("for")]
    For,
    #[token("in")]
    In,
    #[token("end")]
    End,
    #[regex("[a-z_][a-z0-9_]*")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u32),
    #[regex(r"[-+*<>.|(),]", |lex| lex.slice().as_bytes()[0])]
    Operator(u8),
}

/// The checksum of the tokens, their values and the count of lines.
pub fn checksum(text: &str) -> u64 {
    let (mut sum, mut outside) = (0, Text::lexer(text));
    while let Some(token) = outside.next() {
        let opens = matches!(token, Ok(Text::Open));
        sum = fold(sum, token.map_or(ERROR, |token| token as u16), outside.span());
        if opens {
            let mut inside = outside.morph::<Code>();
            while let Some(token) = inside.next() {
                let kind = match token {
                    Ok(Code::Close) => 3,
                    Ok(Code::If) => 4,
                    Ok(Code::Else) => 5,
                    Ok(Code::For) => 6,
                    Ok(Code::In) => 7,
                    Ok(Code::End) => 8,
                    Ok(Code::Name(name)) => 9 + name.len() as u16,
                    Ok(Code::Number(number)) => 100 + number as u8 as u16,
                    Ok(Code::Operator(operator)) => 400 + u16::from(operator),
                    Err(()) => ERROR,
                };
                sum = fold(sum, kind, inside.span());
                if kind == 3 {
                    break;
                }
            }
            outside = inside.morph();
        }
    }
    sum ^ outside.extras
}
