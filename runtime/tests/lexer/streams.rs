//! A stream's errors, limits and readers. `batches/lexer` checks that cuts do not change its tokens.

use fa::{Lexer, Span, Stream, StreamError, StreamErrorKind};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " +", extras = usize)]
enum Token {
    #[regex("[a-zé😀]+", |lex| lex.extras += 1)]
    Word,
    #[regex("[0-9]:", counted)]
    Counted,
    #[eof]
    End,
}

fn counted(lex: &mut Lexer<Token>) -> Option<()> {
    let len = lex.remainder().get(..lex.slice()[..1].parse().ok()?)?.len();
    lex.bump(len);
    Some(())
}

fn shown(item: Result<(Result<Token, ()>, Span), StreamError>) -> String {
    item.map_or_else(|error| error.to_string(), |(token, span)| format!("{token:?} {span:?}"))
}

/// Checks that `input` gives `expected` in chunks of every size.
#[track_caller]
fn check(new: impl Fn() -> Stream<Token>, input: &[u8], expected: &[&str]) {
    for size in 1..=input.len() {
        let (mut stream, mut found) = (new(), Vec::new());
        for chunk in input.chunks(size) {
            found.extend(stream.push(chunk).map(shown));
        }
        found.extend(stream.finish().map(shown));
        assert_eq!(found, expected, "in chunks of {size}");
        assert_eq!(stream.push("more ").count() + stream.finish().count(), 0);
    }
}

#[test]
fn invalid_utf8_comes_after_the_tokens_before_it() {
    let expected = ["Ok(Word) 0..3", "Ok(Word) 4..8", "invalid UTF-8 at byte 8"];
    let faults: [&[u8]; 8] = [
        b"\xFF a",
        b"\x80",
        b"\xC3",
        b"\xF0\x9F\x98",
        b"\xF0\x9F a",
        b"\xC3\xC3\xA9",
        b"\xC0\x80",
        b"\xED\xA0\x80",
    ];
    for fault in faults {
        check(Stream::new, &["aé 😀".as_bytes(), fault].concat(), &expected);
    }
    let stray = ["Ok(Word) 0..2", "invalid UTF-8 at byte 2"];
    check(Stream::new, b"\xC3\xA9\xA9", &stray);
}

#[test]
fn a_token_past_the_limit_ends_the_stream() {
    let too_long = "the token at byte 5 is longer than the limit of 4 bytes, \
                    which `Stream::with_token_limit` raises";
    let new = || Stream::new().with_token_limit(4);
    check(new, b"abcd abcde a", &["Ok(Word) 0..4", too_long]);
    check(new, b"abcd", &["Ok(Word) 0..4", "Ok(End) 4..4"]);
}

#[test]
fn a_token_without_end_is_not_read_for_ever() {
    let items: Vec<_> = Stream::<Token>::new().tokens(io::repeat(b'a')).collect();
    let [Err(error)] = &items[..] else { panic!("{items:?}") };
    assert!(matches!(error.kind(), StreamErrorKind::TokenTooLong { limit: 0x40_0000 }));
    assert_eq!(error.offset(), 0);
}

#[test]
fn lookahead_lets_a_callback_see_what_follows() {
    let expected = ["Ok(Counted) 0..7", "Ok(Word) 7..9", "Ok(Counted) 10..13", "Ok(End) 13..13"];
    check(|| Stream::new().with_lookahead(9), "5:? é?ab 1:?".as_bytes(), &expected);
}

#[test]
fn tokens_left_in_a_batch_come_in_the_next() {
    let mut stream = Stream::<Token>::with_extras(10);
    assert_eq!(stream.push("a b c d").next().map(shown).unwrap(), "Ok(Word) 0..1");
    drop(stream.push("e"));
    assert_eq!(stream.finish().next().map(shown).unwrap(), "Ok(Word) 2..3");
    assert!(stream.finish().map(shown).eq(["Ok(Word) 4..5", "Ok(Word) 6..8", "Ok(End) 8..8"]));
    assert_eq!(*stream.extras(), 14);
}

/// A reader that does as it is told.
struct Script(VecDeque<Result<&'static str, ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().unwrap_or(Ok(""))?.as_bytes().read(buffer)
    }
}

fn faltering() -> Script {
    let interrupted = Err(ErrorKind::Interrupted);
    Script(
        [Ok("a"), interrupted, interrupted, Ok("b c d"), Err(ErrorKind::TimedOut), Ok("e")].into(),
    )
}

#[test]
fn a_failed_read_comes_after_the_tokens_before_it() {
    let expected = ["Ok(Word) 0..2", "Ok(Word) 3..4", "reading failed at byte 6: timed out"];
    assert!(Stream::<Token>::new().tokens(faltering()).map(shown).eq(expected));
}

#[test]
fn lookahead_does_not_hold_tokens_back_past_a_final_error() {
    let stream = Stream::<Token>::new().with_lookahead(100);
    let expected = ["Ok(Word) 0..2", "Ok(Word) 3..4", "reading failed at byte 6: timed out"];
    assert_eq!(stream.tokens(faltering()).map(shown).collect::<Vec<_>>(), expected);
}

#[test]
fn reading_can_go_on_after_a_failure() {
    let (mut stream, mut reader, mut found) = (Stream::<Token>::new(), faltering(), Vec::new());
    while let Some(batch) = stream.read(&mut reader) {
        found.extend(batch.map(shown));
    }
    assert_eq!(
        found[2..],
        ["reading failed at byte 6: timed out", "Ok(Word) 5..7", "Ok(End) 7..7"]
    );
}

#[test]
fn a_stream_of_bytes_takes_any_and_lends_them() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, skip b"\0")]
    enum Field<'s> {
        #[regex(b"[^\0]+")]
        Bytes(&'s [u8]),
    }
    let mut stream = Stream::<Field>::new();
    assert_eq!(stream.push(b"\0\xFF").count(), 0);
    let first = stream.push(b"\xC3\0").next().unwrap().unwrap();
    assert_eq!(first, (Ok(Field::Bytes(b"\xFF\xC3")), 1..3));
}
