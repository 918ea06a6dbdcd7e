//! Lexing input that comes in chunks.

mod buffer;
mod error;
mod parked;
#[cfg(feature = "std")]
mod read;

pub use buffer::{Buffer, Utf8Buffer};
pub use error::{StreamError, StreamErrorKind};
#[cfg(feature = "std")]
pub use read::ReadTokens;

use super::engine::{Cursor, Ending, Machine, Undecided};
use super::peek::StackOf;
use super::source::Source;
use super::source::sealed::{Streamable, Text};
use super::{Lexer, Span, TokenType};

/// A lexer over input that comes in chunks, from a reader or from the caller.
///
/// However the input is cut, the tokens and spans are those of the whole. Each chunk gives a
/// [`Batch`] of the tokens that it decides; they may borrow from the stream until the next chunk.
/// The stream holds only the last chunk and the token that is still open.
///
/// ```
/// use fa::{Lexer, Stream};
///
/// #[derive(Lexer)]
/// #[lexer(skip " ")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut stream = Stream::<Token>::new();
/// let mut input = "one two".as_bytes();
/// let mut found = Vec::new();
/// while let Some(batch) = stream.read(&mut input) {
///     for item in batch {
///         if let (Ok(Token::Word(word)), span) = item? {
///             found.push(format!("{word} at {span:?}"));
///         }
///     }
/// }
/// assert_eq!(found, ["one at 0..3", "two at 4..7"]);
/// # Ok::<(), fa::StreamError>(())
/// ```
pub struct Stream<T: Streamable> {
    buffer: <T::Text as Text>::Buffer,
    progress: Progress<T>,
    /// What a reader reads into.
    #[cfg(feature = "std")]
    chunk: alloc::vec::Vec<u8>,
}

/// All of a stream but its text.
struct Progress<T: Streamable> {
    /// The lexer's state. A batch holds it meanwhile.
    lexer: Option<(Cursor<T::Engine>, T::State)>,
    /// What is left of the items that the last batch had read ahead.
    parked: Option<parked::Parked<StackOf<T::Engine>>>,
    /// The offset of the buffer in the input.
    base: usize,
    undecided: Option<Undecided>,
    /// The length of the open token when the tokens last ran out.
    open_len: usize,
    /// What to report after the tokens at hand.
    error: Option<StreamError>,
    phase: Phase,
    token_limit: usize,
    lookahead: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Open,
    /// No more text is taken, but tokens may be left.
    Draining,
    Done,
}

impl<T: Streamable<State: Default>> Default for Stream<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Streamable> Stream<T> {
    /// The default for [`Self::with_token_limit`]: 4 MiB.
    pub const DEFAULT_TOKEN_LIMIT: usize =
        if usize::BITS > 22 { 1 << (22 % usize::BITS) } else { usize::MAX };

    /// A stream at the start of its input.
    pub fn new() -> Self
    where
        T::State: Default,
    {
        Self::with_extras(Default::default())
    }

    /// A stream whose lexer has these extras.
    pub fn with_extras(extras: T::State) -> Self {
        let progress = Progress {
            lexer: Some((Cursor::new(Default::default(), 0, Ending::Partial), extras)),
            parked: None,
            base: 0,
            undecided: None,
            open_len: 0,
            error: None,
            phase: Phase::Open,
            token_limit: Self::DEFAULT_TOKEN_LIMIT,
            lookahead: 0,
        };
        Self {
            buffer: Default::default(),
            progress,
            #[cfg(feature = "std")]
            chunk: alloc::vec::Vec::new(),
        }
    }

    /// Sets how many bytes one token may take. Past that, the stream ends with an error.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut stream = fa::Stream::<Token>::new().with_token_limit(4);
    /// let error = stream.push("lengthy").next().unwrap().unwrap_err();
    /// assert!(matches!(error.kind(), fa::StreamErrorKind::TokenTooLong { .. }));
    /// ```
    #[must_use]
    pub fn with_token_limit(mut self, bytes: usize) -> Self {
        self.progress.token_limit = bytes;
        self
    }

    /// Holds each token back until `bytes` more have come, or the input has ended.
    ///
    /// Rules never need this. A callback that reads `remainder` or calls `bump` does: it sees only
    /// the text that has come.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut stream = fa::Stream::<Token>::new().with_lookahead(4);
    /// assert_eq!(stream.push("one t").count(), 0);
    /// assert_eq!(stream.push("wo three").count(), 2);
    /// ```
    #[must_use]
    pub fn with_lookahead(mut self, bytes: usize) -> Self {
        self.progress.lookahead = bytes;
        self
    }

    /// The lexer's extras.
    ///
    /// # Panics
    ///
    /// If a batch was leaked and not dropped.
    pub fn extras(&mut self) -> &mut T::State {
        &mut self.progress.lexer.as_mut().expect("the last batch was dropped").1
    }

    /// Adds a chunk, which may end inside a character, and gives the tokens that are now decided.
    /// After [`Self::finish`] or an error, chunks are ignored.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut stream = fa::Stream::<Token>::new();
    /// assert_eq!(stream.push("one tw").count(), 1);
    /// assert_eq!(stream.push("o").count(), 0);
    /// assert_eq!(stream.finish().next().unwrap()?, (Ok(Token::Word), 4..7));
    /// # Ok::<(), fa::StreamError>(())
    /// ```
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) -> Batch<'_, T> {
        self.append(chunk.as_ref());
        self.batch()
    }

    /// Ends the input, and gives the tokens that are left.
    pub fn finish(&mut self) -> Batch<'_, T> {
        if self.progress.phase == Phase::Open {
            match self.buffer.close() {
                Ok(()) => self.progress.close(Ending::Whole),
                Err(_) => self.fail(StreamErrorKind::InvalidUtf8),
            }
        }
        self.batch()
    }

    fn append(&mut self, chunk: &[u8]) {
        let Progress { lexer: Some((cursor, _)), phase: Phase::Open, base, .. } =
            &mut self.progress
        else {
            return;
        };
        // One character stays, for assertions that look behind.
        let text = self.buffer.text();
        let dropped = (0..cursor.end).rfind(|&at| text.is_boundary(at)).unwrap_or(0);
        // Moving the rest must be paid for by what is dropped, or small chunks would take quadratic time.
        let dropped = if 2 * dropped >= text.len() { dropped } else { 0 };
        let fits = (*base + text.len()).checked_add(chunk.len() + 4).is_some();
        self.buffer.drop_front(dropped);
        cursor.rebase(dropped);
        *base += dropped;
        if !fits {
            self.fail(StreamErrorKind::InputTooLarge);
        } else if self.buffer.append(chunk).is_err() {
            self.fail(StreamErrorKind::InvalidUtf8);
        }
    }

    /// Ends the input where the buffer ends, with an error.
    fn fail(&mut self, kind: StreamErrorKind) {
        self.report(kind);
        self.progress.close(Ending::Closed);
    }

    fn report(&mut self, kind: StreamErrorKind) {
        self.progress.error =
            Some(StreamError { offset: self.progress.base + self.buffer.text().len(), kind });
    }

    fn batch(&mut self) -> Batch<'_, T> {
        let (source, progress) = (self.buffer.text(), &mut self.progress);
        let held_back = if progress.phase == Phase::Open { progress.lookahead } else { 0 };
        let visible = (0..=source.len().saturating_sub(held_back))
            .rfind(|&at| source.is_boundary(at))
            .unwrap_or(0);
        let bytes = &source.raw_bytes()[..visible];
        let mut waits = progress.phase == Phase::Done;
        // Following it costs more than reading it again, unless little has been added to it.
        let open_len =
            progress.lexer.as_ref().map_or(0, |lexer| bytes.len().saturating_sub(lexer.0.end));
        progress.undecided.take_if(|_| open_len > 2 * progress.open_len);
        if let (Some(undecided), Some((cursor, _))) = (&mut progress.undecided, &progress.lexer) {
            waits |= undecided
                .goes_on(cursor.machine().tables(), bytes.get(cursor.end..).unwrap_or_default());
        }
        if !waits {
            progress.undecided = None;
        }
        let base = progress.base;
        let lexer = progress.lexer.take_if(|_| !waits);
        let lexer = lexer.map(|(mut cursor, extras)| {
            cursor.abandon();
            cursor.in_stream = true;
            let mut lexer = Lexer::resuming(source, extras, base, cursor);
            if let Some(parked) = progress.parked.take() {
                lexer.unpark(parked);
            }
            lexer
        });
        Batch { lexer, bytes, token_limit: progress.token_limit, progress }
    }
}

impl<T: Streamable> Progress<T> {
    fn close(&mut self, ending: Ending) {
        (self.phase, self.undecided) = (Phase::Draining, None);
        if let Some((cursor, _)) = &mut self.lexer {
            cursor.rebase(0);
            cursor.ending = ending;
        }
    }

    /// Notes that the tokens in `bytes` have run out, and returns the error that comes after them.
    #[cold]
    fn run_out(&mut self, bytes: &[u8]) -> Option<StreamError> {
        let Some((cursor, _)) = &self.lexer else {
            self.phase = Phase::Done;
            return None;
        };
        let start = cursor.end;
        let open_len = bytes.len().saturating_sub(start);
        match self.phase {
            Phase::Open if open_len > self.token_limit => {
                return Some(self.too_long(self.base + start));
            }
            // A short token costs less to scan again than to follow.
            Phase::Open if open_len > 32 && self.undecided.is_none() => {
                let tables = cursor.machine().tables();
                self.undecided = Some(Undecided::new(tables, bytes, start, cursor.mode()));
            }
            Phase::Open => {}
            _ => self.phase = Phase::Done,
        }
        self.open_len = open_len;
        self.error.take()
    }

    #[cold]
    fn too_long(&mut self, offset: usize) -> StreamError {
        (self.phase, self.error) = (Phase::Done, None);
        StreamError { offset, kind: StreamErrorKind::TokenTooLong { limit: self.token_limit } }
    }
}

type Item<'b, T> = (Result<T, <T as TokenType<'b>>::Error>, Span);

/// The tokens that a [`Stream`] can give so far, with their spans in the whole input.
///
/// Those that are not taken from it come first in the next batch.
#[must_use = "a batch finds its tokens only when it is iterated"]
pub struct Batch<'b, T: Streamable> {
    /// `None` if no token can come before the next chunk.
    lexer: Option<Lexer<'b, T::Borrowing<'b>>>,
    bytes: &'b [u8],
    token_limit: usize,
    progress: &'b mut Progress<T>,
}

impl<T: Streamable> Batch<'_, T> {
    /// Gives the lexer's state back to the stream.
    fn park(&mut self) {
        if let Some(mut lexer) = self.lexer.take() {
            self.progress.parked = lexer.park_peeked();
            self.progress.lexer = Some((lexer.cursor, lexer.extras));
        }
    }
}

impl<'b, T: Streamable> Iterator for Batch<'b, T> {
    type Item = Result<Item<'b, T::Borrowing<'b>>, StreamError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(lexer) = &mut self.lexer
            && let Some(token) = lexer.next_within(self.bytes.len())
        {
            let span = lexer.span();
            return Some(if span.end - span.start > self.token_limit {
                self.park();
                Err(self.progress.too_long(span.start))
            } else {
                Ok((token, span))
            });
        }
        self.park();
        self.progress.run_out(self.bytes).map(Err)
    }
}

impl<T: Streamable> Drop for Batch<'_, T> {
    fn drop(&mut self) {
        self.park();
    }
}
