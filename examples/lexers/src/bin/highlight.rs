//! Colours the Rust on standard input for a terminal: `highlight < src/main.rs`.

use fa_example_lexers::rust::Token;
use std::process::ExitCode;

/// The terminal's code for a token's colour.
fn colour(token: Result<Token, ()>) -> Option<u8> {
    match token {
        Ok(Token::Comment) => Some(90),
        Ok(Token::Keyword) => Some(35),
        Ok(Token::Lifetime) => Some(33),
        Ok(Token::Number) => Some(36),
        Ok(Token::String | Token::Character) => Some(32),
        Ok(Token::Name | Token::Punctuation) => None,
        Err(()) => Some(41),
    }
}

fn highlight(source: &str) -> String {
    let mut tokens = Token::lexer(source).spanned();
    let (mut output, mut copied) = (String::new(), 0);
    while let Some((token, mut span)) = tokens.next() {
        // The pieces of a block comment are coloured as one.
        while tokens.mode_depth() > 0
            && let Some((_, piece)) = tokens.next()
        {
            span.end = piece.end;
        }
        if let Some(colour) = colour(token) {
            output += &source[copied..span.start];
            copied = span.end;
            output += &format!("\x1B[{colour}m{}\x1B[0m", &source[span]);
        }
    }
    output + &source[copied..]
}

fn main() -> ExitCode {
    fa_example_lexers::filter(|source| Ok(highlight(source)))
}
