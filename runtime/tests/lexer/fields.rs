//! Variants with named fields. The comparisons with the regex crate are in batches/recognizer.

use fa::{Lexer, Span};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " ", error(String, |lex| format!("bad `{}`", lex.slice())))]
enum Token<'s> {
    #[regex(r"(?<value>[0-9]+)(?<unit>px|em)?")]
    Length { value: u8, unit: Option<&'s str> },
    #[regex(r#""(?<body>[^"]*)""#)]
    Text { body: &'s str },
    #[regex(r"(?<name>[a-zé]+)=(?<place>[a-z]*)")]
    #[regex(r"\$(?<name>[a-z]+)")]
    Setting { name: String, place: Option<Span> },
    #[regex(r"(?<sign>[+-])?#", except = "#")]
    Signed { sign: char },
}

const TEXT: &str = r#"12px 7 "a b" é=xy $z 256em -#"#;

fn expected() -> Vec<(Result<Token<'static>, String>, Span)> {
    vec![
        (Ok(Token::Length { value: 12, unit: Some("px") }), 0..4),
        (Ok(Token::Length { value: 7, unit: None }), 5..6),
        (Ok(Token::Text { body: "a b" }), 7..12),
        (Ok(Token::Setting { name: "é".into(), place: Some(16..18) }), 13..18),
        (Ok(Token::Setting { name: "z".into(), place: None }), 19..21),
        (Err("bad `256em`".into()), 22..27),
        (Ok(Token::Signed { sign: '-' }), 28..30),
    ]
}

#[test]
fn fields_take_their_groups_and_a_refused_text_is_an_error_token() {
    assert_eq!(Token::lexer(TEXT).spanned().collect::<Vec<_>>(), expected());
}

#[cfg(feature = "alloc")]
#[test]
fn in_a_stream_a_span_field_counts_from_the_start_of_the_input() {
    let (mut stream, mut found) = (fa::Stream::<Token>::new(), Vec::new());
    for byte in TEXT.bytes() {
        found.extend(stream.push([byte]).map(|item| format!("{:?}", item.unwrap())));
    }
    found.extend(stream.finish().map(|item| format!("{:?}", item.unwrap())));
    assert_eq!(found, expected().iter().map(|item| format!("{item:?}")).collect::<Vec<_>>());
}

#[cfg(feature = "derive")]
#[test]
fn a_grammar_takes_such_tokens_as_terminals() {
    fa::grammar! {
        #[tokens(Token)]
        grammar Sheet { sheet = Token::Setting Token::Length+; }
    }
    assert!(Sheet::matches("a=b 1px 2") && !Sheet::matches("a=b 300"));
}

#[test]
fn bytes_and_type_parameters_work_as_in_other_variants() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, type N = u16)]
    enum Packet<'s, N> {
        #[regex(b"(?<port>[0-9]+):(?<body>[\x80-\xFF]*)")]
        Data { port: N, body: &'s [u8] },
    }
    assert!(Packet::lexer(b"80:\xFF\xFE").eq([Ok(Packet::Data { port: 80, body: b"\xFF\xFE" })]));
}
