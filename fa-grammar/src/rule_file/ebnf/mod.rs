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
use super::rules::{Conventions, Draft, Repeats};
use super::token::{Kind, Token, definitions};
use crate::collections::CollectVec;
use brackets::Look;
use scan::{Scanned, scan};
use std::collections::HashSet;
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
struct Attempt {
    draft: Draft,
    /// Its literals and classes.
    texts: Vec<(Kind, Range<usize>)>,
}

pub fn draft(text: &str, notation: Notation, start: Option<&str>) -> Draft {
    let mut style = Style { notation, brackets: Brackets::Class, backslash: Backslash::Escape };
    if notation == Notation::Gbnf {
        return attempt(text, style, start).draft;
    }
    let (escaped, literal) =
        (scan(text, style), scan(text, Style { backslash: Backslash::Literal, ..style }));
    let survey = if literal.mistakes.len() < escaped.mistakes.len() { literal } else { escaped };
    let names: HashSet<&str> = survey.defined_names().collect();
    if names.contains("root") && survey.may_be_gbnf() {
        style.notation = Notation::Gbnf;
    }
    let doubt;
    (style.brackets, doubt) = match stated(text, "brackets", ["class", "option"]) {
        Some("class") => (Brackets::Class, None),
        Some(_) => (Brackets::Option, None),
        None => choose_brackets(text, &survey, &names, style.notation),
    };
    let with = |backslash| attempt(text, Style { backslash, ..style }, start);
    let mut draft = match stated(text, "backslash", ["escape", "literal"]) {
        Some("escape") => with(Backslash::Escape).draft,
        None if text.contains('\\') => choose_backslash(
            with(Backslash::Escape),
            with(Backslash::Literal),
            &survey,
            style.notation,
        ),
        _ => with(Backslash::Literal).draft,
    };
    draft.remarks.extend(doubt.map(|span| (Remark::BracketsAreClass, span)));
    draft
}

/// The choice that a file states, as in `backslash: literal`.
fn stated<'c>(text: &str, subject: &str, choices: [&'c str; 2]) -> Option<&'c str> {
    choices.into_iter().find(|choice| text.contains(&format!("{subject}: {choice}")))
}

/// Also gives the place of a class that looks like an option.
fn choose_brackets(
    text: &str,
    survey: &Scanned<'_>,
    names: &HashSet<&str>,
    notation: Notation,
) -> (Brackets, Option<Range<usize>>) {
    let bracketed = || survey.tokens.iter().filter(|token| token.text.starts_with('['));
    let look = |token: &Token<'_>| brackets::look(&text[token.span.start + 1..], names);
    let option = bracketed().find(|token| look(token) == Look::Option);
    let has_class = bracketed().any(|token| look(token) == Look::Class);
    let has_signs = survey.tokens.iter().any(|token| matches!(token.kind, Kind::Repeat(_)));
    // W3C's notation and GBNF write an option as `x?`, so they have no other use for brackets.
    let has_only_classes = survey.is_w3c || notation == Notation::Gbnf && (has_class || has_signs);
    if has_only_classes {
        return (Brackets::Class, option.map(|token| token.span.clone()));
    }
    let is_regex_like = survey.sign == "::=" && !survey.has_angles || has_class && has_signs;
    match option.is_none() && is_regex_like && !survey.has_braces() {
        true => (Brackets::Class, None),
        false => (Brackets::Option, None),
    }
}

/// Takes the reading with fewer mistakes. If both are right and they differ, it says which it took.
fn choose_backslash(
    escaped: Attempt,
    literal: Attempt,
    survey: &Scanned<'_>,
    notation: Notation,
) -> Draft {
    let (with_escapes, without) = (escaped.draft.mistakes.len(), literal.draft.mistakes.len());
    if with_escapes < without || with_escapes == without && notation == Notation::Gbnf {
        return escaped.draft;
    } else if without < with_escapes {
        return literal.draft;
    }
    let differing = escaped.texts.iter().zip(&literal.texts).find(|(one, other)| one != other);
    let span = differing.map(|(one, _)| one.1.clone());
    let (mut draft, remark) = match survey.is_w3c {
        true => (literal.draft, Remark::BackslashIsLiteral),
        false => (escaped.draft, Remark::BackslashEscapes),
    };
    draft.remarks.extend(span.map(|span| (remark, span)));
    draft
}

fn attempt(text: &str, style: Style, start: Option<&str>) -> Attempt {
    let mut scanned = scan(text, style);
    let skipping = tidy::tidy(&mut scanned, style.notation);
    let Scanned { tokens, mut mistakes, remarks, sign, has_angles, .. } = scanned;
    let repeats = match sign == "::=" && !has_angles {
        true => Repeats::MustAgree,
        false => Repeats::AddAlternatives,
    };
    let conventions = Conventions { notation: style.notation, repeats, core: Vec::new() };
    let definitions = definitions(&tokens, &mut mistakes);
    let has_root =
        style.notation == Notation::Gbnf && definitions.iter().any(|it| it.name.text == "root");
    let start = start.or(has_root.then_some("root"));
    let mut draft = Draft::new(text, &definitions, conventions, start, mistakes);
    (draft.skipping, draft.remarks) = (skipping, remarks);
    if start.is_none() && draft.mistakes.is_empty() {
        // ISO 14977 starts at the rule that no other uses, and its files often build up to it.
        start::consider_outermost(&mut draft, &definitions, sign != "::=");
    }
    let texts = tokens.into_iter().filter(|token| matches!(token.kind, Kind::Text(_)));
    Attempt { draft, texts: texts.map_vec(|token| (token.kind, token.span)) }
}
