//! All the tokens of a text at once, as columns.

use super::engine::{Cursor, Ending, Machine, outcome};
use super::pages::populate;
use super::scan_support::NeedsAlloc;
use super::source::Source;
use super::source::sealed::Text;
use super::{Lexer, Span, TokenType};
use alloc::vec::Vec;
use core::fmt;

/// The kind, start and end of every token in a text: ten bytes a token.
///
/// `Token::scan` and `Token::par_scan` make it, for lexers without callbacks. They find exactly
/// the tokens that the iterator does.
///
/// ```
/// use fa::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " ")]
/// enum Token<'s> {
///     #[token("=")]
///     Is,
///     #[regex("[a-z]+")]
///     Name(&'s str),
/// }
///
/// let scan = Token::scan("x = yz")?;
/// assert_eq!((scan.kinds(), scan.starts(), scan.ends()), (&[1, 0, 1][..], &[0, 2, 4][..], &[1, 3, 6][..]));
/// assert_eq!(scan.iter().last(), Some((Ok(Token::Name("yz")), 4..6)));
/// # Ok::<(), fa::InputTooLarge>(())
/// ```
pub struct Scan<'s, T: TokenType<'s>> {
    source: &'s T::Source,
    columns: Columns,
}

impl<'s, T: TokenType<'s>> Scan<'s, T> {
    /// The kind of an error token.
    pub const ERROR: u16 = outcome::ERROR;

    /// Checks that the offsets of `source` fit, and has `fill` find the tokens.
    pub(super) fn new(
        source: &'s T::Source,
        fill: impl FnOnce(&[u8], &mut Columns),
    ) -> Result<Self, InputTooLarge> {
        let len = source.len();
        u32::try_from(len).map_err(|_| InputTooLarge { len })?;
        let mut columns = Columns::default();
        fill(source.raw_bytes(), &mut columns);
        columns.kinds.shrink_to_fit();
        columns.starts.shrink_to_fit();
        columns.ends.shrink_to_fit();
        Ok(Self { source, columns })
    }

    /// How many tokens there are.
    pub fn len(&self) -> usize {
        self.columns.kinds.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// For each token, its variant's position in the enum, from 0, or [`Self::ERROR`].
    pub fn kinds(&self) -> &[u16] {
        &self.columns.kinds
    }

    /// For each token, the offset of its first byte.
    pub fn starts(&self) -> &[u32] {
        &self.columns.starts
    }

    /// For each token, the offset after its last byte.
    pub fn ends(&self) -> &[u32] {
        &self.columns.ends
    }

    /// The token at `index` with its span, as the iterator gives it.
    pub fn get(&self, index: usize) -> Option<(Result<T, T::Error>, Span)>
    where
        T::Extras: Default,
    {
        let kind = *self.kinds().get(index)?;
        let mut lexer = Lexer::starting(
            self.source,
            Default::default(),
            self.ends()[index] as usize,
            Ending::Whole,
        );
        lexer.cursor.start = self.starts()[index] as usize;
        let token = if kind == Self::ERROR {
            Err(T::fa_error(&mut lexer))
        } else {
            T::fa_variant(kind, || lexer.slice())?
        };
        Some((token, lexer.span()))
    }

    /// Every token with its span, as the iterator gives them.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Result<T, T::Error>, Span)>
    where
        T::Extras: Default,
    {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}

impl<'s, T: TokenType<'s>> Clone for Scan<'s, T> {
    fn clone(&self) -> Self {
        Self { source: self.source, columns: self.columns.clone() }
    }
}

impl<'s, T: TokenType<'s>> fmt::Debug for Scan<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan")
            .field("kinds", &self.kinds())
            .field("starts", &self.starts())
            .field("ends", &self.ends())
            .finish()
    }
}

impl<'s, T: TokenType<'s>> NeedsAlloc<'s> for T {
    type Scanned = Result<Scan<'s, T>, InputTooLarge>;

    fn scan_all(source: &'s T::Source) -> Self::Scanned {
        Scan::new(source, |bytes, columns| {
            columns.fill(
                &mut Cursor::new(T::Machine::default(), 0, Ending::Whole),
                bytes,
                usize::MAX,
            );
        })
    }
}

/// A text is too long for the 32-bit offsets of a [`Scan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputTooLarge {
    len: usize,
}

impl fmt::Display for InputTooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a scan takes at most {} bytes, not {}: use the iterator or a stream",
            u32::MAX,
            self.len
        )
    }
}

impl core::error::Error for InputTooLarge {}

/// The columns of a [`Scan`].
#[derive(Clone, Default)]
pub struct Columns {
    pub(super) kinds: Vec<u16>,
    pub(super) starts: Vec<u32>,
    pub(super) ends: Vec<u32>,
}

impl Columns {
    /// Makes room for `count` more tokens, and has their pages mapped.
    fn prepare(&mut self, count: usize) {
        fn column<N>(column: &mut Vec<N>, count: usize) {
            column.reserve(count);
            populate(&mut column.spare_capacity_mut()[..count]);
        }
        column(&mut self.kinds, count);
        column(&mut self.starts, count);
        column(&mut self.ends, count);
    }

    /// Appends tokens until one ends at or after `limit`, or there are no more.
    pub(super) fn fill<M: Machine>(&mut self, cursor: &mut Cursor<M>, bytes: &[u8], limit: usize) {
        /// Once a scan has found this many tokens, room is prepared for as many at a time.
        const STEP: usize = 1 << 14;
        let mut ready = self.kinds.len() + STEP;
        while cursor.end < limit && self.push_next(cursor, bytes) {
            if self.kinds.len() >= ready {
                ready = self.kinds.len() + STEP;
                self.prepare(STEP);
            }
            cursor.take_queued(limit, self);
        }
    }

    /// Appends the next token, if there is one.
    pub(super) fn push_next<M: Machine>(&mut self, cursor: &mut Cursor<M>, bytes: &[u8]) -> bool {
        let Some(kind) = cursor.next_outcome(bytes) else { return false };
        self.kinds.push(kind);
        self.starts.push(cursor.start as u32);
        self.ends.push(cursor.end as u32);
        true
    }
}
