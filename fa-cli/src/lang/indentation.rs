//! The option `indentation`, for a lexer that runs without being compiled.

use std::ops::Range;

use fa::__private::lexer::{Blocks, Excerpt, Marker, Role};
use fa_compile::spec::lexer::{Indentation, VariantId};

/// A token's number and span. An error has no number.
type Token = (Option<usize>, Range<usize>);

/// `tokens`, as the rules find them in `text`, with line ends dropped and markers added.
pub fn indented<'a>(
    mut tokens: impl Iterator<Item = Token> + 'a,
    option: &'a Indentation,
    text: &'a [u8],
) -> impl Iterator<Item = Token> + 'a {
    let (mut blocks, excerpt) = (Blocks::default(), Excerpt { bytes: text, base: 0 });
    // The token that waits for the markers before it; `Some(None)` for the end.
    let mut kept: Option<Option<Token>> = None;
    std::iter::from_fn(move || {
        let span = |token: &Option<Token>| token.clone().map_or(text.len()..text.len(), |it| it.1);
        let token = kept.get_or_insert_with(|| {
            loop {
                let token = tokens.next();
                if blocks.keeps(role(option, &token), span(&token), excerpt) {
                    break token;
                }
            }
        });
        let Some(marker) = blocks.take_owed() else {
            blocks.give(role(option, token), span(token), excerpt);
            return kept.take()?;
        };
        let variant = match marker {
            Marker::Error => None,
            Marker::Newline => Some(option.newline),
            Marker::Indent => Some(option.indent),
            Marker::Dedent => Some(option.dedent),
        };
        Some((variant.map(VariantId::index), span(token).start..span(token).start))
    })
}

fn role(option: &Indentation, token: &Option<Token>) -> Role {
    // Only the `#[eof]` token is empty.
    let Some((number, _)) = token.as_ref().filter(|token| !token.1.is_empty()) else {
        return Role::End;
    };
    match number.map(VariantId::new) {
        Some(variant) if variant == option.newline => Role::Newline,
        Some(variant) if option.open.contains(&variant) => Role::Open,
        Some(variant) if option.close.contains(&variant) => Role::Close,
        _ => Role::Other,
    }
}
