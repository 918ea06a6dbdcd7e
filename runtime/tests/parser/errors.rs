//! Errors as an end user reads them.

use fa::{ParseError, ParseErrorKind, Terminal};
use std::error::Error;
use std::num::ParseIntError;

fa::grammar! {
    #[lexer(skip r"\s+")]
    #[terminals(word as "a word")]
    grammar Items {
        items: Vec<u8> = item % ",";
        item: u8 = number
                 | "<" number "!"? "?"* ">"
                 | "(" number "!"? "?"* ")"
                 | w:word =>? { Err(format!("`{w}` is not a number")) }
                 | "0x" n:regex("#[0-9a-f]+") =>? { Ok(u8::from_str_radix(&n[1..], 16)?) }
                 | "nil" =>? { Ok(0) };
        number: u8 = n:regex("[0-9]+") =>? { n.parse() };
        word: &str = regex("[a-zé]+|\"[^\"]*\"");
    }
}

fn message(text: &str) -> String {
    Items::parse(text).unwrap_err().to_string()
}

#[test]
fn terminals_are_called_by_text_description_rule_or_pattern() {
    assert_eq!(
        message("1,"),
        "expected `(`, `0x`, `<`, `nil`, a word or number, found the end of the input at line 1, column 3"
    );
    assert_eq!(message("0x 1"), "expected /#[0-9a-f]+/, found `1` at line 1, column 4");
}

/// The states after `<1` and `(1` are one, so the parser reduces on the wrong bracket first.
#[test]
fn expected_is_exact_after_reductions_on_a_bad_token() {
    let error = Items::parse("<1)").unwrap_err();
    assert_eq!(error.expected(), ["!", ">", "?"].map(Terminal::Literal));
    assert_eq!(error, Items::check("<1)").unwrap_err());
}

#[test]
fn lines_end_either_way_and_columns_count_characters() {
    let error = Items::check("1,\r\n2,\n\téé 3").unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (3, 5, 13..14));
}

#[test]
fn text_that_is_no_token_is_the_lexer_s_error() {
    let error = Items::parse("1 \u{1B}").unwrap_err();
    assert_eq!(error.kind(), &ParseErrorKind::Lexer(()));
    assert_eq!(error.message().to_string(), "expected `,` or the end of the input, found U+001B");
}

#[test]
fn what_was_found_is_cut_short_and_made_harmless() {
    let text = format!("1 \"\u{1B}\n{}\"", "x".repeat(100));
    assert!(message(&text).contains(&format!("found `\"\\u{{1b}}\\n{}…` at", "x".repeat(37))));
    assert_eq!(Items::parse(&text).unwrap_err().found(), Some(&text[2..]));
}

#[test]
fn an_action_may_fail_with_any_error_or_a_string() {
    assert_eq!(Items::parse("nil, 0x #ff"), Ok(vec![0, 255]));
    assert_eq!(message("1, two"), "`two` is not a number at line 1, column 4");
    for text in ["256", "0x #100"] {
        let ParseErrorKind::Action(error) = Items::parse(text).unwrap_err().into_kind() else {
            panic!()
        };
        assert_eq!(error.downcast_ref::<ParseIntError>(), "256".parse::<u8>().err().as_ref());
    }
}

#[test]
fn the_error_outlives_its_text_and_works_with_the_question_mark() {
    fn read() -> Result<Vec<u8>, Box<dyn Error + Send + Sync>> {
        Ok(Items::parse(&",".repeat(2))?)
    }
    assert!(read().unwrap_err().is::<ParseError>());
}
