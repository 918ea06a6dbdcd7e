//! A user's program with a lexer, a recognizer, a grammar and a build script.

use LIBRARY::Lexer;

include!(concat!(env!("OUT_DIR"), "/spec.rs"));

#[derive(Lexer, Debug, PartialEq)]
#[lexer(crate = LIBRARY)]
#[lexer(skip " ")]
enum Token<'s> {
    #[token("let")]
    Let,
    #[regex("[a-z]+")]
    Name(&'s str),
}

LIBRARY::recognizer! {
    #![crate = LIBRARY]
    Slug = "[a-z]+(-[a-z]+)*";
}

LIBRARY::grammar! {
    #![crate = LIBRARY]
    #[lexer(skip " ")]
    #[left("+")]
    grammar Sum {
        sum: u32 = a:sum "+" b:sum => { a + b } | n:regex("[0-9]+") =>? { n.parse() };
    }
}

fn main() {
    assert!(Token::lexer("let x").eq([Ok(Token::Let), Ok(Token::Name("x"))]));
    assert!(Slug::matches("a-b") && !Slug::matches("a-"));
    assert_eq!(Sum::parse("1 + 20").ok(), Some(21));
    assert!(Bit::lexer("10").eq([Ok(Bit::One), Ok(Bit::Zero)]));
    println!("all four work");
}
