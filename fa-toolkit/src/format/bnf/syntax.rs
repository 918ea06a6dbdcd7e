//! Cutting a `.bnf` text into rules, alternatives and pieces.

use std::ops::Range;

use super::margins;
use crate::CharSet;
use crate::collections::CollectVec;
use crate::format::scan::{self, Cursor, REACH};
use crate::format::{Mistakes, Parsed, mistake};
use crate::numbering::Numbering;
use crate::words::is_prime;

#[derive(Clone, PartialEq)]
pub enum Kind<'a> {
    /// Bare text, which may be one symbol or several.
    Word(&'a str),
    Quoted(String),
    Class(CharSet),
    /// `[…]`, which is a class unless it is brackets around nonterminals.
    Bracketed(&'a str),
    /// `<name>`, or a triple such as `[pZq]`.
    Name(String),
    Bar,
    Arrow,
}

#[derive(Clone)]
pub struct Piece<'a> {
    pub kind: Kind<'a>,
    pub span: Range<usize>,
}

impl Piece<'_> {
    /// Whether it is bare text that ends with `mark`.
    pub fn ends_with(&self, mark: &str) -> bool {
        matches!(self.kind, Kind::Word(word) if word.ends_with(mark))
    }
}

pub struct DraftRule<'a> {
    pub left: Vec<Piece<'a>>,
    /// With its bars.
    pub right: Vec<Piece<'a>>,
}

impl<'a> DraftRule<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Piece<'a>]> {
        self.right.split(|piece| piece.kind == Kind::Bar)
    }
}

#[derive(Default)]
pub struct Draft<'a> {
    pub rules: Vec<DraftRule<'a>>,
    /// From a `%start` line.
    pub start: Option<Piece<'a>>,
    /// Whether nonterminals are written `<name>`. If not, `<` and `>` are letters.
    pub has_angles: bool,
    /// What stands between two rules on one line, if any are.
    pub separator: Option<&'static str>,
    /// How far the line that began the last rule is indented, and whether it ended at its arrow.
    indent: usize,
    ended_at_arrow: bool,
}

pub const SEMICOLON: Kind = Kind::Word(";");

/// What the whole text says about how to cut a line.
struct Style<'a> {
    lefts: Numbering<&'a str>,
    has_ascii_angles: bool,
    /// The other brackets that some left side is written in.
    groups: Numbering<char>,
    /// `∣`, as copied from a typeset page, serves where there is no `|`.
    has_typeset_bars: bool,
}

pub fn read<'a>(text: &'a str, mistakes: &mut Mistakes) -> Draft<'a> {
    let is_comment = |line: &Cursor| line.rest().starts_with(";;") || line.rest().starts_with("; ");
    let mut lines: Vec<Cursor> = scan::lines(text).filter(|line| !is_comment(line)).collect_vec();
    let indents: Vec<usize> = lines.iter().map_vec(Cursor::column);
    margins::skip_rule_numbers(&mut lines);
    let left_side = |line: &Cursor<'a>| {
        line.rest().strip_prefix("%start").or_else(|| scan::before_arrow(line.rest()))
    };
    let mut lefts = Numbering::new();
    lines.iter().filter_map(left_side).for_each(|left| _ = lefts.insert(left.trim()));
    let mut groups = Numbering::new();
    for &left in lefts.keys() {
        if let Some(open) = left.chars().next().filter(|_| group(left) == Some(left)) {
            groups.insert(open);
        }
    }
    let has_ascii_angles = lefts.keys().iter().any(|left| angle_name(left).is_some());
    let style = Style { lefts, has_ascii_angles, groups, has_typeset_bars: !text.contains('|') };
    let has_angles = style.has_ascii_angles
        || lines.first().is_some_and(|line| line.rest().starts_with(TYPESET_ANGLES));
    let mut draft = Draft { has_angles, ..Draft::default() };
    for (mut line, indent) in lines.into_iter().zip(indents) {
        let is_start = line.eat("%start");
        let span = line.rest_span();
        let read = pieces(line, &style).and_then(|pieces| match is_start {
            true => draft.start_line(pieces, span),
            false => draft.line(pieces, span, indent, mistakes),
        });
        mistakes.note(read);
    }
    if draft.rules.is_empty() && mistakes.errors.is_empty() {
        mistakes.add(0..0, "there is no grammar here: expected rules such as `S -> a S b | ε`");
    }
    margins::drop_endings(&mut draft, mistakes);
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

    fn line(
        &mut self,
        pieces: Vec<Piece<'a>>,
        span: Range<usize>,
        indent: usize,
        mistakes: &mut Mistakes,
    ) -> Parsed<()> {
        let arrows: Vec<usize> =
            (0..pieces.len()).filter(|&at| pieces[at].kind == Kind::Arrow).collect_vec();
        let Some(&first) = arrows.first() else {
            return self.go_on(pieces, span, indent, mistakes);
        };
        (self.indent, self.ended_at_arrow) = (indent, first + 1 == pieces.len());
        let (mut start, mut arrow) = (0, first);
        for &next in &arrows[1..] {
            let semicolon = (arrow..next).rfind(|&at| pieces[at].kind == SEMICOLON);
            let next_start = match semicolon {
                Some(end) => end + 1,
                None if next > arrow + 2 && pieces[next - 2].ends_with(",") => next - 1,
                None => {
                    return mistake(
                        pieces[next].span.clone(),
                        "a second arrow: put each rule on its own line, or this one in quotes if it is a terminal",
                    );
                }
            };
            let separator = if semicolon.is_some() { ";" } else { "," };
            self.rule(&pieces[start..next_start], arrow - start)?;
            self.separator = Some(separator);
            (start, arrow) = (next_start, next);
        }
        self.rule(&pieces[start..], arrow - start)
    }

    /// A line with no arrow goes on with the rule before it.
    fn go_on(
        &mut self,
        pieces: Vec<Piece<'a>>,
        span: Range<usize>,
        indent: usize,
        mistakes: &mut Mistakes,
    ) -> Parsed<()> {
        const EXPECTED: &str = "expected `->`, `→` or `::=`; a line that goes on with a rule is indented, or begins with `|` for another alternative";
        let lacks_arrow =
            |span| match pieces.get(1).is_some_and(|piece| piece.kind == Kind::Word("=")) {
                true => mistake(
                    span,
                    "expected `->`, `→` or `::=`; for EBNF, which has `=`, give `--syntax ebnf`",
                ),
                false => mistake(span, EXPECTED),
            };
        let Some(rule) = self.rules.last_mut() else { return lacks_arrow(span) };
        let is_open = rule.right.last().is_none_or(|last| last.kind == Kind::Bar)
            || pieces.first().is_none_or(|first| first.kind == Kind::Bar)
            || matches!(&pieces[..], [only] if only.kind == SEMICOLON);
        let has_other_arrow = pieces
            .iter()
            .take(2)
            .any(|piece| matches!(piece.kind, Kind::Word(word) if word.contains(['=', ':', '⇒'])));
        if !is_open
            && (indent <= self.indent
                || has_other_arrow
                    && rule.right.iter().all(|it| matches!(it.kind, Kind::Word(_) | Kind::Bar)))
        {
            return lacks_arrow(span);
        }
        // A rule with a one-letter name is seldom so long that it must be wrapped.
        let is_short = matches!(&rule.left[..], [Piece { kind: Kind::Word(name), .. }] if name.len() == 1)
            && rule.right.len() < 4;
        if !is_open && (std::mem::take(&mut self.ended_at_arrow) || is_short) {
            mistakes.warn(span, "this line is read as more of the alternative above it; another alternative begins with `|`");
        }
        rule.right.extend(pieces);
        Ok(())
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

const TYPESET_ANGLES: [char; 2] = ['⟨', '〈'];

/// The name in brackets that `text` begins with: `⟨name⟩`, or one of the triples `[pZq]`,
/// `[p, Z, q]` and `(p, Z, q)` that come from a pushdown automaton.
fn group(text: &str) -> Option<&str> {
    let open = text.chars().next()?;
    let close = "[(⟨〈".chars().zip("])⟩〉".chars()).find(|pair| pair.0 == open)?.1;
    let (end, _) = text.char_indices().take(80).find(|&(_, letter)| letter == close)?;
    let inside = text[open.len_utf8()..end].trim();
    let is_name = match inside.matches(',').count() {
        _ if inside.contains([open, '|', '"', '\\']) || scan::has_arrow(inside) => false,
        _ if TYPESET_ANGLES.contains(&open) => inside.contains(char::is_alphanumeric),
        2 => inside.split(',').all(|part| !part.trim().is_empty()),
        0 => {
            open == '['
                && inside.starts_with(char::is_alphanumeric)
                && inside.chars().count() > 2
                && !scan::has_range(inside)
        }
        _ => false,
    };
    is_name.then(|| &text[..end + close.len_utf8()])
}

fn name_of_group(group: &str) -> String {
    match group.strip_prefix(TYPESET_ANGLES).filter(|_| !group.contains(',')) {
        Some(rest) => rest.trim_end_matches(['⟩', '〉']).trim().to_owned(),
        None => group.split_whitespace().collect(),
    }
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

fn pieces<'a>(mut line: Cursor<'a>, style: &Style) -> Parsed<Vec<Piece<'a>>> {
    let mut pieces: Vec<Piece> = Vec::new();
    while !line.at_end_of_symbols(&|word| style.lefts.contains(word))? {
        let start = line.at;
        // The word that the next letter would extend.
        let open = pieces
            .last()
            .filter(|last| last.span.end == start && last.kind != SEMICOLON)
            .and_then(|last| match last.kind {
                Kind::Word(word) => Some(word),
                _ => None,
            });
        let at_prime = line.peek() == Some('\'')
            && open.is_some_and(|word| {
                word.trim_end_matches(is_prime).ends_with(char::is_alphanumeric)
            });
        let kind = if line.eat_arrow() {
            Kind::Arrow
        } else if line.eat("|") || style.has_typeset_bars && line.eat("∣") {
            Kind::Bar
        } else if line.eat(";") {
            SEMICOLON
        } else if line.at_quote() && !at_prime {
            Kind::Quoted(line.quoted()?)
        } else if line.at_escape() {
            Kind::Class(line.escape()?)
        } else if let Some(text) =
            line.peek().filter(|&open| style.groups.contains(open)).and_then(|_| group(line.rest()))
        {
            line.at += text.len();
            Kind::Name(name_of_group(text))
        } else if let Some(text) = line.bracketed().filter(|text| may_be_class(text)) {
            line.at += text.len();
            Kind::Bracketed(text)
        } else if style.has_ascii_angles && angle_name(line.rest()).is_some() {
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
