//! What goes wrong in logos 0.16.2.

use crate::logos::{items, spanned};
use fa::Lexer;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[test]
fn a_lazy_quantifier_is_lazy() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("<.*?>")]
        #[token("x")]
        Any(&'s str),
    }
    assert_eq!(items::<Token>("<a>x<b>"), ["<a>", "x", "<b>"].map(Token::Any).map(Ok));
}

#[test]
fn a_closure_keeps_what_follows_its_brackets() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a+", |lex| (lex.slice().len() * 2) + 100)]
        #[regex("b+", |lex| [1, 2][lex.slice().len()] + 100)]
        Sum(usize),
    }
    assert_eq!(items::<Token>("aab"), [Ok(Token::Sum(104)), Ok(Token::Sum(102))]);
}

#[test]
fn a_skip_can_ignore_case() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip("rem", ignore(case)))]
    enum Token {
        #[token(";")]
        End,
    }
    assert_eq!(spanned::<Token>("remREM;"), [(Ok(Token::End), 6..7)]);
}

#[test]
fn options_follow_brackets_and_types_hold_commas() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = HashMap<u8, u8>, skip " ")]
    enum Token {
        #[regex("a", ignore(case), priority = 3)]
        A,
        #[regex("[A-Z]", |lex| { lex.extras.insert(1, 2); })]
        Capital,
    }
    let mut lexer = Token::lexer("A B");
    assert!(lexer.by_ref().eq([Ok(Token::A), Ok(Token::Capital)]));
    assert_eq!(lexer.extras, HashMap::from([(1, 2)]));
}

#[test]
fn a_partial_lexer_does_not_take_its_end_for_the_inputs() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a$")]
        Last,
    }
    assert_eq!(Lexer::<Token>::new_partial("a").next(), None);
    assert_eq!(items::<Token>("a"), [Ok(Token::Last)]);
}

#[test]
fn a_bump_that_panics_changes_nothing() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex(".")]
        Any,
    }
    let mut lexer = Token::lexer("aé");
    lexer.next();
    for count in [1, 3, usize::MAX] {
        assert!(catch_unwind(AssertUnwindSafe(|| lexer.bump(count))).is_err());
        assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..1, "a", "é"));
    }
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Any)), 1..3));
}
