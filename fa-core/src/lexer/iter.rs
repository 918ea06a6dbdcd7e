//! The lexer that users hold: an iterator of tokens that runs their callbacks.

use super::callback::Action;
use super::engine::{Cursor, Ending, Place, outcome};
use super::source::Source;
use super::source::sealed::Text;
use super::{Lex, SpannedIter};
use core::fmt::{self, Debug};

/// A range of byte offsets.
pub type Span = core::ops::Range<usize>;

/// An iterator of the tokens in a text.
///
/// It takes time linear in the text, and never fails: text that no rule matches is an `Err` item,
/// and lexing goes on after it. On a short text it allocates nothing; on a long one, 200 KiB at most.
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
pub struct Lexer<'s, T: Lex<'s>> {
    /// State of the user's own, which callbacks can reach.
    pub extras: T::Extras,
    pub(super) source: &'s T::Source,
    /// The offset of `source` in a stream.
    pub(super) base: usize,
    pub(super) cursor: Cursor<T::Machine>,
    pub(super) peeked: Option<Peeked<Result<T, T::Error>>>,
}

/// An item that was read ahead, and the place to go on from when it is given out.
#[derive(Clone)]
pub(super) struct Peeked<I> {
    item: Option<I>,
    pub place: Place,
    /// The ending before it was read: reading the `#[eof]` token changes that.
    ending: Ending,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A lexer over `source`.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer over `source` with these extras.
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self::starting(source, extras, 0, Ending::Whole)
    }

    /// A lexer over the first part of a text. It returns `None` as soon as the next token could
    /// depend on what follows; [`Self::span`] is then empty, at the start of that token.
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
        Self {
            extras,
            source,
            base: 0,
            cursor: Cursor::new(Default::default(), at, ending),
            peeked: None,
        }
    }

    /// The whole text. In a [`Stream`](crate::Stream), the part that it holds.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.source
    }

    /// The offsets of the current token.
    #[inline]
    pub fn span(&self) -> Span {
        self.base + self.cursor.place.start..self.base + self.cursor.place.end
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
        self.part(self.cursor.place.start..self.cursor.place.end)
    }

    /// The text after the current token.
    #[inline]
    pub fn remainder(&self) -> <T::Source as Source>::Slice<'s> {
        self.part(self.cursor.place.end..self.source.len())
    }

    #[inline]
    fn part(&self, range: Span) -> <T::Source as Source>::Slice<'s> {
        self.source.slice(range).expect("tokens begin and end on boundaries")
    }

    /// Makes the current token `count` bytes longer. A peeked token is forgotten.
    ///
    /// # Panics
    ///
    /// If that is past the end or inside a character. The lexer is then left as it was.
    #[track_caller]
    #[inline]
    pub fn bump(&mut self, count: usize) {
        let end =
            self.cursor.place.end.checked_add(count).filter(|&end| self.source.is_boundary(end));
        let end = end.expect("`bump` went past the end of the text, or into a character");
        if count > 0 {
            self.forget_peeked();
            self.cursor.place.end = end;
            self.cursor.place.leave_block();
        }
    }

    /// The item that `next` will give. [`Self::span`] and [`Self::slice`] stay as they are.
    ///
    /// That token's callback and change of mode happen now, and not again.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.peeked.is_none() {
            let (held, ending) = (self.cursor.place.held(), self.cursor.ending);
            let item = self.next();
            let place = core::mem::replace(&mut self.cursor.place, held);
            self.peeked = Some(Peeked { item, place, ending });
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    #[inline]
    pub(super) fn forget_peeked(&mut self) {
        if let Some(peeked) = self.peeked.take() {
            self.cursor.ending = peeked.ending;
        }
    }

    /// An iterator of the tokens with their spans.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// A lexer of another token type that has the same span and goes on from there, in its first
    /// mode. A peeked token is forgotten.
    pub fn morph<U: Lex<'s, Source = T::Source>>(self) -> Lexer<'s, U>
    where
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`Self::morph`] with new extras.
    pub fn morph_with_extras<U: Lex<'s, Source = T::Source>>(
        self,
        extras: U::Extras,
    ) -> Lexer<'s, U> {
        self.morph_map_extras(|_| extras)
    }

    /// [`Self::morph`] with default extras.
    pub fn morph_default_extras<U: Lex<'s, Source = T::Source>>(self) -> Lexer<'s, U>
    where
        U::Extras: Default,
    {
        self.morph_with_extras(Default::default())
    }

    /// [`Self::morph`] with extras made from the current ones.
    pub fn morph_map_extras<U, F>(mut self, convert: F) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        self.forget_peeked();
        let mut lexer = Lexer::starting(
            self.source,
            convert(self.extras),
            self.cursor.place.end,
            self.cursor.ending,
        );
        lexer.cursor.place.start = self.cursor.place.start;
        lexer.base = self.base;
        lexer
    }

    /// The next item and its span among the `bytes` of the source: all of them, or its first part.
    ///
    /// The caller's loop should keep the lexer in registers. Small changes here can undo that.
    #[inline(always)]
    pub(super) fn next_in(
        &mut self,
        bytes: impl Fn(&'s T::Source) -> &'s [u8],
    ) -> Option<(Result<T, T::Error>, Span)> {
        let (found, span) = match self.cursor.queued_below(T::FA_VARIANTS) {
            Some(found) => (found, self.span()),
            None => match self.find_next(bytes) {
                Next::Variant(found) => (found, self.span()),
                Next::Item(item) => return Some((item?, self.span())),
            },
        };
        Some((Ok(T::fa_variant(found, self)), span))
    }

    #[inline(always)]
    fn find_next(
        &mut self,
        bytes: impl Fn(&'s T::Source) -> &'s [u8],
    ) -> Next<Result<T, T::Error>> {
        loop {
            let mut found = self.cursor.advance(bytes(self.source));
            loop {
                if found < T::FA_VARIANTS {
                    return Next::Variant(found);
                }
                match (T::fa_call(found, self), found) {
                    (Action::Give(item), _) => return Next::Item(Some(item)),
                    (Action::Skip, _) | (Action::Other, outcome::SKIP) => break,
                    (Action::Reject, _) | (Action::Other, outcome::ERROR) => {
                        return Next::Item(Some(Err(T::fa_error(self))));
                    }
                    (Action::Other, outcome::END) if self.cursor.finishes() => {
                        return Next::Item(None);
                    }
                    (Action::Other, outcome::CHOOSE) if self.peeked.is_some() => {
                        return Next::Item(self.take_peeked());
                    }
                    (Action::Other, _) => found = self.settle(found, &bytes),
                }
            }
        }
    }

    #[inline(always)]
    fn settle(&mut self, found: u16, bytes: impl Fn(&'s T::Source) -> &'s [u8]) -> u16 {
        if let Some(then) = self.cursor.follow_change(found) {
            return then;
        }
        // The text waits in memory, so that it needs none of the few registers that a call spares.
        let mut source = self.source;
        core::hint::black_box(&mut source);
        let found = self.cursor.settle_aside(found, bytes(self.source));
        self.source = source;
        found
    }

    #[inline(always)]
    fn take_peeked(&mut self) -> Option<Result<T, T::Error>> {
        let peeked = self.peeked.take()?;
        self.cursor.place.set(peeked.place);
        peeked.item
    }
}

/// What comes next. Variants without a callback are made in one place, where that takes no branch.
enum Next<I> {
    Variant(u16),
    Item(Option<I>),
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_in(Text::raw_bytes)?.0)
    }
}

/// A clone copies no block of tokens, so it is cheap.
impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        let (mut cursor, mut peeked) = (self.cursor.clone(), self.peeked.clone());
        if let Some(peeked) = &mut peeked {
            peeked.place = cursor.detached(peeked.place);
            cursor.place = cursor.place.held();
        }
        Self { extras: self.extras.clone(), source: self.source, base: self.base, cursor, peeked }
    }
}

impl<'s, T: Lex<'s, Source: Debug, Extras: Debug>> Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
