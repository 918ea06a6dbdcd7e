//! The input of a grammar: tokens or characters, each with its terminal and its span.

use alloc::string::String;
use core::ops::Range;

use crate::grammar::{Alphabet, Lexeme, Text};

/// A token or a lexer's error, and its span.
pub(super) type Spanned<T, E> = (Result<T, E>, Range<usize>);

/// A text and the way to read it.
pub trait Input<'s> {
    /// What actions are given.
    type Token;
    /// The lexer's error.
    type Error;

    /// The whole text.
    fn text(&self) -> Text<'s>;

    /// The next token and its span.
    fn next(&mut self) -> Option<Spanned<Self::Token, Self::Error>>;

    /// The same for a parser that can say which terminals it can take. A contextual lexer asks it
    /// until it says yes, and gives that one.
    #[inline(always)]
    fn next_for(
        &mut self,
        _can_take: impl FnMut(u32) -> bool,
    ) -> Option<Spanned<Self::Token, Self::Error>> {
        self.next()
    }

    /// Whether the next token must come from [`Input::next_for`]. Otherwise it is a guess, which is right
    /// if the parser can take it.
    #[inline(always)]
    fn must_ask(&self) -> bool {
        false
    }

    /// Goes back to where the last token began, if asking again could give another.
    #[inline(always)]
    fn rewind(&mut self, _start: usize) -> bool {
        false
    }

    /// The token's number in the grammar, or [`Lexeme::INVALID`].
    fn terminal(&self, token: &Self::Token) -> u32;

    /// What a lexer's error says of itself.
    fn words(&self, error: &Self::Error) -> Option<String>;

    /// Whether a token that the grammar never mentions is the lexer's `#[eof]`, to be passed over.
    fn is_end_marker(&self, span: &Range<usize>) -> bool {
        span.start == self.text().len()
    }
}

struct Tokens<'s, I, C, E> {
    text: Text<'s>,
    tokens: I,
    terminal: C,
    words: fn(&E) -> Option<String>,
}

/// The tokens of `text`.
#[inline(always)]
pub fn tokens<'s, T, E>(
    text: impl Into<Text<'s>>,
    tokens: impl Iterator<Item = Spanned<T, E>>,
    terminal: impl Fn(&T) -> u32,
    words: fn(&E) -> Option<String>,
) -> impl Input<'s, Token = T, Error = E> {
    Tokens { text: text.into(), tokens, terminal, words }
}

/// The characters of `text`. Each one's token is its terminal.
#[inline(always)]
pub fn characters<'s>(
    text: &'s str,
    alphabet: Alphabet<'s>,
) -> impl Input<'s, Token = u32, Error = ()> {
    let read = alphabet.read(text).map(|lexeme| (Ok(lexeme.terminal), lexeme.start..lexeme.end));
    tokens(text, read, |&terminal| terminal, |()| None)
}

impl<'s, T, E, I, C> Input<'s> for Tokens<'s, I, C, E>
where
    I: Iterator<Item = Spanned<T, E>>,
    C: Fn(&T) -> u32,
{
    type Token = T;
    type Error = E;

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        self.text
    }

    #[inline(always)]
    fn next(&mut self) -> Option<I::Item> {
        self.tokens.next()
    }

    #[inline(always)]
    fn terminal(&self, token: &T) -> u32 {
        (self.terminal)(token)
    }

    #[inline(always)]
    fn words(&self, error: &E) -> Option<String> {
        (self.words)(error)
    }
}

/// An input as the engines read it. Each token goes to `keep`.
pub(super) struct Lexemes<'s, I: Input<'s>, K> {
    pub(super) input: I,
    pub(super) keep: K,
    /// The lexer's error and its place. No engine reads past the first.
    pub(super) error: Option<(I::Error, usize)>,
}

impl<'s, I: Input<'s>, K: FnMut(I::Token)> Iterator for Lexemes<'s, I, K> {
    type Item = Lexeme;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let (token, span) = self.input.next()?;
        let terminal = match token {
            Ok(token) => {
                let terminal = self.input.terminal(&token);
                if terminal == Lexeme::INVALID && self.input.is_end_marker(&span) {
                    return None;
                }
                (self.keep)(token);
                terminal
            }
            Err(error) => {
                self.error = Some((error, span.start));
                Lexeme::INVALID
            }
        };
        Some(Lexeme { terminal, start: span.start, end: span.end })
    }
}
