//! Tells the dialects of EBNF apart.
//!
//! Real files mix them, so no dialect is chosen as a whole. Most signs have one meaning in all, and
//! `scan` and `tidy` settle the others from their neighbours. Two are settled here, for the whole
//! file: whether `[..]` is a class or an option, and whether a backslash begins an escape.

mod brackets;
mod comments;
mod literals;
mod scan;
mod start;
mod tidy;
mod unquoted;

use super::Notation;
use super::problem::Remark;
use super::rules::{Conventions, Draft, Repeats, place_of};
use super::token::{Kind, Token, definitions, find};
use crate::collections::TextInterner;
use brackets::Look;
use scan::{Scanned, scan};
use std::ops::Range;

/// What `[..]` is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Brackets {
    Class,
    /// An option, but for what can only be a class, as `[a-z]`.
    Option,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslash {
    Literal,
    Escape,
}

/// One way to read a file.
#[derive(Clone, Copy)]
struct Style {
    /// `Gbnf` if the file's name or its rule `root` says so.
    notation: Notation,
    brackets: Brackets,
    backslash: Backslash,
}

/// The result of reading a file in one style.
struct Attempt<'t> {
    draft: Draft,
    /// Its literals and classes.
    texts: Vec<Token<'t>>,
}

pub fn draft(text: &str, notation: Notation, start: Option<&str>) -> Draft {
    let mut style = Style { notation, brackets: Brackets::Class, backslash: Backslash::Escape };
    if notation == Notation::Gbnf {
        return attempt(text, style, start).draft;
    }
    let (escaped, literal) =
        (scan(text, style), scan(text, Style { backslash: Backslash::Literal, ..style }));
    let survey = if literal.mistakes.len() < escaped.mistakes.len() { literal } else { escaped };
    let names = survey.defined_names();
    if names.contains("root") && survey.may_be_gbnf() {
        style.notation = Notation::Gbnf;
    }
    let doubt;
    (style.brackets, doubt) = if text.contains("brackets: class") {
        (Brackets::Class, None)
    } else if text.contains("brackets: option") {
        (Brackets::Option, None)
    } else {
        choose_brackets(text, &survey, &names, style.notation)
    };
    let with = |backslash| attempt(text, Style { backslash, ..style }, start);
    let mut draft = if text.contains("backslash: escape") {
        with(Backslash::Escape).draft
    } else if text.contains("backslash: literal") || !text.contains('\\') {
        with(Backslash::Literal).draft
    } else {
        choose_backslash(with(Backslash::Escape), with(Backslash::Literal), &survey, style.notation)
    };
    if let Some(span) = doubt {
        draft.remarks.push((Remark::BracketsAreClass, span));
    }
    draft
}

/// Also gives the place of a class that looks like an option.
fn choose_brackets(
    text: &str,
    survey: &Scanned<'_>,
    names: &TextInterner,
    notation: Notation,
) -> (Brackets, Option<Range<usize>>) {
    let first = |look| {
        let has_look = |token: &Token<'_>| {
            token.text.starts_with('[')
                && brackets::look(&text[token.span.start + 1..], names) == look
        };
        Some(find(&survey.tokens, &has_look)?.span.clone())
    };
    let (option, has_class) = (first(Look::Option), first(Look::Class).is_some());
    let has_signs = find(&survey.tokens, &|token| matches!(token.kind, Kind::Repeat(_))).is_some();
    // W3C's notation and GBNF write an option as `x?`, so they have no other use for brackets.
    let has_only_classes = survey.is_w3c || notation == Notation::Gbnf && (has_class || has_signs);
    if has_only_classes {
        return (Brackets::Class, option);
    }
    let is_regex_like = survey.sign == "::=" && !survey.has_angles || has_class && has_signs;
    match option.is_none() && is_regex_like && !survey.has_braces() {
        true => (Brackets::Class, None),
        false => (Brackets::Option, None),
    }
}

/// Takes the reading with fewer mistakes. If both are right and they differ, it says which it took.
fn choose_backslash(
    escaped: Attempt<'_>,
    literal: Attempt<'_>,
    survey: &Scanned<'_>,
    notation: Notation,
) -> Draft {
    let (with_escapes, without) = (escaped.draft.mistakes.len(), literal.draft.mistakes.len());
    if with_escapes < without || with_escapes == without && notation == Notation::Gbnf {
        return escaped.draft;
    } else if without < with_escapes {
        return literal.draft;
    }
    let (mut draft, remark) = match survey.is_w3c {
        true => (literal.draft, Remark::BackslashIsLiteral),
        false => (escaped.draft, Remark::BackslashEscapes),
    };
    for at in 0..escaped.texts.len().min(literal.texts.len()) {
        let (one, other) = (&escaped.texts[at], &literal.texts[at]);
        if one.kind != other.kind || one.span != other.span {
            draft.remarks.push((remark, one.span.clone()));
            break;
        }
    }
    draft
}

fn attempt<'t>(text: &'t str, style: Style, start: Option<&str>) -> Attempt<'t> {
    let mut scanned = scan(text, style);
    let skipping = tidy::tidy(&mut scanned, style.notation);
    let Scanned { tokens, mut mistakes, remarks, sign, has_angles, .. } = scanned;
    let repeats = match sign == "::=" && !has_angles {
        true => Repeats::MustAgree,
        false => Repeats::AddAlternatives,
    };
    let conventions = Conventions { notation: style.notation, repeats, core: Vec::new() };
    let definitions = definitions(&tokens, &mut mistakes);
    let has_root = style.notation == Notation::Gbnf && place_of("root", &definitions).is_some();
    let start = start.or(has_root.then_some("root"));
    let mut draft = Draft::new(text, &definitions, conventions, start, mistakes);
    (draft.skipping, draft.remarks) = (skipping, remarks);
    if start.is_none() && draft.mistakes.is_empty() {
        // ISO 14977 starts at the rule that no other uses, and its files often build up to it.
        start::consider_outermost(&mut draft, &definitions, sign != "::=");
    }
    let mut texts = Vec::new();
    for token in tokens {
        if let Kind::Text(_) = token.kind {
            texts.push(token);
        }
    }
    Attempt { draft, texts }
}
