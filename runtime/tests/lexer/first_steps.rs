//! One small lexer through each way of running it.

use fa::{Lexer, Stream};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+", modes(Code, Text))]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("match")]
    Match,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'s str),
    #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
    Float,
    #[regex("[0-9]+")]
    Integer,
    #[token("..")]
    Range,
    #[token("\"", push = Text)]
    #[token("\"", mode = Text, pop)]
    Quote,
    #[regex("[^\"]+", mode = Text)]
    Text,
    #[eof]
    End,
}

const LINE: &str = "let größe 1..2. \"let x\" ? matches ";

#[test]
fn every_way_of_running_gives_the_same_tokens() {
    use Token::*;
    let line = [Let, Name("größe"), Integer, Range, Float, Quote, Text, Quote].map(Ok);
    let line = [&line[..], &[Err(()), Ok(Name("matches"))]].concat();
    let text = LINE.repeat(2000);
    let spanned: Vec<_> = Token::lexer(&text).spanned().collect();
    assert!(spanned.iter().map(|item| item.0).eq(line.repeat(2000).into_iter().chain([Ok(End)])));
    assert!(Token::scan(&text).unwrap().iter().eq(spanned.iter().cloned()));

    let (mut stream, mut streamed) = (Stream::<Token>::new(), Vec::new());
    for chunk in text.as_bytes().chunks(7) {
        streamed.extend(stream.push(chunk).map(|item| item.unwrap().1));
    }
    streamed.extend(stream.finish().map(|item| item.unwrap().1));
    assert!(streamed.iter().eq(spanned.iter().map(|item| &item.1)));
}
