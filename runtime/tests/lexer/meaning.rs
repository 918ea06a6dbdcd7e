//! The documented meaning of what logos does not have, an example of each.

use crate::logos::{items, spanned};
use fa::{Lexer, Scan};

#[test]
fn at_equal_priority_a_token_beats_a_regex() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[a-z]")]
        Letter,
        #[token("e")]
        E,
    }
    assert_eq!(items::<Token>("ae"), [Ok(Token::Letter), Ok(Token::E)]);
}

#[test]
fn assertions_see_the_text_around_the_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip r"[\r\n -]")]
    enum Token {
        #[regex(r"\Aa", priority = 6)]
        First,
        #[regex(r"a\z", priority = 5)]
        Last,
        #[regex("(?Rm)^a$", priority = 4)]
        Line,
        #[regex(r"(?-u:\b)a(?-u:\b)", priority = 3)]
        Word,
        #[token("a")]
        Letter,
    }
    use Token::*;
    let expected = [First, Line, Word, Letter, Letter, Last];
    assert_eq!(items::<Token>("a\r\na\r\n-a aa a"), expected.map(Ok));
}

#[test]
fn and_and_except_narrow_a_rule() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex("[a-z]+", and = ".{2,3}", except = "no", except = ".*x")]
        #[regex(r"(?s)/\*.*\*/", except = r"(?s)/\*.*\*/.+")]
        Any(&'s str),
    }
    let expected = ["abc", "de", "not", "/* * */", "/**/"].map(Token::Any).map(Ok);
    assert_eq!(items::<Token>("abcde not /* * */ /**/"), expected);
    assert_eq!(spanned::<Token>("no"), [(Err(()), 0..2)]);
}

#[test]
fn a_context_may_overlap_its_rule_and_adds_no_length() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a+", followed_by = "a+b")]
        Lead,
        #[regex("ab|xx")]
        Pair,
        #[token("x", followed_by = "xxx")]
        #[token("y", not_followed_by = "(?s).")]
        Single,
    }
    use Token::*;
    assert_eq!(spanned::<Token>("aaaab"), [(Ok(Lead), 0..3), (Ok(Pair), 3..5)]);
    assert_eq!(items::<Token>("xxxxyy"), [Ok(Pair), Ok(Pair), Err(()), Ok(Single)]);
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " +", extras = usize)]
enum Counted {
    #[regex("[a-z]+", |lex| lex.extras += 1)]
    Word,
    #[eof]
    End,
}

#[test]
fn the_end_is_given_once_and_only_when_it_is_known() {
    assert_eq!(spanned::<Counted>(""), [(Ok(Counted::End), 0..0)]);
    let mut lexer = Counted::lexer("a  ");
    assert_eq!((lexer.nth(1), lexer.span()), (Some(Ok(Counted::End)), 3..3));
    assert_eq!([lexer.next(), lexer.clone().next(), lexer.next()], [None, None, None]);
    assert!(Lexer::<Counted>::new_partial("a ").eq([Ok(Counted::Word)]));
}

#[test]
fn peeking_keeps_the_span_and_runs_a_callback_once() {
    let mut lexer = Counted::lexer("ab cd");
    lexer.next();
    for _ in 0..2 {
        assert_eq!(lexer.peek(), Some(&Ok(Counted::Word)));
        assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..2, "ab", " cd"));
    }
    assert_eq!((lexer.next(), lexer.span(), lexer.extras), (Some(Ok(Counted::Word)), 3..5, 2));
    assert_eq!(lexer.peek(), Some(&Ok(Counted::End)));
    assert_eq!(lexer.next(), Some(Ok(Counted::End)));
    assert_eq!(lexer.peek(), None);
    assert_eq!(lexer.next(), None);
}

#[test]
fn a_peeked_end_is_not_lost_with_the_peeked_token() {
    let peeking = || {
        let mut lexer = Counted::lexer("a  ");
        lexer.next();
        assert_eq!(lexer.peek(), Some(&Ok(Counted::End)));
        lexer
    };
    let mut bumped = peeking();
    bumped.bump(1);
    assert!(bumped.eq([Ok(Counted::End)]));
    assert!(peeking().morph::<Counted>().eq([Ok(Counted::End)]));
}

#[test]
fn a_unit_variant_can_give_another_token_or_none() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("[0-9]+", |lex| lex.slice().parse().ok().map(Self::Byte))]
        Digits,
        Byte(u8),
    }
    assert_eq!(items::<Token>("255"), [Ok(Token::Byte(255))]);
    assert_eq!(items::<Token>("256"), [Err(())]);
}

#[test]
fn a_counted_unicode_class_builds() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex(r"\w{1,40}")]
        Word,
    }
    let expected = [(Ok(Token::Word), 0..120), (Ok(Token::Word), 120..123)];
    assert_eq!(spanned::<Token>(&"語".repeat(41)), expected);
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(utf8 = false, skip " ")]
enum Plain<'s> {
    #[token("=")]
    Is,
    #[regex("[a-z]+")]
    Name(&'s [u8]),
    #[eof]
    End,
}

#[test]
fn a_scan_has_errors_fields_and_the_end() {
    let scan = Plain::scan(b"ab = ?").unwrap();
    assert_eq!(scan.kinds(), [1, 0, Scan::<Plain>::ERROR, 2]);
    assert_eq!(scan.iter().collect::<Vec<_>>(), spanned::<Plain>(b"ab = ?"));
    assert_eq!((scan.len(), scan.get(4)), (4, None));
}

#[test]
#[cfg(all(target_pointer_width = "64", target_os = "linux"))]
fn a_scan_refuses_offsets_that_would_wrap() {
    // The pages are never touched, so they take no memory.
    let error = Plain::scan(&vec![0; 1 << 32]).unwrap_err();
    assert!(error.to_string().contains("at most 4294967295 bytes, not 4294967296"));
}

#[test]
fn subpatterns_are_found_as_the_regex_crate_reads_flags_and_comments() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(subpattern hex = "(?ix) [a-f0-9]+  # hex digits", subpattern digit = "[0-9]")]
    #[lexer(subpattern mark = "(?x: ! )#", subpattern pair = "(?x) (?&digit){2} # not (?&this)")]
    enum Token {
        #[regex("0x(?&hex);")]
        Hex,
        #[regex("(?x) q  # in [0, 9), not (?&this)\n (?&digit)")]
        State,
        #[regex("(?&mark) (?&pair) ")]
        Marked,
        #[regex(r"(?x) < [ ] (?&no) ] \(?&no\)")]
        Class,
    }
    let tokens: Vec<_> = Token::lexer("0xFf;q1!# 12 <?&no)").collect();
    assert_eq!(tokens, [Token::Hex, Token::State, Token::Marked, Token::Class].map(Ok));
}

#[test]
fn a_callback_that_gives_the_slice_is_the_same_as_none() {
    #[derive(fa::Lexer, Debug, PartialEq)]
    #[lexer(modes(First, Second), skip(" ", mode(First, Second)))]
    enum Token<'s> {
        #[regex("[a-z]+", |lex| lex.slice())]
        #[regex("#[a-z]+", |lex| &lex.slice()[1..])]
        Name(&'s str),
        #[regex("[0-9]+", |it| it.slice(), switch = Second)]
        #[regex("[a-z]+", |lex| lex.remainder(), mode = Second)]
        Other(&'s str),
    }
    let tokens: Result<Vec<_>, ()> = Token::lexer("ab #cd 12 e f").collect();
    use Token::{Name, Other};
    assert_eq!(tokens.unwrap(), [Name("ab"), Name("cd"), Other("12"), Other(" f"), Other("")]);
}
