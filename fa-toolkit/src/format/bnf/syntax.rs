//! Cutting a `.bnf` text into rules, alternatives and pieces.

use std::collections::HashSet;
use std::ops::Range;

use crate::CharSet;
use crate::format::scan::{self, Cursor, REACH};
use crate::format::{Mistakes, Parsed, mistake};

#[derive(Clone, PartialEq)]
pub enum Kind<'a> {
    /// Bare text, which may be one symbol or several.
    Word(&'a str),
    Quoted(String),
    Class(CharSet),
    /// `[…]`, which is a class unless it is brackets around nonterminals.
    Bracketed(&'a str),
    /// `<name>`.
    Name(String),
    Bar,
    Arrow,
}

#[derive(Clone)]
pub struct Piece<'a> {
    pub kind: Kind<'a>,
    pub span: Range<usize>,
}

pub struct DraftRule<'a> {
    pub left: Vec<Piece<'a>>,
    /// With its bars.
    right: Vec<Piece<'a>>,
}

impl<'a> DraftRule<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Piece<'a>]> {
        self.right.split(|piece| piece.kind == Kind::Bar)
    }

    fn ends_in_semicolon(&self) -> bool {
        self.right.last().is_some_and(|piece| piece.kind == SEMICOLON)
    }
}

#[derive(Default)]
pub struct Draft<'a> {
    pub rules: Vec<DraftRule<'a>>,
    /// From a `%start` line.
    pub start: Option<Piece<'a>>,
    /// Whether nonterminals are written `<name>`. If not, `<` and `>` are letters.
    pub has_angles: bool,
    has_rules_on_one_line: bool,
}

const SEMICOLON: Kind = Kind::Word(";");

pub fn read<'a>(text: &'a str, mistakes: &mut Mistakes) -> Draft<'a> {
    let left_side = |line: Cursor<'a>| {
        line.rest().strip_prefix("%start").or_else(|| scan::before_arrow(line.rest()))
    };
    let lefts: HashSet<&str> = scan::lines(text).filter_map(left_side).map(str::trim).collect();
    let has_angles = lefts.iter().any(|left| left.starts_with('<') && angle_name(left).is_some());
    let mut draft = Draft { has_angles, ..Draft::default() };
    for mut line in scan::lines(text)
        .filter(|line| !line.rest().starts_with(";;") && !line.rest().starts_with("; "))
    {
        let is_start = line.eat("%start");
        let span = line.rest_span();
        let pieces = pieces(line, has_angles, &lefts);
        mistakes.note(pieces.and_then(|pieces| {
            if is_start { draft.start_line(pieces, span) } else { draft.line(pieces, span) }
        }));
    }
    if draft.rules.is_empty() && mistakes.0.is_empty() {
        mistakes.add(0..0, "there is no grammar here: expected rules such as `S -> a S b | ε`");
    }
    mistakes.note(draft.drop_terminators());
    draft
}

impl<'a> Draft<'a> {
    fn start_line(&mut self, mut pieces: Vec<Piece<'a>>, span: Range<usize>) -> Parsed<()> {
        match (&pieces[..], &self.start) {
            ([Piece { kind: Kind::Word(_) | Kind::Name(_), .. }], None) => {
                self.start = pieces.pop()
            }
            _ => return mistake(span, "expected one `%start` line, with one nonterminal"),
        }
        Ok(())
    }

    fn line(&mut self, pieces: Vec<Piece<'a>>, span: Range<usize>) -> Parsed<()> {
        let arrows: Vec<usize> =
            (0..pieces.len()).filter(|&at| pieces[at].kind == Kind::Arrow).collect();
        let Some(&first) = arrows.first() else {
            let is_open = |rule: &&mut DraftRule| {
                rule.right.last().is_none_or(|last| last.kind == Kind::Bar)
                    || pieces.first().is_none_or(|first| first.kind == Kind::Bar)
                    || matches!(&pieces[..], [only] if only.kind == SEMICOLON)
            };
            return match self.rules.last_mut().filter(is_open) {
                Some(rule) => {
                    rule.right.extend(pieces);
                    Ok(())
                }
                None => mistake(
                    span,
                    "expected `->`, `→` or `::=`; a line that continues a rule begins with `|`",
                ),
            };
        };
        let (mut start, mut arrow) = (0, first);
        for &next in &arrows[1..] {
            let Some(end) = (arrow..next).rfind(|&at| pieces[at].kind == SEMICOLON) else {
                return mistake(
                    pieces[next].span.clone(),
                    "a second arrow: put each rule on its own line, or this one in quotes if it is a terminal",
                );
            };
            self.rule(&pieces[start..end], arrow - start)?;
            self.has_rules_on_one_line = true;
            (start, arrow) = (end + 1, next);
        }
        self.rule(&pieces[start..], arrow - start)
    }

    fn rule(&mut self, pieces: &[Piece<'a>], arrow: usize) -> Parsed<()> {
        let (left, right) = (pieces[..arrow].to_vec(), pieces[arrow + 1..].to_vec());
        if left.is_empty() || left.iter().any(|piece| piece.kind == Kind::Bar) {
            return mistake(
                pieces[arrow].span.clone(),
                "expected one left side before this arrow; as a terminal it goes in quotes",
            );
        }
        self.rules.push(DraftRule { left, right });
        Ok(())
    }

    /// A `;` at the end of a rule is a terminal, unless the file ends its rules with it.
    fn drop_terminators(&mut self) -> Parsed<()> {
        let Some((last, others)) = self.rules.split_last() else { return Ok(()) };
        let others_have_it = others.iter().all(DraftRule::ends_in_semicolon);
        if self.has_rules_on_one_line || others_have_it && last.ends_in_semicolon() {
            self.rules
                .iter_mut()
                .for_each(|rule| _ = rule.right.pop_if(|piece| piece.kind == SEMICOLON));
        } else if let Some(piece) =
            others.first().filter(|_| others_have_it).and_then(|rule| rule.right.last())
        {
            return mistake(
                piece.span.clone(),
                "this `;` could be a terminal or end the rule: write \";\" for the terminal, or end the last rule with `;` too",
            );
        }
        Ok(())
    }
}

/// The inside of a `<name>` that `text` begins with.
fn angle_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('<')?;
    let (end, stop) = rest
        .char_indices()
        .take_while(|(at, letter)| *at < REACH * 64 && *letter != '<')
        .find(|(_, letter)| ">|".contains(*letter))?;
    let inside = &rest[..end];
    let is_name =
        stop == '>' && !inside.starts_with(char::is_whitespace) && !scan::has_arrow(inside);
    (is_name && inside.contains(|letter: char| letter.is_alphanumeric() || letter == '\\'))
        .then_some(inside)
}

/// Whether `[inside]` can only be a class.
pub fn is_surely_class(inside: &str) -> bool {
    inside.len() > 1 && (inside.starts_with('^') || inside.contains('\\'))
}

fn may_be_class(text: &str) -> bool {
    let inside = &text[1..text.len() - 1];
    let has_blank = inside.contains(char::is_whitespace);
    if is_surely_class(inside) {
        return !has_blank || !inside.contains(['"', '\'', '<', '|']);
    }
    inside.chars().count() > 1
        && !has_blank
        && !inside.contains(['"', '\'', '“', '‘', '<', '|', '['])
}

fn pieces<'a>(
    mut line: Cursor<'a>,
    has_angles: bool,
    lefts: &HashSet<&str>,
) -> Parsed<Vec<Piece<'a>>> {
    let mut pieces: Vec<Piece> = Vec::new();
    while !line.at_end_of_symbols(|word| lefts.contains(word))? {
        let start = line.at;
        // The word that the next letter would extend.
        let open = pieces
            .last()
            .filter(|last| last.span.end == start && last.kind != SEMICOLON)
            .and_then(|last| match last.kind {
                Kind::Word(word) => Some(word),
                _ => None,
            });
        let is_prime = line.peek() == Some('\'')
            && open
                .is_some_and(|word| word.trim_end_matches('\'').ends_with(char::is_alphanumeric));
        let kind = if line.eat_arrow() {
            Kind::Arrow
        } else if line.eat("|") {
            Kind::Bar
        } else if line.eat(";") {
            SEMICOLON
        } else if line.at_quote() && !is_prime {
            Kind::Quoted(line.quoted()?)
        } else if line.at_escape() {
            Kind::Class(line.escape()?)
        } else if let Some(text) = line.bracketed().filter(|text| may_be_class(text)) {
            line.at += text.len();
            Kind::Bracketed(text)
        } else if has_angles && angle_name(line.rest()).is_some() {
            line.bump();
            let Some(name) = line.until('>')? else {
                return mistake(
                    start..line.at,
                    "this name is never closed: a backslash escapes its `>`",
                );
            };
            Kind::Name(name)
        } else {
            line.bump();
            let start = open.and_then(|_| pieces.pop()).map_or(start, |word| word.span.start);
            pieces.push(Piece { kind: Kind::Word(line.since(start)), span: start..line.at });
            continue;
        };
        pieces.push(Piece { kind, span: start..line.at });
    }
    Ok(pieces)
}
