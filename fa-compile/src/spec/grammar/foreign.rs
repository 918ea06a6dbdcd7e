//! Recognises the notations of lalrpop, yacc and pest where fa's was expected, and says what to write.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::ParseStream;
use syn::{Error, Token};

use super::tokens::{is_one_of, is_punct};

pub(super) const ANGLE_BRACKETS: &str =
    "lalrpop's `<name:symbol>` is written `name:symbol`, and its `<symbol>` needs a name too";

/// The error for a whole rule that could not be read, if its shape is another tool's.
pub(super) fn rule(tokens: &[TokenTree]) -> Option<Error> {
    let is = |at: usize, sign| is_punct(tokens.get(at), sign);
    let Some(equals) = (0..tokens.len()).find(|&at| is(at, '=') && !is(at + 1, '>')) else {
        let colon = tokens.iter().find(|it| is_punct(Some(it), ':'))?;
        return Some(Error::new(
            colon.span(),
            "yacc's `name : a | b ;` is written `name = a | b;`",
        ));
    };
    let has_modifier =
        matches!(tokens.get(equals + 1)?.to_string().as_str(), "_" | "@" | "$" | "!");
    let TokenTree::Group(body) = tokens.get(equals + 1 + usize::from(has_modifier))? else {
        return None;
    };
    let message = match body.stream().into_iter().any(|token| is_one_of(&token, ",<=")) {
        true => {
            "lalrpop's `name = { a => x, b => y };` is written `name = a => { x } | b => { y };`"
        }
        false => {
            "pest's `name = { a ~ b | c }` is written `name = a b | c;`, without braces or `~`"
        }
    };
    (body.delimiter() == Delimiter::Brace).then_some(Error::new(body.span(), message))
}

/// The error for what stands in place of a symbol, if it means something in another tool.
pub(super) fn symbol(input: ParseStream<'_>) -> Option<Error> {
    let message = if input.peek(Token![<]) {
        ANGLE_BRACKETS
    } else if input.peek(Token![~]) {
        "a sequence needs no `~`: pest's `a ~ b` is written `a b`"
    } else if input.peek(Token![..]) {
        "pest's `'a'..'z'` is written `regex(\"[a-z]\")`"
    } else if input.peek(Token![^]) {
        "pest's `^\"text\"` is written `token(\"text\", ignore(case))`"
    } else if input.peek(Token![%]) {
        "yacc's `%empty` is written as nothing at all"
    } else if input.peek(Token![@]) {
        "lalrpop's `@L` and `@R` are the ends of a span: write `symbol@name`"
    } else if input.peek(Token![!]) || input.peek(Token![&]) {
        "lalrpop's `!` is written `error`; pest's `!a` and `&a` have no form in a rule, but a \
         `regex(..)` under `#[lexer]` takes `except`, `followed_by` and `not_followed_by`"
    } else {
        return None;
    };
    Some(input.error(message))
}

/// What to write for a name that is no rule here, but is built into another tool.
pub(super) fn name(name: &str) -> Option<&'static str> {
    Some(match name {
        "prec" => "yacc's `%prec name` is written `#[prec(name)]`",
        "SOI" | "EOI" => "leave it out, as a start rule always matches the whole input",
        "ANY" => "pest's is written `regex(\"(?s).\")`",
        _ if name.starts_with("ASCII_") => {
            "write pest's class as a regex, such as `regex(\"[0-9]\")`"
        }
        _ => return None,
    })
}
