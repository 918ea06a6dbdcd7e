//! Lifetimes and type parameters.

use super::items;
use fa::Lexer;
use std::borrow::Cow;

#[test]
fn the_one_lifetime_is_the_inputs_whatever_its_name() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'text> {
        #[regex("[a-z]+")]
        Word(&'text str),
        #[regex("[A-Z]+", |lex| Cow::Borrowed(lex.slice()))]
        Loud(Cow<'text, str>),
    }
    assert_eq!(items::<Token>("abC"), [Ok(Token::Word("ab")), Ok(Token::Loud("C".into()))]);
}

#[test]
fn type_parameters_are_given_types() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type S = &str, type N = u64)]
    enum Token<S, N: Copy> {
        #[regex("[a-z]+")]
        Word(S),
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Number(N),
    }
    assert!(Token::lexer("ab12").eq([Ok(Token::Word("ab")), Ok(Token::Number(12))]));
}

#[test]
fn any_lifetime_in_a_given_type_is_the_inputs() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type A = &'static str, type B = &'undeclared str)]
    enum Token<A, B> {
        #[token("a")]
        First(A),
        #[token("b")]
        Second(B),
    }
    assert!(Token::lexer(&String::from("ab")).eq([Ok(Token::First("a")), Ok(Token::Second("b"))]));
}

#[test]
fn extras_and_errors_can_borrow_from_the_input() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = Vec<&'s str>, error(&'s str, |lex| lex.slice()))]
    enum Token {
        #[regex("[a-z]", |lex| lex.extras.push(lex.slice()))]
        Letter,
    }
    let mut lexer = Token::lexer("a?b");
    assert!(lexer.by_ref().eq([Ok(Token::Letter), Err("?"), Ok(Token::Letter)]));
    assert_eq!(lexer.extras, ["a", "b"]);
}

#[test]
fn one_of_several_lifetimes_is_named_as_the_inputs() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = 'input, extras = &'names [String])]
    enum Token<'names, 'input> {
        #[regex("[a-z]+")]
        Word(&'input str),
        #[token("0", |lex| lex.extras[0].as_str())]
        Name(&'names str),
    }
    let names = ["zero".to_owned()];
    let tokens = Token::lexer_with_extras("a0", &names);
    assert!(tokens.eq([Ok(Token::Word("a")), Ok(Token::Name("zero"))]));
}

#[test]
fn with_no_lifetime_of_the_input_tokens_outlive_it() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none, extras = &'a str)]
    enum Token<'a> {
        #[token("$", |lex| lex.extras)]
        Value(&'a str),
    }
    let token = Token::lexer_with_extras(&String::from("$"), "kept").next();
    assert_eq!(token, Some(Ok(Token::Value("kept"))));
}
