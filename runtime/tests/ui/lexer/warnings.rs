// The warnings are uses of a deprecated item, so this makes them errors.
#![deny(deprecated)]

use fa::Lexer;

#[derive(Lexer)]
#[lexer(modes(Code, Text, Forgotten))]
enum Token {
    #[regex("[a-z]+", priority = 9)]
    Name,
    #[token("if")]
    If,
    #[regex("[0-9]+", and = "[a-z]+")]
    #[regex("1^2")]
    Nothing,
    #[token("\"", push = Text)]
    Quote,
}

#[derive(Lexer)]
#[lexer(modes(Code, ByCode, ByClosure))]
enum Silenced {
    #[regex("[a-z]+", |lex| lex.switch_mode(SilencedMode::ByClosure), priority = 9)]
    #[token("if", allow(never_wins))]
    #[regex("1^2", allow(matches_nothing))]
    #[token("x", mode = ByCode, allow(never_entered))]
    Any,
}

#[derive(Lexer)]
#[lexer(skip r";[^\n]*?", skip r"#[^\n]*?\n?")]
enum Lazy {
    #[regex("0[a-z]*?[a-z]")]
    #[regex("1(a|b{2,5}?)")]
    Short,
    #[regex("<.*?>")]
    #[regex("(?m)%.*?$")]
    #[regex("(2+?)+")]
    #[regex("3+?", allow(never_repeats))]
    Meant,
}

fn main() {}
