//! Text in quotes, classes, and characters by their number.

use super::Backslash;
use super::scan::Scanner;
use crate::cursor::begins;
use crate::regular::{SymbolSet, Unit};
use crate::rule_file::Notation;
use crate::rule_file::problem::Problem;
use crate::rule_file::token::Kind;

impl Scanner<'_> {
    /// Whether `#x20` or the like is next.
    pub fn has_hex(&self) -> bool {
        let digits = self.cursor.rest.strip_prefix("#x").unwrap_or_default();
        self.style.notation != Notation::Gbnf && begins(digits, |it| it.is_ascii_hexdigit())
    }

    pub fn quoted(&mut self, closer: char) -> Result<Kind, Problem> {
        let is_raw = self.cursor.next() == Some('`') || self.style.backslash == Backslash::Literal;
        let mut text = String::new();
        loop {
            let is_broken =
                self.cursor.rest.starts_with('\n') && self.style.notation != Notation::Gbnf;
            match if is_broken { None } else { self.cursor.next() } {
                None if closer == '"' => return Err(Problem::Unclosed("\"")),
                None if closer == '\'' => return Err(Problem::Unclosed("'")),
                None => return Err(Problem::Expected("a closing quote on this line")),
                Some('\\') if !is_raw => text.push(self.escape()?),
                Some(letter) if letter == closer => return Ok(Kind::literal(&text)),
                Some(letter) => text.push(letter),
            }
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<char, Problem> {
        let digits = match self.cursor.next().ok_or(Problem::BadEscape)? {
            'x' => 2,
            'u' => 4,
            'U' => 8,
            'n' => return Ok('\n'),
            'r' => return Ok('\r'),
            't' => return Ok('\t'),
            sign if sign.is_ascii_punctuation() => return Ok(sign),
            _ => return Err(Problem::BadEscape),
        };
        let before = self.cursor.rest.len();
        let letter = self.cursor.code_point(16, digits);
        letter.filter(|_| before - self.cursor.rest.len() == digits).ok_or(Problem::BadEscape)
    }

    /// One character of a class, or `#x20` outside one.
    pub fn character(&mut self) -> Result<u32, Problem> {
        if self.has_hex() {
            self.all.is_w3c = true;
            self.cursor.take(2);
            let code = u32::from_str_radix(self.cursor.take_while(|it| it.is_ascii_hexdigit()), 16);
            return match code {
                Ok(code) if code <= char::MAX.into() => Ok(code),
                _ => Err(Problem::NotACharacter),
            };
        } else if self.cursor.rest.is_empty() || self.cursor.rest.starts_with('\n') {
            return Err(Problem::Unclosed("]"));
        }
        match self.cursor.next().unwrap_or_default() {
            '\\' if self.style.backslash == Backslash::Escape => Ok(self.escape()?.into()),
            letter => Ok(letter.into()),
        }
    }

    pub fn class(&mut self) -> Result<Kind, Problem> {
        self.cursor.next();
        let is_negated = self.cursor.eat("^");
        let mut ranges = Vec::new();
        while !self.cursor.eat("]") {
            let first = self.character()?;
            let is_range = !self.cursor.rest.starts_with("-]") && self.cursor.eat("-");
            let last = if is_range { self.character()? } else { first };
            if last < first {
                return Err(Problem::Backwards);
            }
            ranges.push((first, last));
        }
        if ranges.is_empty() && !is_negated {
            return Err(Problem::Expected("characters in this class"));
        }
        let set = SymbolSet::from_ranges(ranges);
        let set = if is_negated { Unit::Char.alphabet().difference(&set) } else { set };
        Ok(Kind::Text(vec![set.ranges().to_vec()]))
    }
}
