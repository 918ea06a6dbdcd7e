//! Grammars over the tokens of a derived lexer.

use fa::{Lexer, ParseErrorKind, Terminal};

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Stray,
    TooLarge(String),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+", error = Fault)]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token("#")]
    Unused,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().map_err(|_| Fault::TooLarge(lex.slice().into())))]
    Number(u64),
    #[regex("'[a-z]*'", |lex| lex.slice().trim_matches('\'').to_owned())]
    Text(String),
    #[eof]
    End,
}

struct NoDefault(u8);

#[derive(Lexer)]
#[lexer(extras = NoDefault)]
enum Scaled {
    #[regex("[0-9]", |lex| (lex.slice().as_bytes()[0] - b'0') * lex.extras.0)]
    Digit(u8),
}

#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Byte {
    #[regex(b"[\x80-\xFF]")]
    High,
}

fa::grammar! {
    #[tokens(Token)]
    pub grammar Program { item: u64 = Token::Let Token::Name n:Token::Number => { n }; }

    #[tokens(Token<'s>)]
    #[terminals("let" = Token::Let, "=" = Equals, Token::Text as "some text")]
    #[state(count: &mut usize)]
    grammar Bindings {
        all: Vec<(bool, &str, Vec<String>)> = binding* Token::End;
        binding: (bool, &str, Vec<String>) = is_new:"let"? name:Token::Name "=" texts:Token::Text+ => {
            *count += 1;
            (is_new.is_some(), name, texts)
        };
    }

    #[tokens(Scaled)]
    grammar Digits { all: Vec<u8> = Scaled::Digit*; }

    #[tokens(Byte)]
    grammar Bytes { count: usize = all:(Byte::High => {})* => { all.len() }; }
}

#[test]
fn a_terminal_is_a_variant_and_binds_its_field() {
    assert_eq!(Program::parse("let x 42"), Ok(42));
    assert!(Program::matches("let x 42") && !Program::matches("let x 42 #"));
    assert_eq!(Program::tree("let x 42").unwrap().root().children().count(), 3);
    let message = Program::parse("let 42").unwrap_err().to_string();
    assert_eq!(message, "expected Name, found `42` at line 1, column 5");
}

#[test]
fn literals_can_stand_for_variants() {
    let mut count = 0;
    assert_eq!(
        Bindings::parse("let a = 'x' 'y' b = ''", &mut count),
        Ok(vec![(true, "a", vec!["x".into(), "y".into()]), (false, "b", vec![String::new()])])
    );
    assert_eq!(count, 2);
    let error = Bindings::parse("a = 'x' =", &mut count).unwrap_err();
    let names = ["End", "Name", "some text"].map(Terminal::Named);
    assert_eq!(error.expected(), [&[Terminal::Literal("let")], &names[..]].concat());
}

#[test]
fn a_lexer_s_error_comes_through_whole() {
    let text = "let x 99999999999999999999";
    let error = Program::parse(text).unwrap_err();
    assert_eq!(error, Program::check(text).unwrap_err());
    assert_eq!(error, Program::tree(text).unwrap_err());
    assert_eq!((error.span(), error.expected()), (6..26, &[Terminal::Named("Number")][..]));
    assert_eq!(error.into_kind(), ParseErrorKind::Lexer(Fault::TooLarge(text[6..].into())));
}

#[test]
fn an_earlier_syntax_error_wins_over_the_lexer_s() {
    assert_eq!(Program::tree("let let ?").unwrap_err().kind(), &ParseErrorKind::Unexpected);
}

#[test]
fn an_eof_token_that_the_grammar_leaves_out_is_the_end() {
    for error in [Program::parse("let x ").unwrap_err(), Program::check("let x ").unwrap_err()] {
        assert_eq!((error.span(), error.found()), (6..6, None));
    }
}

#[test]
fn the_caller_can_supply_the_tokens() {
    let tokens = Scaled::lexer_with_extras("123", NoDefault(10)).spanned();
    assert_eq!(Digits::parse_from("123", tokens), Ok(vec![10, 20, 30]));
    let tokens =
        Token::lexer("let # x 1").spanned().filter(|(token, _)| token != &Ok(Token::Unused));
    assert_eq!(Program::parse_from("let # x 1", tokens), Ok(1));
}

#[test]
fn spans_that_miss_the_text_cause_no_panic() {
    let error =
        Program::parse_from("é", [(Ok(Token::Let), 7..9), (Ok(Token::Let), 1..40)]).unwrap_err();
    assert_eq!((error.span(), error.line()), (1..40, 1));
}

#[test]
fn a_lexer_of_bytes_reads_the_text_s_bytes() {
    assert_eq!(Bytes::parse("é€"), Ok(5));
}

#[derive(fa::Lexer)]
enum HandWritten {
    Number(u32),
    Plus,
}

fa::grammar! {
    #[tokens(HandWritten)]
    grammar FromHandWritten { sum: u32 = a:HandWritten::Number HandWritten::Plus b:HandWritten::Number => { a + b }; }
}

#[test]
fn an_enum_without_rules_takes_the_tokens_of_a_hand_written_lexer() {
    let tokens = [HandWritten::Number(1), HandWritten::Plus, HandWritten::Number(2)];
    let spanned = tokens.into_iter().zip(0..).map(|(token, at)| (Ok(token), at..at + 1));
    assert_eq!(FromHandWritten::parse_from("1+2", spanned), Ok(3));
}

#[derive(fa::Lexer)]
#[lexer(utf8 = false, skip " +")]
enum Binary<'s> {
    #[regex(b"\"[^\"]*\"")]
    Quoted(&'s [u8]),
    #[token("=")]
    Equals,
}

fa::grammar! {
    #[tokens(Binary)]
    #[terminals("=" = Binary::Equals)]
    grammar Latin { pair: (&[u8], &str) = key:Binary::Quoted sign:"=" Binary::Quoted; }
}

#[test]
fn a_grammar_over_a_lexer_of_bytes_takes_bytes_and_text() {
    let bytes = b"\"\xE9\" = \"\"";
    assert_eq!(Latin::parse(bytes), Ok((&bytes[..3], "=")));
    assert!(Latin::matches(&bytes.to_vec()) && Latin::matches("\"é\" = \"\""));
    let error = Latin::check(b"\"\xE9\" \"\xE9\"").unwrap_err();
    assert_eq!((error.span(), error.found()), (4..7, Some("\"\u{FFFD}\"")));
    let (tree, errors) = Latin::tree_recovering(&bytes[..5]);
    let leaves: Vec<_> = tree.root().leaves().collect();
    assert_eq!((leaves[0].bytes(), leaves[1].text(), errors.len()), (&bytes[..3], "=", 1));
    assert_eq!(tree.pieces().map(|piece| piece.span().len()).sum::<usize>(), 5);
}

#[test]
fn a_grammar_over_a_lexer_of_bytes_takes_whatever_derefs_to_its_input() {
    let text = std::cell::RefCell::new(std::rc::Rc::new(String::from(r#""a" = "b""#)));
    assert!(Latin::matches(&text.borrow()));
    assert_eq!(Latin::parse(&text.borrow()), Ok((&b"\"a\""[..], "=")));
}

#[test]
fn the_argument_of_a_grammar_over_a_lexer_of_text_is_coerced_to_a_str() {
    let text = std::borrow::Cow::from(String::new());
    assert!(!FromHandWritten::matches(&text) && !FromHandWritten::matches(text.as_ref()));
    assert_eq!([""].map(FromHandWritten::matches), [false]);
}
