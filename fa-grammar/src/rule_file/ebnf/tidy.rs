//! Settles the tokens whose meaning depends on their neighbours or on the whole file.

use super::scan::Scanned;
use super::unquoted;
use crate::collections::{CollectVec, TextInterner};
use crate::cursor::holds;
use crate::regular::Unit;
use crate::rule_file::Notation;
use crate::rule_file::problem::{Problem, Remark};
use crate::rule_file::skip::Skipping;
use crate::rule_file::token::{Kind, Loose, Times, Token, begins_rule, find, has};

/// The most words of a name that has blanks in it.
const MOST_WORDS: usize = 16;

/// Leaves no [`Loose`] token, and gives what the file skips between terminals.
pub fn tidy(scanned: &mut Scanned<'_>, notation: Notation) -> Option<Skipping> {
    join_heads(scanned);
    let skipping = take_skipping(scanned);
    let names = scanned.defined_names();
    take_rule_ends(scanned, notation);
    settle_ellipses(scanned);
    if scanned.has_angles {
        unquoted::settle(scanned, &names);
    }
    settle_names(scanned, &names, notation);
    settle_other_ors(scanned);
    skipping
}

fn is(token: &Token<'_>, loose: Loose) -> bool {
    token.kind == Kind::Loose(loose)
}

fn is_terminator(token: &Token<'_>) -> bool {
    is(token, Loose::Semicolon) || is(token, Loose::Dot)
}

/// One name for the words of ISO 14977's `meta identifier`.
fn joined<'t>(words: &[Token<'t>]) -> Token<'t> {
    let text = words.iter().map_vec(|word| &*word.text).join(" ");
    let span = words[0].span.start..words[words.len() - 1].span.end;
    Token { text: text.into(), span, ..words[0].clone() }
}

/// Makes the name of each rule one token that begins a line, so that rules may share a line.
fn join_heads(scanned: &mut Scanned<'_>) {
    let mut done: Vec<Token<'_>> = Vec::new();
    for token in std::mem::take(&mut scanned.tokens) {
        if token.kind == Kind::Defines {
            let words = done.iter().rev().take(MOST_WORDS).take_while(|it| it.kind == Kind::Name);
            let begins =
                |&at: &usize| done[at].begins_line || at > 0 && is_terminator(&done[at - 1]);
            let first = (done.len() - words.count()..done.len()).rev().find(begins);
            if let Some(first) = first.filter(|_| scanned.sign != "::=" && !scanned.has_angles) {
                let name = joined(&done.split_off(first));
                done.push(name);
            }
            done.last_mut().into_iter().for_each(|name| name.begins_line = true);
        }
        done.push(token);
    }
    scanned.tokens = done;
}

/// Takes out the marks that say which rules are terminals and what is skipped between them.
fn take_skipping(scanned: &mut Scanned<'_>) -> Option<Skipping> {
    let tokens = &scanned.tokens;
    let mark = find(tokens, &|token| is(token, Loose::Terminals));
    let (mut skipped, mut within, mut current) = (None, Vec::new(), None);
    for (at, token) in tokens.iter().enumerate() {
        if begins_rule(&tokens[at..]) {
            current = Some(token);
            let is_terminal = match mark {
                Some(mark) => mark.span.start < token.span.start,
                None => !holds(&token.text, char::is_lowercase),
            };
            if !is_terminal {
                within.push(token.span.start);
            }
        }
        let Some(name) = current else { continue };
        let is_skipped = name.text == "@pass" || is(token, Loose::IsSkipped);
        if is_skipped {
            skipped = Some(&name.text);
        }
        if (is_skipped || is(token, Loose::SkipsNothing)) && within.last() == Some(&name.span.start)
        {
            within.pop();
        }
    }
    let skipping = skipped.map(|rule| Skipping { rule: rule.to_string(), within });
    if let (Some(mark), None) = (mark, &skipping) {
        scanned.remarks.push((Remark::NothingIsSkipped, mark.span.clone()));
    }
    for token in std::mem::take(&mut scanned.tokens) {
        if !matches!(
            token.kind,
            Kind::Loose(Loose::Terminals | Loose::IsSkipped | Loose::SkipsNothing)
        ) {
            scanned.tokens.push(token);
        }
    }
    skipping
}

/// Takes out each `;` or `.` that ends a rule, and settles the others.
fn take_rule_ends(scanned: &mut Scanned<'_>, notation: Notation) {
    let tokens = std::mem::take(&mut scanned.tokens);
    let is_last = |at: usize| at + 1 == tokens.len() || begins_rule(&tokens[at + 1..]);
    let (mut rules, mut ended) = (0, 0);
    for (at, token) in tokens.iter().enumerate() {
        if is_last(at) {
            rules += 1;
            ended += usize::from(is_terminator(token));
        }
    }
    // Where `.` or `;` may be an element too, it ends rules only if it ends most or all of them.
    let has_ends = match scanned.has_angles {
        true => ended == rules,
        false => {
            scanned.sign != "::="
                || notation != Notation::Gbnf && !scanned.is_w3c && 2 * ended > rules
        }
    };
    for (at, token) in tokens.iter().enumerate() {
        let kind = match token.kind {
            // A rule that has only a comment is described in words.
            Kind::Loose(Loose::Description)
                if is_last(at) || is_terminator(&tokens[at + 1]) && has_ends =>
            {
                Kind::Prose
            }
            Kind::Loose(Loose::Description) => continue,
            _ if !is_terminator(token) => token.kind.clone(),
            _ if has_ends && is_last(at) => continue,
            _ if scanned.has_angles => Kind::Loose(Loose::Bare),
            Kind::Loose(Loose::Dot) if !has_ends => {
                Kind::Text(vec![Unit::Char.alphabet().ranges().to_vec()])
            }
            _ if is_last(at) => continue,
            _ if tokens[at + 1].kind == Kind::Mistake => Kind::Mistake,
            _ => {
                let problem = Problem::Expected("a new rule here, since the one before has ended");
                scanned.mistakes.push(tokens[at + 1].mistake(problem));
                Kind::Mistake
            }
        };
        scanned.tokens.push(Token { kind, ..token.clone() });
    }
}

/// The character of a token that is one.
fn single(token: &Token<'_>) -> Option<u32> {
    let mut letters = token.text.chars();
    match &token.kind {
        Kind::Text(sets) if sets.len() == 1 => match sets[0][..] {
            [(first, last)] if first == last => Some(first),
            _ => None,
        },
        Kind::Loose(Loose::Bare) => match (letters.next(), letters.next()) {
            (Some(only), None) => Some(only.into()),
            _ => None,
        },
        _ => None,
    }
}

/// `"a".."z"` and `a | ... | z` are ranges, and `<item>...` is one or more.
fn settle_ellipses(scanned: &mut Scanned<'_>) {
    let tokens = std::mem::take(&mut scanned.tokens);
    let (done, mut rest) = (&mut scanned.tokens, &tokens[..]);
    while let Some(token) = rest.split_off_first() {
        let mut token = token.clone();
        if is(&token, Loose::Ellipsis) {
            let bars = usize::from(done.last().is_some_and(|it| it.kind == Kind::Or));
            let before = done.len().checked_sub(bars + 1).map(|at| &done[at]);
            let after = rest.get(bars).filter(|_| bars == 0 || rest[0].kind == Kind::Or);
            match (before.and_then(single), after.and_then(single), before.zip(after)) {
                (Some(first), Some(last), Some((before, after))) if first < last => {
                    let shown = |code| char::from_u32(code).unwrap_or_default().escape_debug();
                    token = Token {
                        kind: Kind::Text(vec![vec![(first, last)]]),
                        text: format!("[{}-{}]", shown(first), shown(last)).into(),
                        span: before.span.start..after.span.end,
                        begins_line: false,
                    };
                    done.truncate(done.len() - bars - 1);
                    rest = &rest[bars + 1..];
                }
                _ if scanned.has_angles
                    && done.last().is_some_and(|it| it.kind.ends_element())
                    && token.text != ".." =>
                {
                    token.kind = Kind::Repeat(Times::SOME);
                }
                _ if scanned.has_angles && token.text == ".." => {
                    token.kind = Kind::Loose(Loose::Bare)
                }
                _ => {
                    let range = "a range of single characters, as in `\"a\" | ... | \"z\"`";
                    scanned.mistakes.push(token.mistake(Problem::Expected(range)));
                    token.kind = Kind::Mistake;
                }
            }
        }
        done.push(token);
    }
}

/// Joins the words of a name, splits `a-b` where it is a difference, and reads `ε`.
fn settle_names(scanned: &mut Scanned<'_>, names: &TextInterner, notation: Notation) {
    let tokens = std::mem::take(&mut scanned.tokens);
    let has_commas = has(&tokens, &Kind::Comma);
    let has_blanks =
        !scanned.has_angles && (has_commas || names.all().iter().any(|name| name.contains(' ')));
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let most = rest.len().min(if has_blanks { MOST_WORDS } else { 1 });
        let mut words = 0;
        while words < most && rest[words].kind == Kind::Name && !begins_rule(&rest[words..]) {
            words += 1;
        }
        // How many of the words make the longest name of a rule.
        let mut known = words;
        while known > 0 && !names.contains(&joined(&rest[..known]).text) {
            known -= 1;
        }
        let length = if known == 0 && has_commas { words } else { known }.max(1);
        let mut token = if length > 1 { joined(&rest[..length]) } else { first.clone() };
        rest = &rest[length..];
        if words > 0 && known == 0 && notation != Notation::Gbnf {
            if let Some((left, right)) = token.text.split_once('-')
                && names.contains(left)
                && names.contains(right)
            {
                let part = |kind, text: &str| Token {
                    kind,
                    text: text.to_owned().into(),
                    ..token.clone()
                };
                scanned.tokens.push(part(Kind::Name, left));
                scanned.tokens.push(part(Kind::Except, "-"));
                scanned.tokens.push(part(Kind::Name, right));
                continue;
            } else if unquoted::means_empty(&token.text) {
                token.kind = Kind::literal("");
            }
        }
        scanned.tokens.push(token);
    }
}

/// `/` and `!` separate alternatives in a file with commas or without `|`, but are never the marks of a regex or
/// of look-ahead, which have no element before them.
fn settle_other_ors(scanned: &mut Scanned<'_>) {
    let Scanned { tokens, mistakes, .. } = scanned;
    let may_separate = has(tokens, &Kind::Comma) || !has(tokens, &Kind::Or);
    for at in 1..tokens.len() {
        if is(&tokens[at], Loose::OtherOr) {
            let (token, next) = (&tokens[at], tokens.get(at + 1));
            let is_negation = token.text == "!"
                && tokens[at - 1].span.end < token.span.start
                && matches!(next, Some(next) if next.span.start == token.span.end);
            let is_followed = next.is_some() && !begins_rule(&tokens[at + 1..]);
            let separates =
                may_separate && !is_negation && is_followed && tokens[at - 1].kind.ends_element();
            if !separates {
                let stray = if token.text == "!" { '!' } else { '/' };
                mistakes.push(token.mistake(Problem::StrayInEbnf(stray)));
            }
            tokens[at].kind = if separates { Kind::Or } else { Kind::Mistake };
        }
    }
}
