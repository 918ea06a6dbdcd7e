//! Makes a [`ParseError`] from what a parser knows: terminal numbers and offsets.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::error::{Details, ParseError, ParseErrorKind, Terminal};
use crate::grammar::{Alphabet, Exhausted};

/// What a grammar's terminals are.
#[derive(Clone, Copy)]
pub enum Vocabulary<'a> {
    /// Tokens, by number. `error` has no name.
    Tokens(&'a [Option<Terminal>]),
    /// Classes of characters.
    Characters(Alphabet<'a>),
}

impl Vocabulary<'_> {
    fn describe(self, terminals: &[u32], or_end: bool) -> Vec<Terminal> {
        let mut described: Vec<_> = match self {
            Self::Tokens(names) => {
                terminals.iter().filter_map(|&number| names.get(number as usize)?.clone()).collect()
            }
            Self::Characters(alphabet) => (alphabet.ranges(terminals).into_iter())
                .filter_map(|(first, last)| Some(char::from_u32(first)?..=char::from_u32(last)?))
                .map(Terminal::Characters)
                .collect(),
        };
        described.sort_by_key(|terminal| match *terminal {
            Terminal::Literal(text) => (0, text),
            Terminal::Named(name) => (1, name),
            Terminal::Characters(_) | Terminal::End => (2, ""),
        });
        described.dedup();
        described.extend(or_end.then_some(Terminal::End));
        described
    }
}

/// Makes the errors of one text. Their lines and columns are filled in last, by [`Report::locate`].
#[derive(Clone, Copy)]
pub(super) struct Report<'a> {
    pub(super) text: &'a str,
    pub(super) vocabulary: Vocabulary<'a>,
}

impl Report<'_> {
    /// A token that cannot come next, or with `lexer` text that is no token.
    #[cold]
    pub(super) fn syntax<L, A>(
        self,
        span: Range<usize>,
        lexer: Option<(Option<String>, L)>,
        (terminals, or_end): (Vec<u32>, bool),
    ) -> ParseError<L, A> {
        let mut error = match lexer {
            Some((words, error)) => self.error(ParseErrorKind::Lexer(error), span, words),
            None => self.error(ParseErrorKind::Unexpected, span, None),
        };
        error.0.expected = self.vocabulary.describe(&terminals, or_end);
        error
    }

    #[cold]
    pub(super) fn action<L, A>(self, span: Range<usize>, error: A) -> ParseError<L, A> {
        self.error(ParseErrorKind::Action(error), span, None)
    }

    #[cold]
    pub(super) fn too_deep<L, A>(self, span: Range<usize>, limit: usize) -> ParseError<L, A> {
        let words = format!(
            "the input nests deeper than the grammar's `#[limits(depth = {limit})]` allows"
        );
        self.error(ParseErrorKind::TooDeep, span, Some(words))
    }

    #[cold]
    pub(super) fn exhausted<L, A>(self, exhausted: Exhausted) -> ParseError<L, A> {
        self.error(ParseErrorKind::Exhausted, 0..0, Some(exhausted.to_string()))
    }

    fn error<L, A>(
        self,
        kind: ParseErrorKind<L, A>,
        span: Range<usize>,
        words: Option<String>,
    ) -> ParseError<L, A> {
        let bytes = self.text.as_bytes().get(span.clone()).unwrap_or_default();
        let found = (span.start < self.text.len()).then(|| String::from_utf8_lossy(bytes).into());
        let expected = Vec::new();
        ParseError(Box::new(Details { kind, span, line: 1, column: 1, found, expected, words }))
    }

    /// Puts errors in order of place, and finds their lines and columns in one pass over the text.
    pub(super) fn locate<L, A>(self, errors: &mut [ParseError<L, A>]) {
        errors.sort_by_key(ParseError::offset);
        let mut place = Place { offset: 0, line: 1, column: 1 };
        for error in errors {
            place = place.moved_to(error.offset(), self.text);
            (error.0.line, error.0.column) = (place.line, place.column);
        }
    }

    /// [`Report::locate`] for one error.
    pub(super) fn located<L, A>(self, mut error: ParseError<L, A>) -> ParseError<L, A> {
        let place = Place { offset: 0, line: 1, column: 1 }.moved_to(error.offset(), self.text);
        (error.0.line, error.0.column) = (place.line, place.column);
        error
    }
}

#[derive(Clone, Copy)]
struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Place {
    fn moved_to(mut self, offset: usize, text: &str) -> Self {
        let offset = offset.min(text.len());
        for &byte in &text.as_bytes()[self.offset..offset] {
            match byte {
                b'\n' => (self.line, self.column) = (self.line + 1, 1),
                0x80..0xC0 => {}
                _ => self.column += 1,
            }
        }
        Self { offset, ..self }
    }
}
