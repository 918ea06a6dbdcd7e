//! Makes a [`ParseError`] from what a parser knows: terminal numbers and offsets.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::error::{Details, LineAndColumn, ParseError, ParseErrorKind, Terminal};
use super::summary::Summaries;
use crate::grammar::{Alphabet, Exhausted, Text};

/// What a grammar's terminals are.
#[derive(Clone, Copy)]
pub enum Vocabulary<'a> {
    /// Tokens, by number. `error` has no name.
    Tokens(&'a [Option<Terminal>]),
    /// Classes of characters.
    Characters(Alphabet<'a>),
}

impl Vocabulary<'_> {
    /// A terminal of a grammar over tokens.
    pub(super) fn token(self, number: u32) -> Option<Terminal> {
        match self {
            Self::Tokens(names) => names.get(number as usize)?.clone(),
            Self::Characters(_) => None,
        }
    }

    /// Ascending terminals and the words of some rules, in the order that messages give them.
    pub(super) fn describe(
        self,
        terminals: &[u32],
        rules: Vec<&'static str>,
        or_end: bool,
    ) -> Vec<Terminal> {
        let mut described = Vec::new();
        match self {
            Self::Tokens(_) => {
                for &number in terminals {
                    if let Some(token) = self.token(number) {
                        described.push(token);
                    }
                }
            }
            Self::Characters(alphabet) => {
                for &(first, last) in &alphabet.ranges(terminals) {
                    if let (Some(first), Some(last)) = (char::from_u32(first), char::from_u32(last))
                    {
                        described.push(Terminal::Characters(first..=last));
                    }
                }
            }
        }
        for &words in &rules {
            described.push(Terminal::Named(words));
        }
        described.sort_by_key(|terminal| match *terminal {
            Terminal::Literal(text) => (0, text),
            Terminal::Named(name) => (1, name),
            Terminal::Characters(_) | Terminal::End => (2, ""),
        });
        described.dedup();
        if or_end {
            described.push(Terminal::End);
        }
        described
    }
}

/// Makes the errors of one text. Their lines and columns are filled in last, by [`Report::locate`].
#[derive(Clone, Copy)]
pub(super) struct Report<'a> {
    pub(super) text: Text<'a>,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) summaries: Summaries<'a>,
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
        error.0.expected = self.vocabulary.describe(&terminals, Vec::new(), or_end);
        let (rules, rest) = self.summaries.sum_up(&terminals);
        error.0.summary =
            (!rules.is_empty()).then(|| self.vocabulary.describe(&rest, rules, or_end));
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
        ParseError(Box::new(Details {
            found: (span.start < self.text.len()).then(|| self.slice(span.clone())),
            place: LineAndColumn::FIRST,
            expected: Vec::new(),
            summary: None,
            repair: None,
            kind,
            span,
            words,
        }))
    }

    pub(super) fn slice(self, span: Range<usize>) -> String {
        String::from_utf8_lossy(self.text.as_bytes().get(span).unwrap_or_default()).into()
    }

    /// Puts errors in order of place, and finds all their lines and columns in one pass over the text.
    pub(super) fn locate<L, A>(self, errors: &mut [ParseError<L, A>]) {
        errors.sort_by_key(ParseError::offset);
        let mut wanted = Vec::new();
        for ParseError(details) in errors {
            let Details { span, place, repair, .. } = &mut **details;
            wanted.push((span.start, place));
            if let Some(repair) = repair {
                wanted.extend(repair.earlier.as_mut().map(|place| (repair.span.start, place)));
                wanted.extend(repair.opener.as_mut().map(|it| (it.span.start, &mut it.place)));
            }
        }
        wanted.sort_unstable_by_key(|(offset, _)| *offset);
        let (mut reached, mut place) = (0, LineAndColumn::FIRST);
        for (offset, wanted) in wanted {
            place = self.moved(place, reached..offset);
            (reached, *wanted) = (offset, place);
        }
    }

    /// [`Report::locate`] for one error that has no repair.
    pub(super) fn located<L, A>(self, mut error: ParseError<L, A>) -> ParseError<L, A> {
        error.0.place = self.moved(LineAndColumn::FIRST, 0..error.offset());
        error
    }

    /// The place of a span's end, from that of its start.
    fn moved(self, mut place: LineAndColumn, span: Range<usize>) -> LineAndColumn {
        let bytes = self.text.as_bytes();
        for &byte in &bytes[span.start.min(bytes.len())..span.end.min(bytes.len())] {
            match byte {
                b'\n' => place = LineAndColumn { line: place.line + 1, column: 1 },
                0x80..0xC0 => {}
                _ => place.column += 1,
            }
        }
        place
    }
}
