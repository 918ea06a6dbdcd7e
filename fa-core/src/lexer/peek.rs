//! Reading ahead by `peek`, which a callback may call too.
//!
//! The callback of a peeked token may peek in turn. So several items can wait, and the last of
//! them is the first to be finished.

use super::engine::{Ending, Machine, Turn};
use super::modes::Modes;
use super::{Extended, Lexer, Span, TokenType};
use crate::hint::seldom;

/// How many bytes of the stack peeks within peeks may take. Rust gives a thread 2 MiB, but on
/// Windows and in WebAssembly the first one has only 1.
const PEEKING_STACK: u32 = if cfg!(unix) { 1536 << 10 } else { 512 << 10 };

/// The stack of modes of a machine.
pub(super) type StackOf<M> = <<M as Machine>::Modes as Modes>::Stack;

/// The items that a lexer of `T` has read ahead.
pub(super) type PeekedBy<'s, T> =
    Peeked<Result<T, <T as TokenType<'s>>::Error>, StackOf<<T as TokenType<'s>>::Machine>>;

/// An item that was read ahead. `S` is the lexer's stack of modes.
#[derive(Clone)]
pub(super) struct Ahead<I, S> {
    pub item: Option<I>,
    pub span: Span,
    pub before: Before<S>,
}

/// What reading an item can change, as it was before.
#[derive(Clone)]
pub(super) struct Before<S> {
    /// Reading the `#[eof]` token changes this.
    pub ending: Ending,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only streams go back to them"))]
    pub modes: S,
}

/// The items that were read ahead. The cursor is held meanwhile.
#[derive(Clone)]
pub(super) struct Peeked<I, S> {
    pub first: Ahead<I, S>,
    /// The others, with the nearest on top.
    later: Stack<Ahead<I, S>>,
    /// The cursor's turn after the last.
    turn: Turn,
    /// Whether code has changed the mode since the last was read.
    pub mode_changed: bool,
}

#[cfg(feature = "alloc")]
impl<I, S> Peeked<I, S> {
    /// All of them, nearest first.
    pub fn into_vec(self) -> alloc::vec::Vec<Ahead<I, S>> {
        [self.first].into_iter().chain(self.later.into_iter().rev()).collect()
    }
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

impl<'s, T: TokenType<'s> + Extended<'s>> Lexer<'s, T> {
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
        #[cfg(feature = "alloc")]
        if Self::INDENTED && self.blocks().phase() != super::indentation::Phase::InCallback {
            self.peek_indented();
        }
        if self.peeked.is_none() {
            self.read_ahead();
        }
        self.peeked.as_ref()?.first.item.as_ref()
    }
}

/// Sets `peeking_from` back when a peek ends, also by a panic.
struct Peeking<'a, 's, T: TokenType<'s>> {
    outer: usize,
    lexer: &'a mut Lexer<'s, T>,
}

impl<'s, T: TokenType<'s>> Drop for Peeking<'_, 's, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.lexer.peeking_from = self.outer;
    }
}

impl<'s, T: TokenType<'s>> Lexer<'s, T> {
    #[inline]
    pub(super) fn read_ahead(&mut self) {
        let (start, end, before) = (self.cursor.start, self.cursor.end, self.before_next());
        let item =
            Peeking { outer: self.enter_peek(), lexer: self }.lexer.next_by_rules(usize::MAX);
        if before.ending == Ending::Partial && self.peeked.is_none() {
            // A peek sees the text that a stream holds back, and may have listed tokens of it.
            self.cursor.abandon();
        }
        self.put_back(Ahead { item, span: self.cursor.start..self.cursor.end, before });
        (self.cursor.start, self.cursor.end) = (start, end);
    }

    /// The state in which the next item is read, or was.
    #[inline]
    pub(super) fn before_next(&self) -> Before<StackOf<T::Machine>> {
        match &self.peeked {
            Some(peeked) => peeked.first.before.clone(),
            None => {
                // A copy takes time in the depth of the stack.
                let modes = self.cursor.in_stream.then(|| self.cursor.modes().stack().clone());
                Before { ending: self.cursor.ending, modes: modes.unwrap_or_default() }
            }
        }
    }

    /// Makes an item the first of those that were read ahead.
    #[inline]
    pub(super) fn put_back(&mut self, first: Ahead<Result<T, T::Error>, StackOf<T::Machine>>) {
        if let Some(peeked) = &mut self.peeked {
            peeked.later.push(core::mem::replace(&mut peeked.first, first));
            return;
        }
        let turn = self.cursor.hold();
        self.peeked = Some(Peeked { first, later: Stack::new(), turn, mode_changed: false });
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
        let Peeked { first, mut later, turn, mode_changed } = self.peeked.take()?;
        match later.pop() {
            Some(first) => self.peeked = Some(Peeked { first, later, turn, mode_changed }),
            None => self.cursor.release(turn),
        }
        (self.cursor.start, self.cursor.end) = (first.span.start, first.span.end);
        first.item
    }

    /// Drops the items that were read ahead, so that their text is read again.
    #[inline]
    pub(super) fn forget_peeked(&mut self) {
        if let Some(peeked) = &self.peeked {
            seldom();
            self.cursor.ending = peeked.first.before.ending;
            self.cursor.abandon();
            self.peeked = None;
        }
    }

    /// [`Self::hold_for_peeked`], after a change of mode that is no rule's.
    #[inline]
    pub(super) fn hold_after_change_of_mode(&mut self) {
        self.hold_for_peeked();
        if let Some(peeked) = &mut self.peeked {
            peeked.mode_changed = true;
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
