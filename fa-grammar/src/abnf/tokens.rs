//! Cuts ABNF into tokens.
//!
//! Indentation means nothing here. `=` never occurs inside a rule, so a rule begins wherever a name
//! has `=` after it, however the file is laid out.

use super::error::{AbnfError, AbnfProblem};
use crate::collections::CollectVec;
use std::ops::Range;

/// Inclusive ranges of code points.
pub type Characters = Vec<(u32, u32)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `=`
    Defines,
    /// `=/`
    Extends,
    Slash,
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    Count {
        min: u32,
        max: Option<u32>,
    },
    Text(Vec<Characters>),
    Prose,
    /// It has been reported.
    Mistake,
}

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Range<usize>,
    pub begins_line: bool,
}

pub fn tokens<'t>(text: &'t str, errors: &mut Vec<AbnfError>) -> Vec<Token<'t>> {
    let mut scanner = Scanner { rest: text };
    let mut tokens = Vec::new();
    let mut begins_line = true;
    loop {
        begins_line |=
            scanner.take_while(|it| it.is_whitespace() || it == '\u{FEFF}').contains('\n');
        let start = text.len() - scanner.rest.len();
        let Some(first) = scanner.rest.chars().next() else { return tokens };
        if first == ';' {
            scanner.rest_of_line();
            continue;
        }
        let scanned = scanner.token(first);
        let span = start..text.len() - scanner.rest.len();
        let kind = scanned.unwrap_or_else(|problem| {
            errors.push(problem.at(span.clone()));
            scanner.rest_of_line();
            Kind::Mistake
        });
        tokens.push(Token { kind, text: &text[span.clone()], span, begins_line });
        begins_line = false;
    }
}

struct Scanner<'t> {
    rest: &'t str,
}

impl<'t> Scanner<'t> {
    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let length = self.rest.find(|it| !wanted(it)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn rest_of_line(&mut self) {
        self.take_while(|it| it != '\n');
    }

    fn eat(&mut self, letter: char) -> bool {
        let is_next = self.rest.starts_with([letter, letter.to_ascii_uppercase()]);
        self.rest = &self.rest[if is_next { letter.len_utf8() } else { 0 }..];
        is_next
    }

    fn token(&mut self, first: char) -> Result<Kind, AbnfProblem> {
        if first.is_ascii_digit() || first == '*' {
            return self.count();
        }
        self.eat(first);
        Ok(match first {
            'a'..='z' | 'A'..='Z' => {
                self.take_while(|it| it.is_ascii_alphanumeric() || it == '-');
                Kind::Name
            }
            '=' if self.eat('/') => Kind::Extends,
            '=' => Kind::Defines,
            '/' => Kind::Slash,
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            ')' | ']' => Kind::Close(first),
            '"' => self.quoted(either_case)?,
            '%' => self.value()?,
            '<' => {
                // Prose may run over several lines, though not into other prose.
                let end = self.rest.find(['<', '>']).filter(|&at| self.rest[at..].starts_with('>'));
                self.rest = &self.rest[end.ok_or(AbnfProblem::Unclosed('>'))? + 1..];
                Kind::Prose
            }
            _ => return Err(AbnfProblem::Stray(first)),
        })
    }

    fn count(&mut self) -> Result<Kind, AbnfProblem> {
        let number = |this: &mut Self| match this.take_while(|it| it.is_ascii_digit()) {
            "" => Ok(None),
            digits => digits.parse().map(Some).map_err(|_| AbnfProblem::HugeCount),
        };
        let min = number(self)?.unwrap_or(0);
        let max = if self.eat('*') { number(self)? } else { Some(min) };
        if max.is_some_and(|max| max < min) {
            return Err(AbnfProblem::Backwards);
        }
        Ok(Kind::Count { min, max })
    }

    /// What follows an opening quote.
    fn quoted(&mut self, characters: fn(char) -> Characters) -> Result<Kind, AbnfProblem> {
        let text = self.take_while(|it| !matches!(it, '"' | '\n' | '\r'));
        if !self.eat('"') {
            return Err(AbnfProblem::Unclosed('"'));
        }
        Ok(Kind::Text(text.chars().map(characters).collect_vec()))
    }

    /// What follows `%`.
    fn value(&mut self) -> Result<Kind, AbnfProblem> {
        let radix = match "sibdx".chars().find(|&letter| self.eat(letter)) {
            Some('s') if self.eat('"') => return self.quoted(|it| vec![(it.into(), it.into())]),
            Some('i') if self.eat('"') => return self.quoted(either_case),
            Some('b') => 2,
            Some('d') => 10,
            Some('x') => 16,
            _ => return Err(AbnfProblem::BadValue),
        };
        let mut sets = Vec::new();
        loop {
            let first = self.number(radix)?;
            let is_range = sets.is_empty() && self.eat('-');
            let last = if is_range { self.number(radix)? } else { first };
            if first > last {
                return Err(AbnfProblem::Backwards);
            } else if first > char::MAX.into() {
                return Err(AbnfProblem::NotACharacter);
            }
            sets.push(vec![(first, last)]);
            if is_range || !self.eat('.') {
                let is_mixed = self.rest.starts_with(['.', '-']);
                return if is_mixed { Err(AbnfProblem::BadValue) } else { Ok(Kind::Text(sets)) };
            }
        }
    }

    fn number(&mut self, radix: u32) -> Result<u32, AbnfProblem> {
        let digits = self.take_while(|it| it.is_ascii_alphanumeric());
        if digits.is_empty() || !digits.chars().all(|it| it.is_digit(radix)) {
            return Err(AbnfProblem::BadValue);
        }
        Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }
}

fn either_case(letter: char) -> Characters {
    let mut cases = vec![letter.to_ascii_uppercase(), letter.to_ascii_lowercase()];
    cases.dedup();
    cases.into_iter().map(|it| (it.into(), it.into())).collect_vec()
}
