//! Cuts ABNF into tokens.
//!
//! Indentation means nothing here. `=` never occurs inside a rule, so a rule begins wherever a name
//! has `=` after it, however the file is laid out.

use super::Notation;
use super::problem::{Mistake, Problem};
use super::rules::{Conventions, Draft, Repeats};
use super::token::{Characters, Kind, Times, Token, count, definitions};
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::cursor::{Cursor, begins, begins_with_one_of};
use crate::ebnf::Ebnf;

const CORE_RULES: &str = include_str!("core.abnf");

/// Reads ABNF, with `start` or else its first rule as the start rule. The core rules that it uses
/// and does not define are added.
///
/// # Errors
///
/// Every mistake, in the order of the text.
pub fn read(text: &str, start: Option<&str>) -> Result<Ebnf, Vec<Mistake>> {
    Ok(super::read(text, Notation::Abnf, start, &mut Budget::default())?.ebnf)
}

pub(super) fn draft(text: &str, start: Option<&str>) -> Draft {
    let mut mistakes = Vec::new();
    let (own, core) = (tokens(text, &mut mistakes), tokens(CORE_RULES, &mut mistakes));
    let conventions = Conventions {
        notation: Notation::Abnf,
        repeats: Repeats::Refused,
        core: definitions(&core, &mut mistakes),
    };
    Draft::new(text, &definitions(&own, &mut mistakes), conventions, start, mistakes)
}

fn tokens<'t>(text: &'t str, mistakes: &mut Vec<Mistake>) -> Vec<Token<'t>> {
    let mut scanner = Scanner { cursor: Cursor { rest: text } };
    let mut tokens = Vec::new();
    let (mut begins_line, mut begins_page) = (true, false);
    loop {
        let blanks = scanner.cursor.take_while(|it| it.is_whitespace() || it == '\u{FEFF}');
        begins_line |= blanks.contains('\n');
        begins_page |= blanks.contains('\x0C');
        let start = text.len() - scanner.cursor.rest.len();
        let Some(first) = scanner.cursor.rest.chars().next() else { return tokens };
        let line = if begins_line { scanner.cursor.line() } else { "" };
        let ends_page = is_footer(line);
        let is_header = std::mem::replace(&mut begins_page, ends_page) && is_header(line);
        if first == ';' || ends_page || is_header {
            scanner.cursor.take_line();
            continue;
        }
        let scanned = scanner.token(first);
        let span = start..text.len() - scanner.cursor.rest.len();
        let kind = scanned.unwrap_or_else(|problem| {
            mistakes.push(problem.at(span.clone()));
            scanner.cursor.take_line();
            Kind::Mistake
        });
        tokens.push(Token { kind, text: text[span.clone()].into(), span, begins_line });
        begins_line = false;
    }
}

/// Whether a line is the last of an RFC's page: its authors, its status and `[Page 7]`.
fn is_footer(line: &str) -> bool {
    let Some(line) = line.trim_end().strip_suffix(']') else { return false };
    let Some(opener) = line.as_bytes().iter().rposition(|&byte| byte == b'[') else { return false };
    let mut page = Cursor { rest: line };
    let before = page.take(opener);
    page.eat("[Page ")
        && !before.contains('=')
        && !before.contains(';')
        && page.rest.trim().parse::<u32>().is_ok()
}

/// Whether the first line of a page gives the document's number, title and date.
fn is_header(line: &str) -> bool {
    let mut words = Cursor { rest: line };
    match words.word() {
        "RFC" => words.word().parse::<u32>().is_ok(),
        word => word.eq_ignore_ascii_case("Internet-Draft") && !line.contains('='),
    }
}

struct Scanner<'t> {
    cursor: Cursor<'t>,
}

impl Scanner<'_> {
    /// Reads an ASCII letter in either case, or a sign.
    fn eat_letter(&mut self, letter: char) -> bool {
        let rest = self.cursor.rest;
        (rest.starts_with(letter) || rest.starts_with(letter.to_ascii_uppercase()))
            && self.cursor.next().is_some()
    }

    fn token(&mut self, first: char) -> Result<Kind, Problem> {
        if first.is_ascii_digit() || matches!(first, '*' | '#') {
            return self.count();
        }
        self.cursor.next();
        Ok(match first {
            'a'..='z' | 'A'..='Z' => {
                self.cursor.take_while(|it| it.is_ascii_alphanumeric() || it == '-');
                Kind::Name
            }
            '=' if self.cursor.eat("/") => Kind::Extends,
            '=' => Kind::Defines,
            '/' => Kind::Or,
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            ')' | ']' => Kind::Close(first),
            '"' => self.quoted(either_case)?,
            '%' => self.value()?,
            '<' => {
                // Prose may run over several lines, though not into other prose.
                let mut ahead = self.cursor;
                ahead.take_while(|it| !matches!(it, '<' | '>'));
                if !ahead.eat(">") {
                    return Err(Problem::Unclosed(">"));
                }
                self.cursor = ahead;
                Kind::Prose
            }
            _ => return Err(Problem::StrayInAbnf(first)),
        })
    }

    fn count(&mut self) -> Result<Kind, Problem> {
        let min = count(self.cursor.take_while(|it| it.is_ascii_digit()))?.unwrap_or(0);
        let is_list = self.cursor.eat("#");
        let max = match is_list || self.cursor.eat("*") {
            true => count(self.cursor.take_while(|it| it.is_ascii_digit()))?,
            false => Some(min),
        };
        // An element follows `#` at once, so this is a comment from another notation.
        if is_list && !begins(self.cursor.rest, |it| !it.is_whitespace()) && (min, max) == (0, None)
        {
            return Err(Problem::StrayInAbnf('#'));
        }
        let times = Times::new(min, max)?;
        Ok(if is_list { Kind::List(times) } else { Kind::Count(times) })
    }

    /// What follows an opening quote.
    fn quoted(&mut self, characters: fn(char) -> Characters) -> Result<Kind, Problem> {
        let text = self.cursor.take_while(|it| !matches!(it, '"' | '\n' | '\r'));
        if !self.eat_letter('"') {
            return Err(Problem::Unclosed("\""));
        }
        Ok(Kind::Text(text.chars().map_vec(characters)))
    }

    /// What follows `%`.
    fn value(&mut self) -> Result<Kind, Problem> {
        let radix = match "sibdx".chars().find(|&letter| self.eat_letter(letter)) {
            Some('s') if self.eat_letter('"') => {
                return self.quoted(|it| vec![(it.into(), it.into())]);
            }
            Some('i') if self.eat_letter('"') => return self.quoted(either_case),
            Some('b') => 2,
            Some('d') => 10,
            Some('x') => 16,
            _ => return Err(Problem::BadValue),
        };
        let mut sets = Vec::new();
        loop {
            let first = self.number(radix)?;
            let is_range = sets.is_empty() && self.eat_letter('-');
            let last = if is_range { self.number(radix)? } else { first };
            if first > last {
                return Err(Problem::Backwards);
            } else if first > char::MAX.into() {
                return Err(Problem::NotACharacter);
            }
            sets.push(vec![(first, last)]);
            if is_range || !self.eat_letter('.') {
                let is_mixed = begins_with_one_of(self.cursor.rest, ".-");
                return if is_mixed { Err(Problem::BadValue) } else { Ok(Kind::Text(sets)) };
            }
        }
    }

    fn number(&mut self, radix: u32) -> Result<u32, Problem> {
        let digits = self.cursor.take_while(|it| it.is_ascii_alphanumeric());
        if digits.is_empty() || !digits.chars().all(|it| it.is_digit(radix)) {
            return Err(Problem::BadValue);
        }
        Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }
}

fn either_case(letter: char) -> Characters {
    let (upper, lower) = (letter.to_ascii_uppercase().into(), letter.to_ascii_lowercase().into());
    if upper == lower { vec![(upper, upper)] } else { vec![(upper, upper), (lower, lower)] }
}
