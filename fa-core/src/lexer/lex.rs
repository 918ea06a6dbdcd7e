//! The trait that `#[derive(Lexer)]` implements.

use super::Lexer;
use super::callback::Action;
use super::engine::Machine;
use super::source::sealed::{Slice, Text};
use core::fmt::Debug;

/// A type of token. `#[derive(Lexer)]` implements it; generic code names it.
///
/// ```
/// use fa::{Lex, Lexer};
///
/// fn count<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str) -> usize {
///     T::lexer(text).count()
/// }
///
/// #[derive(Lexer)]
/// #[lexer(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// assert_eq!(count::<Token>("two words"), 2);
/// ```
pub trait Lex<'s>: Sized {
    /// The type of [`Lexer::extras`], set by `#[lexer(extras = ..)]`.
    type Extras;
    /// `str`, or `[u8]` with `#[lexer(utf8 = false)]`.
    type Source: Text + ?Sized;
    /// The type of error tokens, set by `#[lexer(error = ..)]`.
    type Error: Default + Clone + PartialEq + Debug + 's;

    #[doc(hidden)]
    type Machine: Machine + Default;

    /// The outcomes below this are variants without a callback.
    #[doc(hidden)]
    const FA_VARIANTS: u16;

    /// Whether any of those holds its text.
    #[doc(hidden)]
    const FA_HAS_TEXT: bool;

    /// The item for such an outcome. `slice` gives its text.
    #[doc(hidden)]
    fn fa_variant(
        outcome: u16,
        slice: impl FnOnce() -> Slice<'s, Self::Source>,
    ) -> Option<Result<Self, <Self as Lex<'s>>::Error>>;

    /// Runs an outcome's callback, if it has one.
    #[doc(hidden)]
    #[inline(always)]
    fn fa_call(_: u16, _: &mut Lexer<'s, Self>) -> Action<Self, <Self as Lex<'s>>::Error> {
        Action::Other
    }

    /// The error for the current span.
    #[doc(hidden)]
    #[inline]
    fn fa_error(_: &mut Lexer<'s, Self>) -> <Self as Lex<'s>>::Error {
        Default::default()
    }

    /// The same as [`Iterator::next`] on `lexer`.
    fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, <Self as Lex<'s>>::Error>> {
        lexer.next()
    }

    /// A lexer over `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source` with these extras.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Lexer<'s, Self> {
        Lexer::with_extras(source, extras)
    }
}
