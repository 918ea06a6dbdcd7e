//! Opens the invisible brackets that `macro_rules!` puts round a fragment such as `$x:expr`, so that
//! the reader sees the notation as if it had been typed. Rust code inside it is left as it came.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use super::tokens::{is_one_of, is_punct, is_word, joined, regrouped};
use crate::collections::CollectVec;

/// What some tokens stand in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The macro itself, where braces hold a grammar's rules.
    Macro,
    /// Anything inside it, where braces hold Rust code.
    Inside,
}

/// The inside of a `grammar!`, without fragments in its notation.
pub(super) fn opened(tokens: TokenStream) -> TokenStream {
    // Brackets that are made anew lose the place of their end, which some errors point at.
    if has_fragment(tokens.clone()) { open(tokens, Place::Macro) } else { tokens }
}

fn has_fragment(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| {
        matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::None || has_fragment(it.stream()))
    })
}

fn open(tokens: TokenStream, place: Place) -> TokenStream {
    let mut done: Vec<TokenTree> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let TokenTree::Group(group) = &token else {
            done.push(token);
            continue;
        };
        let notation = || regrouped(group, open(group.stream(), Place::Inside));
        let last = done.last();
        match group.delimiter() {
            Delimiter::None if ends_in_arrow(&done) => done.push(block(group)),
            Delimiter::None => {
                // The sign before `$x` counts as joined to it, and must not join what replaces it.
                if let Some(TokenTree::Punct(sign)) = done.last_mut() {
                    let span = sign.span();
                    *sign = Punct::new(sign.as_char(), Spacing::Alone);
                    sign.set_span(span);
                }
                let inside = open(group.stream(), place);
                match place == Place::Inside && needs_parentheses(&inside, tokens.peek()) {
                    true => done.push(Group::new(Delimiter::Parenthesis, inside).into()),
                    false => done.append(&mut inside.into_iter().collect_vec()),
                }
            }
            Delimiter::Parenthesis if is_word(last, "lexer") && done.len() == 1 => done.push(token),
            Delimiter::Parenthesis if is_word(last, "regex") || is_word(last, "token") => {
                let all = group.stream().into_iter().collect_vec();
                let comma = all.iter().position(|it| is_punct(Some(it), ','));
                let (text, options) = all.split_at(comma.unwrap_or(all.len()));
                let mut inside = open(joined(text), Place::Inside);
                inside.extend(joined(options));
                done.push(regrouped(group, inside));
            }
            Delimiter::Parenthesis => done.push(notation()),
            Delimiter::Bracket if is_punct(last, '#') || is_punct(last, '!') => {
                done.push(notation())
            }
            Delimiter::Brace if place == Place::Macro => done.push(notation()),
            Delimiter::Bracket | Delimiter::Brace => done.push(token),
        }
    }
    joined(&done)
}

/// Whether an action comes next.
fn ends_in_arrow(tokens: &[TokenTree]) -> bool {
    let end = tokens.len() - usize::from(is_punct(tokens.last(), '?'));
    end >= 2 && is_punct(tokens.get(end - 2), '=') && is_punct(tokens.get(end - 1), '>')
}

/// A block as it is, and any other code in braces.
fn block(fragment: &Group) -> TokenTree {
    match &fragment.stream().into_iter().collect_vec()[..] {
        [TokenTree::Group(only)] if only.delimiter() == Delimiter::Brace => only.clone().into(),
        _ => {
            let mut block = Group::new(Delimiter::Brace, TokenTree::from(fragment.clone()).into());
            block.set_span(fragment.span());
            block.into()
        }
    }
}

/// Whether a fragment has an operator that binds less tightly than its neighbors might, or is a
/// pattern of several tokens before its `:`.
fn needs_parentheses(inside: &TokenStream, next: Option<&TokenTree>) -> bool {
    let inside = inside.clone().into_iter().collect_vec();
    let is_colon = matches!(next, Some(TokenTree::Punct(it)) if it.as_char() == ':' && it.spacing() == Spacing::Alone);
    let is_lifetime = is_punct(inside.first(), '\'');
    (is_colon && inside.len() > 1 && !is_lifetime)
        || inside.iter().any(|token| is_one_of(token, "|+%"))
}
