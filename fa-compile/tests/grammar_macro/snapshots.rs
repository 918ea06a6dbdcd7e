//! The generated code, with the bytes of its tables left out.

use regex::Regex;

fn code(grammars: &str) -> String {
    let code = crate::generate(grammars).code.expect("the grammar has no error");
    assert_eq!(
        crate::generate(grammars).code.as_ref(),
        Some(&code),
        "each run gives the same bytes"
    );
    assert!(!code.contains("unsafe"));
    Regex::new(r#"\bb"(?s:[^"\\]|\\.)*""#).unwrap().replace_all(&code, "b\"…\"").into_owned()
}

#[test]
fn a_recognizer_over_characters() {
    insta::assert_snapshot!(code(r#"pub grammar Brackets { s = "(" s ")" s | ; }"#));
}

#[test]
fn a_parser_over_characters() {
    insta::assert_snapshot!(code(
        r#"#[left("+")]
        pub grammar Sum {
            sum: u32 = a:sum "+" b:sum => { a + b } | "(" sum ")" | n:regex("[0-9]+") =>? { n.parse() };
        }"#
    ));
}

#[test]
fn a_recovering_parser_over_tokens() {
    insta::assert_snapshot!(code(
        r#"#![crate = renamed]
        #[tokens(Token)] #[terminals("," = Token::Comma, ";" = Token::Semicolon)] #[state(log: &mut Log)]
        pub grammar Lines {
            lines: Vec<Option<Vec<&str>>> = line*;
            line: Option<Vec<&str>> = names:Token::Name % "," ";" => { Some(names) }
                                    | error@span ";" => { log.skipped(span); None };
        }"#
    ));
}
