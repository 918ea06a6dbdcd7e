//! Grammars over characters, with and without actions.

use fa::{ParseErrorKind, Terminal};

fa::grammar! {
    grammar Brackets { s = "(" s ")" s | ; }

    #[left("+", "-")] #[left("*")] #[right("^")]
    grammar Sum {
        expr: i64 = a:expr "+" b:expr => { a + b }
                  | a:expr "-" b:expr => { a - b }
                  | a:expr "*" b:expr => { a * b }
                  | a:expr "^" b:expr =>? { Ok(a.pow(b.try_into()?)) }
                  | "(" expr ")"
                  | n:regex("[0-9]+") =>? { n.parse() };
    }

    grammar Settings {
        all: Vec<(&str, Option<&str>)> = setting %%? ";";
        setting: (&str, Option<&str>) = regex(r"\p{L}+") (":=" value)?;
        value: &str = token("null", ignore(case)) | 'λ' | regex("[0-9]*");
    }

    grammar Digits {
        all: Vec<Option<u8>> = (v:digit ";")*;
        digit: Option<u8> = d:regex("[0-9]") => { d.parse().ok() } | "!" error => { None };
    }

    #[engine(glr)]
    grammar Palindrome {
        p: usize = "a" n:p "a" => { n + 2 } | "b" n:p "b" => { n + 2 } | => { 0 };
    }
}

#[test]
fn a_grammar_without_actions_recognises() {
    assert!(Brackets::matches("(()())()"));
    assert!(Brackets::matches(""));
    let error = Brackets::check("(()").unwrap_err();
    assert_eq!((error.span(), error.found()), (3..3, None));
    assert_eq!(error.expected(), [Terminal::Characters('('..=')')]);
    assert_eq!(
        error.to_string(),
        "expected `(` or `)`, found the end of the input at line 1, column 4"
    );
    assert!(Brackets::tree("()").is_ok());
}

#[test]
fn actions_follow_precedence() {
    assert_eq!(Sum::parse("10-2-3*2^1^5"), Ok(2));
    assert_eq!(Sum::parse("(1+2)*30"), Ok(90));
    assert_eq!(Sum::parse("1+ 2").unwrap_err(), Sum::check("1+ 2").unwrap_err());
}

#[test]
fn a_failed_action_has_the_span_of_its_alternative() {
    let error = Sum::parse("7+2^(0-1)+1").unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Action(_)));
    assert_eq!((error.span(), error.found()), (2..9, Some("2^(0-1)")));
}

#[test]
fn literals_and_regexes_give_their_text() {
    assert_eq!(
        Settings::parse("größe:=12;a;b:=NuLL;c:=;d:=λ;").unwrap(),
        [
            ("größe", Some("12")),
            ("a", None),
            ("b", Some("NuLL")),
            ("c", Some("")),
            ("d", Some("λ"))
        ]
    );
    assert_eq!(Settings::parse(""), Ok(vec![]));
}

#[test]
fn a_long_regex_match_is_not_nesting() {
    let name = "x".repeat(100_000);
    assert_eq!(Settings::parse(&name), Ok(vec![(&name[..], None)]));
}

#[test]
fn recovery_works_over_characters() {
    let (digits, errors) = Digits::parse_recovering("1;!é 4;3;");
    assert_eq!(digits, Some(vec![Some(1), None, Some(3)]));
    assert_eq!((errors.len(), errors[0].span()), (1, 3..5));
}

#[test]
fn glr_runs_actions_on_a_grammar_that_is_not_lr() {
    assert_eq!(Palindrome::parse("abbaabba"), Ok(8));
    assert_eq!(Palindrome::parse("abab").unwrap_err().offset(), 4);
}
