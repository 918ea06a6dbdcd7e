//! Tokens together with their spans.

use super::{Lexer, Span, TokenType};
use core::ops::{Deref, DerefMut};

/// An iterator of tokens with their spans, from [`Lexer::spanned`]. It derefs to its lexer.
pub struct SpannedIter<'s, T: TokenType<'s>>(pub(super) Lexer<'s, T>);

impl<'s, T: TokenType<'s>> Iterator for SpannedIter<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        // With `?`, a debug build would make two more calls for each token.
        match self.0.next() {
            Some(item) => Some((item, self.0.span())),
            None => None,
        }
    }
}

impl<'s, T: TokenType<'s, Extras: Clone> + Clone> Clone for SpannedIter<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: TokenType<'s>> Deref for SpannedIter<'s, T> {
    type Target = Lexer<'s, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T: TokenType<'s>> DerefMut for SpannedIter<'s, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
