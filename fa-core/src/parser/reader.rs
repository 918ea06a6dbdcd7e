//! How generated code reaches the lexer that `#[tokens(T)]` names.
//!
//! Every signature of such a grammar mentions the lexer's types. If it named them through [`TokenType`], a
//! `T` that is no lexer would get an error for each. Through [`Derived`] it gets one.

use core::marker::PhantomData;
use core::ops::{Deref, Range};

use crate::grammar::Text;
use crate::lexer::{Lexer, TokenType};

/// A type that may be a lexer. Its `IS_LEXER` is the inherent one if it is, else that of [`NoLexer`].
pub struct Candidate<T>(PhantomData<T>);

impl<T: TokenType<'static>> Candidate<T> {
    /// See [`Candidate`].
    pub const IS_LEXER: bool = true;
}

/// See [`Candidate`].
pub trait NoLexer {
    /// See [`Candidate`].
    const IS_LEXER: bool = false;
}

impl<T> NoLexer for Candidate<T> {}

/// The [`Reader`] of a lexer, or a stand-in for a type that is none.
pub struct Derived<const IS_LEXER: bool>;

/// The types of the lexer `T`, and its tokens.
pub trait Reader<'s, T> {
    /// See [`TokenType::Error`].
    type Error;
    /// See [`TokenType::Extras`].
    type Extras;
    /// See [`TokenType::Source`].
    type Source: ?Sized;

    /// The tokens of a text.
    fn read(
        text: impl Into<Text<'s>>,
    ) -> impl Iterator<Item = (Result<T, Self::Error>, Range<usize>)>
    where
        Self::Extras: Default;
}

impl<'s, T: TokenType<'s>> Reader<'s, T> for Derived<true>
where
    T::Source: FromText,
{
    type Error = T::Error;
    type Extras = T::Extras;
    type Source = T::Source;

    #[inline(always)]
    fn read(text: impl Into<Text<'s>>) -> impl Iterator<Item = (Result<T, T::Error>, Range<usize>)>
    where
        T::Extras: Default,
    {
        Lexer::<T>::new(T::Source::from_text(text.into())).spanned()
    }
}

impl<'s, T> Reader<'s, T> for Derived<false> {
    type Error = ();
    type Extras = ();
    type Source = str;

    fn read(_: impl Into<Text<'s>>) -> impl Iterator<Item = (Result<T, ()>, Range<usize>)> {
        core::iter::empty()
    }
}

/// What a lexer reads.
pub trait FromText {
    /// The text, which [`Reads`] has made.
    fn from_text(text: Text<'_>) -> &Self;
}

impl FromText for str {
    #[inline(always)]
    fn from_text(text: Text<'_>) -> &str {
        text.as_str()
    }
}

impl FromText for [u8] {
    #[inline(always)]
    fn from_text(text: Text<'_>) -> &[u8] {
        text.as_bytes()
    }
}

/// A grammar whose lexer reads `Self` can be given a `&T`.
///
/// For `str` there is one `T`, so the compiler infers it and coerces the argument as it would to a
/// plain `&str`. For `[u8]` there are several, so that each function takes bytes as well as text.
/// `Derefs` counts the steps from `T` to one of those, as `()`, `((),)` and so on. It is always
/// inferred, and keeps the implementations from overlapping.
#[diagnostic::on_unimplemented(message = "a grammar over a lexer of `{Self}` cannot read `{T}`")]
pub trait Reads<T: ?Sized, Derefs> {
    /// The input.
    fn text(input: &T) -> Text<'_>;
}

impl Reads<str, ()> for str {
    #[inline(always)]
    fn text(input: &str) -> Text<'_> {
        input.into()
    }
}

impl Reads<str, ()> for [u8] {
    #[inline(always)]
    fn text(input: &str) -> Text<'_> {
        input.into()
    }
}

impl Reads<[u8], ()> for [u8] {
    #[inline(always)]
    fn text(input: &[u8]) -> Text<'_> {
        input.into()
    }
}

impl<const N: usize> Reads<[u8; N], ()> for [u8] {
    #[inline(always)]
    fn text(input: &[u8; N]) -> Text<'_> {
        input.as_slice().into()
    }
}

impl<T: Deref + ?Sized, Derefs> Reads<T, (Derefs,)> for [u8]
where
    [u8]: Reads<T::Target, Derefs>,
{
    #[inline(always)]
    fn text(input: &T) -> Text<'_> {
        <Self as Reads<T::Target, Derefs>>::text(input)
    }
}

/// Holds if `T` is a lexer.
#[diagnostic::on_unimplemented(
    message = "`{T}` is not a lexer: put `#[derive(fa::Lexer)]` on it",
    label = "`#[tokens(..)]` names this",
    note = "for tokens from a hand-written lexer, derive it without any `#[token]` or `#[regex]`, \
            and pass the tokens to `parse_from`"
)]
pub trait IsLexer<T> {}

#[diagnostic::do_not_recommend]
impl<T> IsLexer<T> for Derived<true> {}

/// Fails to compile unless `T` is a lexer.
pub const fn require_lexer<D: IsLexer<T>, T>() {}
