//! What generated code gives a driver, and the helpers that its actions call.
//!
//! Values live in one `Vec` for each type, and the tables say which to pop. So no value carries a
//! tag, a symbol with no value costs nothing, and whatever ends a parse drops each value once.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Range;

use super::stack::Spans;
use super::tables::Shape;

/// The meaning of a grammar, over tokens `T` with action errors `E`.
pub trait Actions<T, E> {
    /// Whether the parser must keep spans: for an action, or for its error.
    const USES_SPANS: bool = true;

    /// Keeps the token's field, if a rule takes it.
    fn shift(&mut self, token: T);

    /// Replaces the values of a production's right side by that of its left. It gives the
    /// production's shape if it has one at hand, which is quicker than looking it up.
    fn reduce(&mut self, production: u16, spans: Spans<'_>) -> Result<Option<Shape>, E>;

    /// Drops the value of the symbol with this column.
    fn discard(&mut self, column: u32);

    /// The span of the action that has just failed, if it is not that of the production reduced.
    fn take_failed_span(&mut self) -> Option<Range<usize>> {
        None
    }
}

/// [`Actions`] made of closures, so that the compiler can infer the types of the stacks: a macro
/// does not know those of a token's fields, or of a group.
pub struct Closures<const SPANS: bool, V, S, R, D> {
    /// The tuple of value stacks.
    pub stacks: V,
    shift: S,
    reduce: R,
    discard: D,
}

impl<const SPANS: bool, V, S, R, D> Closures<SPANS, V, S, R, D> {
    /// The closures come in the order in which they teach the compiler types.
    #[inline(always)]
    pub fn new<T, E>(_: PhantomData<(T, E)>, stacks: V, shift: S, reduce: R, discard: D) -> Self
    where
        S: FnMut(&mut V, T),
        R: FnMut(&mut V, u16, Spans<'_>) -> Result<Option<Shape>, E>,
        D: FnMut(&mut V, u32),
    {
        Self { stacks, shift, reduce, discard }
    }
}

impl<const SPANS: bool, T, E, V, S, R, D> Actions<T, E> for Closures<SPANS, V, S, R, D>
where
    S: FnMut(&mut V, T),
    R: FnMut(&mut V, u16, Spans<'_>) -> Result<Option<Shape>, E>,
    D: FnMut(&mut V, u32),
{
    const USES_SPANS: bool = SPANS;

    #[inline(always)]
    fn shift(&mut self, token: T) {
        (self.shift)(&mut self.stacks, token);
    }

    #[inline(always)]
    fn reduce(&mut self, production: u16, spans: Spans<'_>) -> Result<Option<Shape>, E> {
        (self.reduce)(&mut self.stacks, production, spans)
    }

    fn discard(&mut self, column: u32) {
        (self.discard)(&mut self.stacks, column);
    }
}

/// Takes the value that the tables say is there.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| missing())
}

/// Adds an item to the list on top of its stack.
#[inline]
pub fn append<T>(lists: &mut [Vec<T>], item: T) {
    lists.last_mut().unwrap_or_else(|| missing()).push(item);
}

/// A list of one item, with room for a few more.
#[inline]
pub fn list<T>(item: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(item);
    list
}

#[cold]
fn missing() -> ! {
    panic!("the parser's tables do not match its actions")
}

/// Runs an action. As a closure, its `return` and `?` end just the action.
#[inline(always)]
pub fn act<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// The result of a fallible action, on its way to the grammar's error type `A`.
///
/// `Ok(1)` does not say what its error type is, while `text.parse()` has one that must be
/// converted. Method lookup tries the inherent `convert` first, which settles the first case.
pub struct Attempt<T, E, A>(pub Result<T, E>, pub PhantomData<A>);

impl<T, A> Attempt<T, A, A> {
    /// The result as it is.
    #[inline(always)]
    pub fn convert(self) -> Result<T, A> {
        self.0
    }
}

/// See [`Attempt`].
pub trait Convert<T, E, A> {
    /// The result, with its error converted.
    fn convert(self) -> Result<T, A>
    where
        E: Into<A>;
}

impl<T, E, A> Convert<T, E, A> for Attempt<T, E, A> {
    #[inline(always)]
    fn convert(self) -> Result<T, A>
    where
        E: Into<A>,
    {
        self.0.map_err(Into::into)
    }
}

/// A lexer's error, which has words only if its type is `Display`: the default, `()`, is not.
pub struct Words<'a, E>(pub &'a E);

impl<E: Display> Words<'_, E> {
    /// The error's own words.
    pub fn words(self) -> Option<String> {
        Some(self.0.to_string())
    }
}

/// See [`Words`].
pub trait NoWords: Sized {
    /// Nothing.
    fn words(self) -> Option<String> {
        None
    }
}

impl<E> NoWords for Words<'_, E> {}

/// Names a token enum at the lifetime `'s`, whether or not it takes one: in `fn(&str) -> Token`,
/// elision fills in what a macro cannot know.
pub trait Borrowing<'s> {
    /// The enum.
    type Token;
}

impl<'s, F: FnOnce(&'s str) -> T, T> Borrowing<'s> for F {
    type Token = T;
}
