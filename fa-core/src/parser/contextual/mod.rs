//! `#[lexer(contextual)]`: only the terminals that the parser can take next compete for a token.
//!
//! The ordinary lexer's token beats all terminals, so it is right whenever the parser can take it.
//! Only where the parser cannot is the text read again, by a [`Scanner`] that finds every terminal
//! at one place. The typed parser goes back for that when it is stuck. The engines know
//! nothing of this: they run on the ordinary tokens, and if that fails, on [`Guided`] ones.

mod repairing;
mod scanner;

use alloc::string::String;
use core::ops::Range;

use super::input::Input;
use crate::grammar::{Deriver, Guide, Text};
use crate::lexer::{Lexer, TokenType};
pub use scanner::{Rivals, Scanner};

/// A terminal or text that is none, and its span.
type Spanned = (Result<u32, ()>, Range<usize>);

/// The tokens of a text, each as its terminal.
pub struct Contextual<'s, T: TokenType<'s>, C> {
    /// It only ever moves forward, which keeps its time linear.
    lexer: Lexer<'s, T>,
    /// Gives a token's terminal, and whether anything else could match where it does.
    classify: C,
    scanner: Scanner<'s>,
    /// Whether the last token ended before the lexer's did. The scanner reads until it has caught up.
    is_behind: bool,
}

impl<'s, T, C> Contextual<'s, T, C>
where
    T: TokenType<'s, Source = str, Error = (), Extras: Default>,
    C: Fn(&T) -> (u32, bool),
{
    /// `rivals` has the rules of the lexer `T`.
    #[inline(always)]
    pub fn new(text: &'s str, rivals: &'s Rivals<'s>, classify: C) -> Self {
        Self {
            lexer: Lexer::new(text),
            classify,
            scanner: Scanner::new(text, rivals),
            is_behind: false,
        }
    }

    #[inline(never)]
    fn scan(&mut self, can_take: impl FnMut(u32) -> bool) -> Option<Spanned> {
        let token = self.scanner.next_for(can_take);
        match self.scanner.offset.checked_sub(self.lexer.span().end) {
            Some(ahead) => {
                self.lexer.bump(ahead);
                self.is_behind = false;
            }
            None => self.is_behind = true,
        }
        token
    }
}

impl<'s, T, C> Input<'s> for Contextual<'s, T, C>
where
    T: TokenType<'s, Source = str, Error = (), Extras: Default>,
    C: Fn(&T) -> (u32, bool),
{
    type Token = u32;
    type Error = ();

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        self.scanner.text()
    }

    #[inline(always)]
    fn next(&mut self) -> Option<Spanned> {
        let token = self.lexer.next()?;
        Some((token.map(|token| (self.classify)(&token).0), self.lexer.span()))
    }

    #[inline(always)]
    fn next_for(&mut self, mut can_take: impl FnMut(u32) -> bool) -> Option<Spanned> {
        if !self.is_behind {
            match self.lexer.next()?.map(|token| (self.classify)(&token)) {
                Ok((terminal, true)) if !can_take(terminal) => {
                    self.scanner.offset = self.lexer.span().start
                }
                token => return Some((token.map(|it| it.0), self.lexer.span())),
            }
        }
        self.scan(can_take)
    }

    #[inline(always)]
    fn must_ask(&self) -> bool {
        self.is_behind
    }

    #[inline]
    fn rewind(&mut self, start: usize) -> bool {
        self.is_behind = true;
        self.scanner.rewind(start)
    }

    #[inline(always)]
    fn terminal(&self, &terminal: &u32) -> u32 {
        terminal
    }

    fn words(&self, (): &()) -> Option<String> {
        None
    }
}

/// A contextual input with a parser of its own, for an engine that cannot say what it can take.
pub struct Guided<'s, I> {
    input: I,
    guide: Guide<'s>,
}

impl<'s, I> Guided<'s, I> {
    /// The tokens that the parser of `deriver` would choose.
    #[inline]
    pub fn new(input: I, deriver: Deriver<'s>) -> Self {
        Self { input, guide: deriver.guide() }
    }
}

impl<'s, I: Input<'s, Token = u32, Error = ()>> Input<'s> for Guided<'s, I> {
    type Token = u32;
    type Error = ();

    #[inline]
    fn text(&self) -> Text<'s> {
        self.input.text()
    }

    #[inline]
    fn next(&mut self) -> Option<Spanned> {
        let mut is_taken = false;
        let token = self.input.next_for(|terminal| {
            is_taken = self.guide.take(terminal);
            is_taken
        })?;
        if let (Ok(terminal), false) = (token.0, is_taken) {
            self.guide.take(terminal);
        }
        Some(token)
    }

    #[inline]
    fn terminal(&self, &terminal: &u32) -> u32 {
        terminal
    }

    fn words(&self, (): &()) -> Option<String> {
        None
    }
}
