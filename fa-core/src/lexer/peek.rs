//! Reading ahead by `peek`, which a callback may call too.
//!
//! The callback of a peeked token may peek in turn. So several items can wait, and the last of
//! them is the first to be finished.

use super::engine::{Ending, Turn};
use super::{Lex, Lexer, Span};

/// How many bytes of the stack peeks within peeks may take. Rust gives a thread 2 MiB, but on
/// Windows and in WebAssembly the first one has only 1.
const PEEKING_STACK: u32 = if cfg!(unix) { 1536 << 10 } else { 512 << 10 };

/// An item that was read ahead.
#[derive(Clone)]
struct Ahead<I> {
    item: Option<I>,
    span: Span,
    /// The ending before it was read: reading the `#[eof]` token changes that.
    ending: Ending,
}

/// The items that were read ahead. The cursor is held meanwhile.
#[derive(Clone)]
pub(super) struct Peeked<I> {
    first: Ahead<I>,
    /// The others, with the nearest on top.
    later: Stack<Ahead<I>>,
    /// The cursor's turn after the last.
    turn: Turn,
}

#[cfg(feature = "alloc")]
type Stack<I> = alloc::vec::Vec<I>;

/// Room for one item, where there is no heap.
#[cfg(not(feature = "alloc"))]
#[derive(Clone)]
struct Stack<I>(Option<I>);

#[cfg(not(feature = "alloc"))]
impl<I> Stack<I> {
    fn new() -> Self {
        Self(None)
    }

    fn push(&mut self, item: I) {
        let was_free = self.0.replace(item).is_none();
        assert!(was_free, "callbacks peek more than two tokens ahead, which needs `alloc`");
    }

    fn pop(&mut self) -> Option<I> {
        self.0.take()
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The item that `next` will give. [`Self::span`] and [`Self::slice`] stay as they are.
    ///
    /// That token's callback and change of mode happen now, and not again.
    ///
    /// ```
    /// #[derive(fa::Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[a-z]+", |lex| lex.peek() == Some(&Ok(Token::Open)))]
    ///     Name(bool),
    ///     #[token("(")]
    ///     Open,
    /// }
    ///
    /// let mut lexer = Token::lexer("f(x");
    /// assert_eq!(lexer.peek(), Some(&Ok(Token::Name(true))));
    /// assert!(lexer.eq([Ok(Token::Name(true)), Ok(Token::Open), Ok(Token::Name(false))]));
    /// ```
    ///
    /// # Panics
    ///
    /// If each of some thousands of tokens in a row has a callback that peeks at the next. The
    /// stack would overflow otherwise.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, T::Error>> {
        if self.peeked.is_none() {
            self.read_ahead();
        }
        self.peeked.as_ref()?.first.item.as_ref()
    }

    #[inline]
    fn read_ahead(&mut self) {
        let (start, end, ending) = (self.cursor.start, self.cursor.end, self.cursor.ending);
        let outer = self.enter_peek();
        let item = self.next();
        self.peeking_from = outer;
        let first = Ahead { item, span: self.cursor.start..self.cursor.end, ending };
        (self.cursor.start, self.cursor.end) = (start, end);
        if let Some(peeked) = &mut self.peeked {
            peeked.later.push(core::mem::replace(&mut peeked.first, first));
            return;
        }
        if ending == Ending::Partial {
            // A peek sees the text that a stream holds back, and may have listed tokens of it.
            self.cursor.abandon();
        }
        self.peeked = Some(Peeked { first, later: Stack::new(), turn: self.cursor.hold() });
    }

    /// Checks how deep the peeks are nested, and returns `peeking_from` as it was.
    #[inline]
    fn enter_peek(&mut self) -> usize {
        let outer = self.peeking_from;
        let here = core::ptr::from_ref(&outer).addr();
        if outer == 0 {
            self.peeking_from = here;
        } else {
            assert!(
                u32::try_from(outer.abs_diff(here)).is_ok_and(|used| used < PEEKING_STACK),
                "too many tokens in a row have a callback that peeks at the next, at offset {}: \
                 look at `remainder` there instead",
                self.span().start,
            );
        }
        outer
    }

    /// Moves to the first of the items that were read ahead.
    #[inline]
    pub(super) fn take_peeked(&mut self) -> Option<Result<T, T::Error>> {
        let Peeked { first, mut later, turn } = self.peeked.take()?;
        match later.pop() {
            Some(first) => self.peeked = Some(Peeked { first, later, turn }),
            None => self.cursor.release(turn),
        }
        (self.cursor.start, self.cursor.end) = (first.span.start, first.span.end);
        first.item
    }

    /// Drops the items that were read ahead, so that their text is read again.
    #[inline]
    pub(super) fn forget_peeked(&mut self) {
        if let Some(peeked) = &self.peeked {
            self.cursor.ending = peeked.first.ending;
            self.cursor.abandon();
            self.peeked = None;
        }
    }

    /// After the cursor has been given a new turn: has it wait for the items that were read ahead.
    #[inline]
    pub(super) fn hold_for_peeked(&mut self) {
        if let Some(peeked) = &mut self.peeked {
            peeked.turn = self.cursor.hold();
        }
    }
}
