//! lalrpop parsers over logos lexers. Each is generated in both of lalrpop's ways.

pub mod arithmetic;
pub mod json;
pub mod json_token;

use logos::Logos;

/// The tokens of a text, as lalrpop takes them.
fn tokens<'s, T>(text: &'s str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'s, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
