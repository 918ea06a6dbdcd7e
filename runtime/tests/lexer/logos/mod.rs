//! The forms that carry over from logos 0.16. With the rename undone, these tests pass there too.

mod attributes;
mod callbacks;
mod generics;
mod methods;

use fa::{Lex, Span};

/// Every item with its span.
pub fn spanned<'s, T>(source: &'s T::Source) -> Vec<(Result<T, T::Error>, Span)>
where
    T: Lex<'s, Extras: Default>,
{
    T::lexer(source).spanned().collect()
}

/// Every item.
pub fn items<'s, T: Lex<'s, Extras: Default>>(source: &'s T::Source) -> Vec<Result<T, T::Error>> {
    T::lexer(source).collect()
}
