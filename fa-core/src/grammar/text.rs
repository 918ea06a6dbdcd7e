//! The input of a grammar, which only a lexer over bytes lets be other than UTF-8.

use alloc::string::String;
use core::ops::Range;

/// Bytes, and the same as a `str` if they were given as one.
#[derive(Clone, Copy)]
pub struct Text<'s> {
    bytes: &'s [u8],
    /// Empty if they were not.
    checked: &'s str,
}

impl<'s> Text<'s> {
    /// Its bytes.
    #[inline(always)]
    pub fn as_bytes(self) -> &'s [u8] {
        self.bytes
    }

    /// The text, for a grammar that takes only a `str`.
    #[inline(always)]
    pub(crate) fn as_str(self) -> &'s str {
        self.checked
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.bytes.len()
    }

    /// A part of it, if that is UTF-8.
    #[inline]
    pub fn get(self, span: Range<usize>) -> Option<&'s str> {
        self.checked.get(span.clone()).or_else(|| utf8(self.bytes, span))
    }

    /// The first place from `offset` on that is not inside a character of a `str`, or else the end.
    pub(crate) fn boundary(self, offset: usize) -> usize {
        let is_boundary =
            |&at: &usize| self.checked.is_empty() || self.checked.is_char_boundary(at);
        (offset..self.len()).find(is_boundary).unwrap_or(self.len())
    }
}

#[cold]
fn utf8(bytes: &[u8], span: Range<usize>) -> Option<&str> {
    core::str::from_utf8(bytes.get(span)?).ok()
}

impl<'s> From<&'s str> for Text<'s> {
    #[inline(always)]
    fn from(text: &'s str) -> Self {
        Self { bytes: text.as_bytes(), checked: text }
    }
}

impl<'s> From<&'s String> for Text<'s> {
    #[inline]
    fn from(text: &'s String) -> Self {
        text.as_str().into()
    }
}

impl<'s> From<&'s [u8]> for Text<'s> {
    #[inline(always)]
    fn from(bytes: &'s [u8]) -> Self {
        Self { bytes, checked: "" }
    }
}
