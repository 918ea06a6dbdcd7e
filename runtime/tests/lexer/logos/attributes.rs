//! The options on the enum and on its variants.

use super::{items, spanned};
use fa::Lexer;

#[test]
fn a_variant_takes_any_number_of_rules() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ", skip r"\t")]
    #[lexer(skip("#[a-z ]*\n", priority = 9))]
    enum Token<'s> {
        #[token("&&")]
        #[token("and")]
        #[regex("/\\\\+")]
        And,
        #[token("x")]
        #[regex("[0-9]+")]
        Value(&'s str),
        #[expect(dead_code)]
        WithoutRules,
    }
    use Token::*;
    let expected = [And, And, And, Value("x"), Value("42")];
    assert_eq!(items::<Token>("&& and\t/\\\\ # so\nx42"), expected.map(Ok));
}

#[test]
fn the_longest_match_wins_and_priority_breaks_ties() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[token("do", priority = 100)]
        Do,
        #[regex("[a-z]+")]
        Word,
        #[regex("[a-c][a-z]")]
        Pair,
        #[regex("(x|yyy)z{2}")]
        Six,
        #[regex("[xy]+zz", priority = 5)]
        Five,
    }
    use Token::*;
    assert_eq!(items::<Token>("do done ab yyyzz xyzz"), [Do, Word, Pair, Six, Five].map(Ok));
}

#[test]
fn an_error_covers_what_was_read_and_at_least_a_character() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("abcd")]
        Word,
        #[token("x")]
        X,
    }
    assert_eq!(spanned::<Token>("abcx"), [(Err(()), 0..3), (Ok(Token::X), 3..4)]);
    assert_eq!(spanned::<Token>("語?ab"), [(Err(()), 0..3), (Err(()), 3..4), (Err(()), 4..6)]);
}

#[test]
fn case_can_be_ignored() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[token("été.", ignore(case))]
        Summer,
        #[regex("0x[a-f]+", |lex| lex.slice().len(), ignore(case))]
        Hex(usize),
    }
    assert_eq!(
        items::<Token>("ÉtÉ. 0XaF étéx")[..3],
        [Ok(Token::Summer), Ok(Token::Hex(4)), Err(())]
    );
}

#[test]
fn subpatterns_nest_and_keep_together() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(subpattern gap = " |,", subpattern digit = "[0-9]")]
    #[lexer(subpattern number = "(?&digit)+|none", skip "(?&gap)+")]
    enum Token {
        #[regex("<(?&number)>")]
        Tag,
        #[regex("(?&digit){2}")]
        Two,
    }
    assert_eq!(items::<Token>("<12>, <none> 34"), [Token::Tag, Token::Tag, Token::Two].map(Ok));
}

#[test]
fn bytes_need_not_be_text() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, skip b"\0", subpattern high = b"[\xF0-\xFF]")]
    enum Token<'s> {
        #[token(b"\xCA\xFE")]
        Magic,
        #[regex(b"(?&high)+")]
        High(&'s [u8]),
        #[regex("[à-é]")]
        Letter,
        #[token(b"ok", ignore(case))]
        Okay,
    }
    use Token::*;
    let expected = [Ok(Magic), Ok(High(b"\xFF\xF0")), Ok(Letter), Err(()), Ok(Okay)];
    assert_eq!(Token::lexer(b"\xCA\xFE\0\xFF\xF0\xC3\xA9\x80Ok").collect::<Vec<_>>(), expected);
}

#[test]
fn byte_strings_that_are_text_suit_a_text_lexer() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = true)]
    enum Token {
        #[token(b"\xC3\xA9")]
        Acute,
        #[regex(b"[a-z]+")]
        Word,
    }
    assert_eq!(items::<Token>("éab"), [Ok(Token::Acute), Ok(Token::Word)]);
}

#[test]
fn allow_greedy_is_accepted() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip("\n.*", allow_greedy = true))]
    enum Token {
        #[regex("#.*", allow_greedy = true)]
        Comment,
    }
    assert_eq!(spanned::<Token>("# a\nb"), [(Ok(Token::Comment), 0..3)]);
}

#[test]
fn the_library_can_have_another_path() {
    mod vendor {
        pub use fa as library;
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(crate = vendor::library)]
    enum Token {
        #[token("a")]
        #[token(" ", vendor::library::skip)]
        A,
    }
    assert_eq!(items::<Token>("a a"), [Ok(Token::A), Ok(Token::A)]);
}

#[test]
fn an_enum_may_have_discriminants_or_no_variants() {
    #[derive(Lexer, Debug, PartialEq)]
    #[repr(u8)]
    enum Token {
        #[token("a")]
        A = 7,
        #[cfg(any())]
        #[token("b")]
        Absent,
        #[token("b")]
        B = 3,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip "a")]
    enum Nothing {}

    assert!(Token::lexer("ab").map(|token| token.unwrap() as u8).eq([7, 3]));
    assert_eq!(spanned::<Nothing>("aba"), [(Err(()), 1..2)]);
}
