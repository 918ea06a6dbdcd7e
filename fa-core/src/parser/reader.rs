//! How generated code reaches the lexer that `#[tokens(T)]` names.
//!
//! Every signature of such a grammar mentions the lexer's types. If it named them through [`Lex`], a
//! `T` that is no lexer would get an error for each. Through [`Derived`] it gets one.

use core::marker::PhantomData;
use core::ops::Range;

use crate::lexer::{Lex, Lexer};

/// A type that may be a lexer. Its `IS_LEXER` is the inherent one if it is, else that of [`NoLexer`].
pub struct Candidate<T>(PhantomData<T>);

impl<T: Lex<'static>> Candidate<T> {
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
    /// See [`Lex::Error`].
    type Error;
    /// See [`Lex::Extras`].
    type Extras;

    /// The tokens of a text.
    fn read(text: &'s str) -> impl Iterator<Item = (Result<T, Self::Error>, Range<usize>)>
    where
        Self::Extras: Default;
}

impl<'s, T: Lex<'s>> Reader<'s, T> for Derived<true>
where
    str: AsRef<T::Source>,
{
    type Error = T::Error;
    type Extras = T::Extras;

    #[inline(always)]
    fn read(text: &'s str) -> impl Iterator<Item = (Result<T, T::Error>, Range<usize>)>
    where
        T::Extras: Default,
    {
        Lexer::<T>::new(text.as_ref()).spanned()
    }
}

impl<'s, T> Reader<'s, T> for Derived<false> {
    type Error = ();
    type Extras = ();

    fn read(_: &'s str) -> impl Iterator<Item = (Result<T, ()>, Range<usize>)> {
        core::iter::empty()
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
