//! What a callback may return, and what each result makes the lexer do.

use super::{Lexer, TokenType};

/// A callback's result: pass over the match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skip;

/// The callback that passes over its match: `#[regex(" +", fa::skip)]`.
pub fn skip<'s, T: TokenType<'s>>(_: &mut Lexer<'s, T>) -> Skip {
    Skip
}

/// A callback's result: give a token, or pass over the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Give the token with this field; `()` for a unit variant.
    Emit(T),
    /// Pass over the match.
    Skip,
}

/// A callback's result: give a token or an error, or pass over the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Give the token with this field; `()` for a unit variant.
    Emit(T),
    /// Pass over the match.
    Skip,
    /// Give this error.
    Error(E),
}

/// What the lexer does with an outcome.
pub enum Action<T, E> {
    /// Gives this item.
    Give(Result<T, E>),
    /// Goes on to the next match.
    Skip,
    /// Gives the lexer's own error.
    Reject,
}

/// An [`Action`] whose item has been stored, or the lack of one.
pub enum Called {
    /// The item is given.
    Gave,
    /// As in `Action`.
    Skip,
    /// As in `Action`.
    Reject,
    /// The outcome has no callback, so it is the engine's own.
    Nothing,
}

/// Sets a place that holds `None`, without the code to drop what it held.
#[inline(always)]
pub(super) fn put<I>(place: &mut Option<I>, item: Option<I>) {
    core::mem::forget(core::mem::replace(place, item));
}

impl<T, E> Action<T, E> {
    /// Moves its item, if it has one, to `place`, which holds `None`.
    #[inline(always)]
    pub fn store(self, place: &mut Option<Result<T, E>>) -> Called {
        match self {
            Self::Give(item) => {
                put(place, Some(item));
                Called::Gave
            }
            Self::Skip => Called::Skip,
            Self::Reject => Called::Reject,
        }
    }

    #[inline]
    fn map<U>(self, token: impl FnOnce(T) -> U) -> Action<U, E> {
        match self {
            Self::Give(result) => Action::Give(result.map(token)),
            Self::Skip => Action::Skip,
            Self::Reject => Action::Reject,
        }
    }
}

/// Calls a closure. Passing it here tells the compiler its argument's type.
#[inline(always)]
pub fn call<'s, T: TokenType<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// The result of a callback on a variant with a field of type `F`.
#[diagnostic::on_unimplemented(
    message = "a callback for a field of type `{F}` cannot return `{Self}`",
    note = "return `T`, `Option<T>`, `Result<T, E>`, `Filter<T>` or `FilterResult<T, E>`, where `T` is the field's type"
)]
pub trait FieldResult<F, E> {
    /// The action, with the field in the token's place.
    fn field(self) -> Action<F, E>;
}

/// The action for a variant with a field. The variant comes first, so that the compiler knows the
/// field's type and blames a wrong result on the callback.
#[inline]
pub fn field_action<F, T, E>(
    variant: impl FnOnce(F) -> T,
    result: impl FieldResult<F, E>,
) -> Action<T, E> {
    result.field().map(variant)
}

/// The action for a unit variant, which comes first for the same reason.
#[inline]
pub fn unit_action<'s, T: TokenType<'s>>(
    variant: T,
    result: impl UnitResult<'s, T>,
) -> Action<T, T::Error> {
    result.action(variant)
}

#[diagnostic::do_not_recommend]
impl<F, E> FieldResult<F, E> for F {
    #[inline]
    fn field(self) -> Action<F, E> {
        Action::Give(Ok(self))
    }
}

#[diagnostic::do_not_recommend]
impl<F, E> FieldResult<F, E> for Option<F> {
    #[inline]
    fn field(self) -> Action<F, E> {
        self.map_or(Action::Reject, |field| Action::Give(Ok(field)))
    }
}

#[diagnostic::do_not_recommend]
impl<F, E, X: Into<E>> FieldResult<F, E> for Result<F, X> {
    #[inline]
    fn field(self) -> Action<F, E> {
        Action::Give(self.map_err(Into::into))
    }
}

#[diagnostic::do_not_recommend]
impl<F, E> FieldResult<F, E> for Filter<F> {
    #[inline]
    fn field(self) -> Action<F, E> {
        match self {
            Self::Emit(field) => Action::Give(Ok(field)),
            Self::Skip => Action::Skip,
        }
    }
}

#[diagnostic::do_not_recommend]
impl<F, E, X: Into<E>> FieldResult<F, E> for FilterResult<F, X> {
    #[inline]
    fn field(self) -> Action<F, E> {
        match self {
            Self::Emit(field) => Action::Give(Ok(field)),
            Self::Skip => Action::Skip,
            Self::Error(error) => Action::Give(Err(error.into())),
        }
    }
}

/// The result of a callback on a unit variant of `T`.
#[diagnostic::on_unimplemented(
    message = "a callback for a unit variant cannot return `{Self}`",
    note = "return `()`, `bool`, `Skip` or a token, or one of `Option`, `Result`, `Filter` and `FilterResult` around `()` or a token"
)]
pub trait UnitResult<'s, T: TokenType<'s>> {
    /// The action, where `variant` is the token unless the result holds another.
    fn action(self, variant: T) -> Action<T, T::Error>;
}

/// Implements [`UnitResult`] for a form of [`FieldResult`], around `()` and around a token.
macro_rules! unit_results {
    ($($around_unit:ty, $around_token:ty $(, $error:ident)?;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, T: TokenType<'s> $(, $error: Into<T::Error>)?> UnitResult<'s, T> for $around_unit {
            #[inline]
            fn action(self, variant: T) -> Action<T, T::Error> {
                field_action(|()| variant, self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'s, T: TokenType<'s> $(, $error: Into<T::Error>)?> UnitResult<'s, T> for $around_token {
            #[inline]
            fn action(self, _: T) -> Action<T, T::Error> {
                self.field()
            }
        }
    )*};
}

unit_results! {
    (), T;
    Option<()>, Option<T>;
    Result<(), X>, Result<T, X>, X;
    Filter<()>, Filter<T>;
    FilterResult<(), X>, FilterResult<T, X>, X;
}

/// What a callback on a unit variant has returned.
///
/// A bare `None` could be an option of `()` or of a token. An inherent method is tried before a
/// trait's, so calling `typed` on it makes it the first, and leaves every other result as it is.
pub struct Returned<R>(pub R);

impl Returned<Option<()>> {
    /// The result.
    #[inline]
    pub fn typed(self) -> Option<()> {
        self.0
    }
}

/// `typed` for the results that are not `Option<()>`.
pub trait AsReturned<R> {
    /// The result.
    fn typed(self) -> R;
}

impl<R> AsReturned<R> for Returned<R> {
    #[inline]
    fn typed(self) -> R {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: TokenType<'s>> UnitResult<'s, T> for bool {
    #[inline]
    fn action(self, variant: T) -> Action<T, T::Error> {
        if self { Action::Give(Ok(variant)) } else { Action::Reject }
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: TokenType<'s>> UnitResult<'s, T> for Skip {
    #[inline]
    fn action(self, _: T) -> Action<T, T::Error> {
        Action::Skip
    }
}

#[diagnostic::do_not_recommend]
impl<'s, T: TokenType<'s>, X: Into<T::Error>> UnitResult<'s, T> for Result<Skip, X> {
    #[inline]
    fn action(self, _: T) -> Action<T, T::Error> {
        SkipResult::action(self)
    }
}

/// The result of a callback on a skip.
#[diagnostic::on_unimplemented(
    message = "a callback for a skip cannot return `{Self}`",
    note = "return `()`, `Skip`, or a `Result` around one of them"
)]
pub trait SkipResult<E> {
    /// The action.
    fn action<T>(self) -> Action<T, E>;
}

macro_rules! skip_results {
    ($($nothing:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E> SkipResult<E> for $nothing {
            #[inline]
            fn action<T>(self) -> Action<T, E> {
                Action::Skip
            }
        }

        #[diagnostic::do_not_recommend]
        impl<E, X: Into<E>> SkipResult<E> for Result<$nothing, X> {
            #[inline]
            fn action<T>(self) -> Action<T, E> {
                self.map_or_else(|error| Action::Give(Err(error.into())), |_| Action::Skip)
            }
        }
    )*};
}

skip_results!((), Skip);
