//! Why a stream stopped.

use core::fmt;

/// A stream could not go on. It comes after every token that lies before it.
#[derive(Debug)]
pub struct StreamError {
    pub(super) offset: usize,
    pub(super) kind: StreamErrorKind,
}

/// The cause of a [`StreamError`].
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamErrorKind {
    /// The input is not UTF-8 here.
    InvalidUtf8,
    /// The token that starts here is longer than the stream's limit, or needs more text than that to be decided.
    TokenTooLong {
        /// The limit, in bytes.
        limit: usize,
    },
    /// Offsets from here on would not fit a `usize`.
    InputTooLarge,
    /// The reader failed here. The stream can be read from again.
    #[cfg(feature = "std")]
    Io(std::io::Error),
}

impl StreamError {
    /// Where it happened, in bytes from the start of the input.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What happened.
    pub fn kind(&self) -> &StreamErrorKind {
        &self.kind
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.offset;
        match &self.kind {
            StreamErrorKind::InvalidUtf8 => write!(f, "invalid UTF-8 at byte {offset}"),
            StreamErrorKind::TokenTooLong { limit } => {
                write!(
                    f,
                    "the token at byte {offset} is longer than the limit of {limit} bytes, which `Stream::with_token_limit` raises"
                )
            }
            StreamErrorKind::InputTooLarge => {
                write!(f, "the input is too long for this machine's offsets after byte {offset}")
            }
            #[cfg(feature = "std")]
            StreamErrorKind::Io(error) => write!(f, "reading failed at byte {offset}: {error}"),
        }
    }
}

impl core::error::Error for StreamError {}
