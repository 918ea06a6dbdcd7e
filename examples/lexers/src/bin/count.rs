//! Counts the lines, words and numbers on standard input, which may be far larger than memory.

use fa::{Lexer, Stream, StreamError};
use std::io;
use std::process::ExitCode;

#[derive(Lexer)]
#[lexer(skip r"[^\p{L}0-9\n]")]
enum Token<'s> {
    #[token("\n")]
    LineBreak,
    #[regex(r"\p{L}[\p{L}\p{M}]*(['’]\p{L}+)*")]
    Word(&'s str),
    #[regex(r"[0-9]+([.,][0-9]+)*")]
    Number,
}

#[derive(Default)]
struct Counts {
    lines: u64,
    words: u64,
    numbers: u64,
    longest: String,
}

fn count(mut input: impl io::Read) -> Result<Counts, StreamError> {
    let (mut stream, mut counts) = (Stream::<Token>::new(), Counts::default());
    while let Some(batch) = stream.read(&mut input) {
        for item in batch {
            match item?.0 {
                Ok(Token::LineBreak) => counts.lines += 1,
                Ok(Token::Number) => counts.numbers += 1,
                Ok(Token::Word(word)) => {
                    counts.words += 1;
                    // The word borrows from the stream, so it is copied to outlive the batch.
                    if word.len() > counts.longest.len() {
                        word.clone_into(&mut counts.longest);
                    }
                }
                Err(()) => unreachable!("each character starts a token or is skipped"),
            }
        }
    }
    Ok(counts)
}

fn main() -> ExitCode {
    count(io::stdin().lock()).map_or_else(fa_example_lexers::fail, |counts| {
        let Counts { lines, words, numbers, longest } = counts;
        println!("lines: {lines}, words: {words}, numbers: {numbers}, longest word: {longest:?}");
        ExitCode::SUCCESS
    })
}
