//! Feeding a stream from `io::Read`.

use super::{Batch, Phase, Stream, StreamError, StreamErrorKind};
use crate::lexer::source::sealed::Streamable;
use crate::lexer::{Span, TokenType};
use alloc::collections::VecDeque;
use std::io::{ErrorKind, Read};

/// The most bytes that are asked of a reader at once.
const CHUNK: usize = 128 << 10;

impl<T: Streamable> Stream<T> {
    /// Reads once from `reader`, and gives the tokens that are now decided; `None` once the last
    /// token or a final error has been taken. An interrupted read is tried again.
    pub fn read(&mut self, reader: impl Read) -> Option<Batch<'_, T>> {
        self.fill(reader)?;
        Some(self.batch())
    }

    /// Reads once if the input is open; `None` if the stream has nothing more to give.
    fn fill(&mut self, mut reader: impl Read) -> Option<()> {
        match self.progress.phase {
            Phase::Done => return None,
            Phase::Draining => return Some(()),
            Phase::Open => {}
        }
        let mut chunk = core::mem::take(&mut self.chunk);
        chunk.resize(CHUNK, 0);
        let result = loop {
            match reader.read(&mut chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        match result {
            Ok(0) => drop(self.finish()),
            Ok(len) => self.append(&chunk[..len]),
            Err(error) => self.report(StreamErrorKind::Io(error)),
        }
        self.chunk = chunk;
        Some(())
    }

    /// An iterator of all the tokens in `reader`, for tokens and errors that borrow nothing from the input.
    ///
    /// It ends after the first [`StreamError`]. Callbacks run a chunk ahead of it.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let tokens = fa::Stream::<Token>::new().tokens("one two".as_bytes());
    /// let tokens: Vec<_> = tokens.collect::<Result<_, _>>()?;
    /// assert_eq!(tokens, [(Ok(Token::Word), 0..3), (Ok(Token::Word), 4..7)]);
    /// # Ok::<(), fa::StreamError>(())
    /// ```
    pub fn tokens<R: Read, E>(self, reader: R) -> ReadTokens<T, E, R>
    where
        T: for<'b> TokenType<'b, Error = E> + for<'b> Streamable<Borrowing<'b> = T>,
    {
        ReadTokens { stream: self, reader, ready: VecDeque::new() }
    }
}

type Item<T, E> = Result<(Result<T, E>, Span), StreamError>;

/// The tokens in a reader, from [`Stream::tokens`].
pub struct ReadTokens<T: Streamable, E, R> {
    stream: Stream<T>,
    reader: R,
    ready: VecDeque<Item<T, E>>,
}

impl<T, E, R: Read> Iterator for ReadTokens<T, E, R>
where
    T: for<'b> TokenType<'b, Error = E> + for<'b> Streamable<Borrowing<'b> = T>,
{
    type Item = Item<T, E>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            self.stream.fill(&mut self.reader)?;
            if self.stream.progress.error.is_some() {
                // No more text will come, so the tokens that wait for some must go first.
                self.stream.progress.lookahead = 0;
            }
            self.ready.extend(self.stream.batch());
            if self.ready.back().is_some_and(Result::is_err) {
                self.stream.progress.phase = Phase::Done;
            }
        }
        self.ready.pop_front()
    }
}
