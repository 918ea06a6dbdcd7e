//! The lexer that users hold: an iterator of tokens. `next.rs` makes each of them.

use super::engine::{Cursor, Ending};
use super::peek::PeekedBy;
use super::source::Source;
use super::{SpannedIter, TokenType};
use core::fmt::{self, Debug};

/// A range of byte offsets.
pub type Span = core::ops::Range<usize>;

/// An iterator of the tokens in a text.
///
/// It takes time linear in the text, and never fails: text that no rule matches is an `Err` item,
/// and lexing goes on after it. On a short text it allocates nothing; on a long one, about 2 KiB.
///
/// ```
/// use fa::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
///     Number(u32),
/// }
///
/// let mut lexer = Token::lexer("12 ? 3");
/// assert_eq!(lexer.next(), Some(Ok(Token::Number(12))));
/// assert_eq!(lexer.peek(), Some(&Err(())));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..2, "12", " ? 3"));
/// ```
pub struct Lexer<'s, T: TokenType<'s>> {
    /// State of the user's own, which callbacks can reach.
    pub extras: T::Extras,
    pub(super) source: &'s T::Source,
    /// The offset of `source` in a stream.
    pub(super) base: usize,
    pub(super) cursor: Cursor<T::Machine>,
    pub(super) peeked: Option<PeekedBy<'s, T>>,
    /// While `peek` runs a callback, the address of the stack at the outermost `peek`; else 0.
    pub(super) peeking_from: usize,
}

impl<'s, T: TokenType<'s>> Lexer<'s, T> {
    /// A lexer over `source`.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer over `source` with these extras.
    ///
    /// ```
    /// #[derive(fa::Lexer)]
    /// #[lexer(extras = usize)]
    /// enum Token {
    ///     #[token("\n", |lex| lex.extras += 1)]
    ///     Newline,
    /// }
    ///
    /// let mut lexer = fa::Lexer::<Token>::with_extras("\n\n", 1);
    /// assert_eq!((lexer.by_ref().count(), lexer.extras), (2, 3));
    /// ```
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self::starting(source, extras, 0, Ending::Whole)
    }

    /// A lexer over the first part of a text. It returns `None` as soon as the next token could
    /// depend on what follows; [`Self::span`] is then empty, at the start of that token.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = fa::Lexer::<Token>::new_partial("one tw");
    /// assert_eq!((lexer.next(), lexer.next()), (Some(Ok(Token::Word)), None));
    /// assert_eq!(lexer.remainder(), "tw");
    /// ```
    #[inline]
    pub fn new_partial(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// [`Self::new_partial`] with these extras.
    #[inline]
    pub fn partial_with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self::starting(source, extras, 0, Ending::Partial)
    }

    #[inline]
    pub(super) fn starting(
        source: &'s T::Source,
        extras: T::Extras,
        at: usize,
        ending: Ending,
    ) -> Self {
        Self::resuming(source, extras, 0, Cursor::new(Default::default(), at, ending))
    }

    /// A lexer that goes on from `cursor`, which must hold no listed tokens.
    #[inline]
    pub(super) fn resuming(
        source: &'s T::Source,
        extras: T::Extras,
        base: usize,
        cursor: Cursor<T::Machine>,
    ) -> Self {
        Self { extras, source, base, cursor, peeked: None, peeking_from: 0 }
    }

    /// The whole text. In a [`Stream`](crate::Stream), the part that it holds.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.source
    }

    /// The offsets of the current token.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer("one two");
    /// lexer.nth(1);
    /// assert_eq!((lexer.span(), lexer.slice()), (4..7, "two"));
    /// ```
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.base + self.cursor.start..self.base + self.cursor.end
    }

    /// An old name that logos still has.
    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the current token.
    #[inline]
    pub fn slice(&self) -> <T::Source as Source>::Slice<'s> {
        self.part(self.cursor.start..self.cursor.end)
    }

    /// The text after the current token.
    #[inline]
    pub fn remainder(&self) -> <T::Source as Source>::Slice<'s> {
        self.part(self.cursor.end..self.source.len())
    }

    #[inline]
    fn part(&self, range: Span) -> <T::Source as Source>::Slice<'s> {
        self.source.slice(range).expect("tokens begin and end on boundaries")
    }

    /// Makes the current token `count` bytes longer. A peeked token is forgotten.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lexer("one!? two");
    /// lexer.next();
    /// lexer.bump(2);
    /// assert_eq!((lexer.slice(), lexer.remainder()), ("one!?", " two"));
    /// ```
    ///
    /// # Panics
    ///
    /// If that is past the end or inside a character. The lexer is then left as it was.
    #[track_caller]
    #[inline(always)]
    pub fn bump(&mut self, count: usize) {
        let end = self.cursor.end.checked_add(count).filter(|&end| self.source.is_boundary(end));
        let end = end.expect("`bump` went past the end of the text, or into a character");
        if count > 0 {
            self.forget_peeked();
            self.cursor.extend_to(end);
        }
    }

    /// An iterator of the tokens with their spans.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// let tokens: Vec<_> = Token::lexer("one ?").spanned().collect();
    /// assert_eq!(tokens, [(Ok(Token::Word), 0..3), (Err(()), 4..5)]);
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// A lexer of another token type that has the same span and goes on from there, in its first
    /// mode. A peeked token is forgotten.
    ///
    /// ```
    /// # #[derive(fa::Lexer, Clone, Debug, PartialEq)]
    /// # #[lexer(skip " ")]
    /// # enum Token { #[regex("[a-z]+")] Word }
    /// #[derive(fa::Lexer, Debug, PartialEq)]
    /// enum Rest<'s> {
    ///     #[regex(".+")]
    ///     Line(&'s str),
    /// }
    ///
    /// let mut lexer = Token::lexer("say 1 + 2");
    /// lexer.next();
    /// assert_eq!(lexer.morph().next(), Some(Ok(Rest::Line(" 1 + 2"))));
    /// ```
    #[inline]
    pub fn morph<U: TokenType<'s, Source = T::Source>>(self) -> Lexer<'s, U>
    where
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`Self::morph`] with new extras.
    #[inline]
    pub fn morph_with_extras<U: TokenType<'s, Source = T::Source>>(
        self,
        extras: U::Extras,
    ) -> Lexer<'s, U> {
        self.morph_map_extras(|_| extras)
    }

    /// [`Self::morph`] with default extras.
    #[inline]
    pub fn morph_default_extras<U: TokenType<'s, Source = T::Source>>(self) -> Lexer<'s, U>
    where
        U::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// [`Self::morph`] with extras made from the current ones.
    #[inline]
    pub fn morph_map_extras<U, F>(mut self, convert: F) -> Lexer<'s, U>
    where
        U: TokenType<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        self.forget_peeked();
        let cursor = self.cursor.morph(Default::default());
        #[cfg_attr(not(feature = "alloc"), allow(unused_mut))]
        let mut lexer = Lexer::resuming(self.source, convert(self.extras), self.base, cursor);
        #[cfg(feature = "alloc")]
        if Lexer::<U>::INDENTED && lexer.span().end > 0 {
            *lexer.blocks() = super::indentation::Blocks::inside_a_line();
        }
        lexer
    }
}

impl<'s, T: TokenType<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_within(usize::MAX)
    }
}

/// A clone copies none of the tokens that the lexer has listed ahead, so it is cheap.
impl<'s, T: TokenType<'s, Extras: Clone> + Clone> Clone for Lexer<'s, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        match &self.peeked {
            None => self.clone_without_peeked(),
            Some(peeked) => self.clone_with_peeked(peeked),
        }
    }
}

impl<'s, T: TokenType<'s, Extras: Clone> + Clone> Lexer<'s, T> {
    #[inline(always)]
    fn clone_without_peeked(&self) -> Self {
        Self::resuming(self.source, self.extras.clone(), self.base, self.cursor.fork(Self::PLAIN))
    }

    #[inline(never)]
    fn clone_with_peeked(&self, peeked: &PeekedBy<'s, T>) -> Self {
        let mut clone = Self { peeked: Some(peeked.clone()), ..self.clone_without_peeked() };
        clone.hold_for_peeked();
        clone
    }
}

impl<'s, T: TokenType<'s, Source: Debug, Extras: Debug>> Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
