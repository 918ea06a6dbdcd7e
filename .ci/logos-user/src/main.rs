//! A user's program that was written for logos.

#![deny(warnings)]

use logos::{Lexer, Logos};

#[derive(Logos, Debug, PartialEq)]
#[logos(skip " +", skip r";[^\n]*?")]
enum Token {
    #[token("let")]
    Let,
    #[regex("[0-9]+", number)]
    Number(u32),
}

fn number(lexer: &mut Lexer<Token>) -> Option<u32> {
    lexer.slice().parse().ok()
}

fn main() {
    assert!(Token::lexer("let 12 ; let 3").eq([Ok(Token::Let), Ok(Token::Number(12))]));
    println!("it works");
}
