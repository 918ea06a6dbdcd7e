//! Each scanner finds the class of a character beyond ASCII in its own way.

use fa::Lexer;

macro_rules! kinds {
    ($backend:tt, $text:expr) => {{
        #[derive(Lexer)]
        #[lexer(backend = $backend, skip " ")]
        enum Token {
            #[regex(r"\p{Alphabetic}+")]
            Word,
            #[regex(r"[^\p{Alphabetic} ]")]
            Other,
        }
        Token::lexer($text).map(|token| matches!(token, Ok(Token::Word))).collect::<Vec<_>>()
    }};
}

#[test]
fn every_character_gets_its_class() {
    let letters = regex::Regex::new(r"\p{Alphabetic}").unwrap();
    let all: Vec<_> = ('\u{80}'..'\u{1_1000}').chain('\u{10_FF00}'..=char::MAX).collect();
    let text: String = all.iter().flat_map(|&char| [char, ' ']).collect();
    let expected: Vec<_> = text.split_terminator(' ').map(|it| letters.is_match(it)).collect();
    assert!(kinds!(match, &text) == expected);
    assert!(kinds!(table, &text) == expected);
}
