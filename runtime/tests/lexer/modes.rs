//! Modes, from rules and from code. `examples/no-std-lexer` tests the stack's depth without `alloc`.

use crate::logos::{items, spanned};
use fa::{Lexer, ModeError};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Code, Comment, Raw), skip " ")]
#[lexer(skip("/\\*", mode(Code, Comment), push = Comment), skip("\\*/", mode(Code, Comment), pop))]
#[lexer(skip("(?s).", mode = Comment))]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("(", |lex| lex.mode_depth(), push = Code)]
    Open(usize),
    #[token(")", pop)]
    Close,
    #[token("`", |lex| lex.switch_mode(TokenMode::Raw))]
    #[token("`", mode = Raw, switch = Code)]
    Tick,
    #[regex("[^`]+", mode = Raw)]
    Raw,
}
use Token::*;

#[test]
fn skips_and_callbacks_change_the_mode() {
    assert_eq!(
        items::<Token>("a /* b /* ` */ c */ `d /*` e"),
        [Word, Tick, Raw, Tick, Word].map(Ok)
    );
}

#[test]
fn a_callback_runs_after_its_rules_change() {
    assert_eq!(items::<Token>("(()("), [Open(1), Open(2), Close, Open(2)].map(Ok));
}

#[test]
fn a_pop_with_nothing_to_pop_is_an_error_token() {
    assert_eq!(spanned::<Token>(")*/a"), [(Err(()), 0..1), (Err(()), 1..3), (Ok(Word), 3..4)]);
}

#[test]
fn the_stack_is_as_deep_as_it_needs() {
    let text = "(".repeat(5000) + &")".repeat(5001);
    let tokens = items::<Token>(&text);
    assert_eq!(tokens[4999], Ok(Open(5000)));
    assert_eq!(tokens.iter().position(Result::is_err), Some(10_000));
}

#[test]
fn code_outside_can_change_the_mode() {
    let mut lexer = Token::lexer("a b`c");
    assert_eq!((lexer.mode(), lexer.pop_mode()), (TokenMode::Code, Err(ModeError::NothingToPop)));
    lexer.push_mode(TokenMode::Raw).unwrap();
    assert_eq!((lexer.clone().next(), lexer.next()), (Some(Ok(Raw)), Some(Ok(Raw))));
    assert_eq!((lexer.mode(), lexer.mode_depth()), (TokenMode::Raw, 1));
    assert_eq!(lexer.clone().morph::<Token>().mode(), TokenMode::Code);
    lexer.pop_mode().unwrap();
    assert!(lexer.eq([Tick, Raw].map(Ok)));
}

#[test]
fn peeking_changes_the_mode_once() {
    let mut lexer = Token::lexer("((");
    assert_eq!(lexer.peek(), Some(&Ok(Open(1))));
    assert!(lexer.eq([Open(1), Open(2)].map(Ok)));
}
