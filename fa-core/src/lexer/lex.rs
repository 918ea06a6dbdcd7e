//! The traits that the derives implement.
//!
//! An inherent method hides that of a user's trait, unless a bound on its `impl` fails. So that
//! `peek` can have such a bound, and `T: Lex` still imply it, a lexer stands on a second trait with
//! the same items: [`TokenType`]. Each `Lex` is one, and `#[derive(Logos)]` implements it alone.

use super::Lexer;
use super::callback::Called;
use super::engine::Machine;
use super::indentation::{Marker, Role};
use super::kept::Kept;
use super::source::sealed::{Slice, Text};
use core::fmt::Debug;

/// Declares one of the two traits.
macro_rules! token_trait {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        pub trait $name<'s>: Sized {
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
            ) -> Option<Result<Self, <Self as $name<'s>>::Error>>;

            /// Runs an outcome's callback, if it has one, and stores the item that it gives.
            #[doc(hidden)]
            #[inline(always)]
            fn fa_call(
                _: u16,
                _: &mut Lexer<'s, Self>,
                _: &mut Option<Result<Self, <Self as $name<'s>>::Error>>,
            ) -> Called {
                Called::Nothing
            }

            /// The error for the current span.
            #[doc(hidden)]
            #[inline]
            fn fa_error(_: &mut Lexer<'s, Self>) -> <Self as $name<'s>>::Error {
                Default::default()
            }

            /// What each variant means for `indentation`.
            #[doc(hidden)]
            const FA_ROLES: &'static [Role] = &[];

            /// This token's place in those.
            #[doc(hidden)]
            fn fa_number(&self) -> usize {
                0
            }

            /// The token for a marker of `indentation`. There is none for an error.
            #[doc(hidden)]
            fn fa_marker(_: Marker) -> Option<Self> {
                None
            }

            /// An item in a form that outlives the text, if its type allows that.
            #[doc(hidden)]
            fn fa_keep(_: Result<Self, <Self as $name<'s>>::Error>) -> Option<Kept> {
                None
            }

            /// The item that was kept.
            #[doc(hidden)]
            fn fa_restore(_: Kept) -> Option<Result<Self, <Self as $name<'s>>::Error>> {
                None
            }

            /// The same as [`Iterator::next`] on `lexer`.
            fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, <Self as $name<'s>>::Error>> {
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
    };
}

token_trait! {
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
    Lex
}

token_trait! {
    /// A type of token that a [`Lexer`] can give: one that derives `Logos` of the crate `fa-logos`,
    /// where this trait has that name, or one that implements fa's `Lex`.
    #[diagnostic::on_unimplemented(message = "`{Self}` is not a type of token: it derives no lexer")]
    TokenType
}

/// A token type whose lexer has the methods that logos lacks: `peek`, and those for modes.
#[diagnostic::on_unimplemented(
    message = "the lexer of `{Self}` has only the methods of logos",
    note = "write `#[logos(backend = auto)]` on the enum to get fa's too"
)]
pub trait Extended<'s> {}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s>> Extended<'s> for T {}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s>> TokenType<'s> for T {
    type Extras = <T as Lex<'s>>::Extras;
    type Source = <T as Lex<'s>>::Source;
    type Error = <T as Lex<'s>>::Error;
    type Machine = <T as Lex<'s>>::Machine;

    const FA_VARIANTS: u16 = <T as Lex<'s>>::FA_VARIANTS;
    const FA_HAS_TEXT: bool = <T as Lex<'s>>::FA_HAS_TEXT;
    const FA_ROLES: &'static [Role] = <T as Lex<'s>>::FA_ROLES;

    #[inline(always)]
    fn fa_variant(
        outcome: u16,
        slice: impl FnOnce() -> Slice<'s, T::Source>,
    ) -> Option<Result<T, T::Error>> {
        <T as Lex<'s>>::fa_variant(outcome, slice)
    }

    #[inline(always)]
    fn fa_call(
        outcome: u16,
        lexer: &mut Lexer<'s, T>,
        item: &mut Option<Result<T, T::Error>>,
    ) -> Called {
        <T as Lex<'s>>::fa_call(outcome, lexer, item)
    }

    #[inline(always)]
    fn fa_error(lexer: &mut Lexer<'s, T>) -> T::Error {
        <T as Lex<'s>>::fa_error(lexer)
    }

    #[inline(always)]
    fn fa_number(&self) -> usize {
        <T as Lex<'s>>::fa_number(self)
    }

    #[inline(always)]
    fn fa_marker(marker: Marker) -> Option<T> {
        <T as Lex<'s>>::fa_marker(marker)
    }

    fn fa_keep(item: Result<T, T::Error>) -> Option<Kept> {
        <T as Lex<'s>>::fa_keep(item)
    }

    fn fa_restore(kept: Kept) -> Option<Result<T, T::Error>> {
        <T as Lex<'s>>::fa_restore(kept)
    }
}
