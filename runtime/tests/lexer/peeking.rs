//! `peek` from within callbacks.

use fa::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", extras = usize, modes(Code, Text))]
enum Token {
    #[regex("[a-z]+", |lex| { lex.extras += 1; matches!(lex.peek(), Some(Ok(Token::Open))) })]
    Name(bool),
    #[token("<", push = Text)]
    Open,
    #[regex("[^>]+", mode = Text)]
    Body,
    #[token(">", mode = Text, pop)]
    Close,
    #[token("#", |lex| { lex.peek(); fa::Skip })]
    Hash,
    #[eof]
    End,
}
use Token::*;

#[test]
fn no_token_is_lost_and_no_callback_runs_twice_wherever_the_caller_peeks_or_clones() {
    let text = "a b f<x> # g#<y>c";
    let tokens = [Name(false), Name(false), Name(true), Open, Body, Close, Name(true), Open, Body];
    let tokens = tokens.into_iter().chain([Close, Name(false), End]);
    let starts = [0, 2, 4, 5, 6, 7, 11, 13, 14, 15, 16, 17];
    let expected: Vec<_> = tokens.map(Ok).zip(starts).collect();
    for (peeks, clones) in (0..1 << 12).step_by(7).map(|bits| (bits, bits * 5 / 3)) {
        let (mut lexer, mut found) = (Token::lexer(text), Vec::new());
        for index in 0..expected.len() {
            if peeks >> index & 1 == 1 {
                assert_eq!(lexer.peek(), Some(&expected[index].0));
            }
            if clones >> index & 1 == 1 {
                lexer = lexer.clone();
            }
            found.push((lexer.next().unwrap(), lexer.span().start));
        }
        assert_eq!((&found, lexer.next(), lexer.extras), (&expected, None, 5));
    }
}

#[test]
fn a_long_chain_of_peeks_runs_each_callback_once() {
    let text = "a ".repeat(300);
    let mut lexer = Token::lexer(&text);
    assert_eq!((lexer.by_ref().count(), lexer.extras), (301, 300));
}

#[test]
#[should_panic = "too many tokens in a row have a callback that peeks"]
fn a_chain_that_would_overflow_the_stack_gets_a_message() {
    Token::lexer(&"a ".repeat(50_000)).for_each(drop);
}
