//! The comments of every dialect, and the few that say something of the language.

use super::brackets;
use super::scan::{Scanner, is_in_word};
use crate::cursor::{Cursor, begins};
use crate::rule_file::Notation;
use crate::rule_file::problem::Problem;
use crate::rule_file::token::{Kind, Loose};

/// The words by which a comment says that a rule is empty.
const NOTHING: [&str; 5] = ["empty", "nothing", "epsilon", "ε", "lambda"];

/// Whether a letter follows the `padding` that `rest` begins with.
fn has_word_after(rest: &str, padding: fn(char) -> bool) -> bool {
    let mut cursor = Cursor { rest };
    cursor.take_while(padding);
    begins(cursor.rest, char::is_alphabetic)
}

impl<'t> Scanner<'t> {
    /// Reads a comment if one is next, and gives its text.
    pub fn comment(&mut self, first: char) -> Result<Option<&'t str>, Problem> {
        let rest = self.cursor.rest;
        let second = rest[first.len_utf8()..].chars().next();
        // Among text without quotes, `(*|/)` and `a // b` are no comments.
        let is_clear = |opener: usize| {
            !self.all.has_angles
                || self.begins_line
                || has_word_after(&rest[opener..], |it| matches!(it, ' ' | '\t' | '*'))
        };
        let begins_remark = self.all.has_angles
            && self.begins_line
            && has_word_after(&rest[first.len_utf8()..], |it| matches!(it, ' ' | ';'));
        let closer = match (first, second) {
            ('/', Some('*')) if is_clear(2) => "*/",
            ('(', Some('*')) if is_clear(2) => return Ok(Some(self.nested_comment()?)),
            ('<', Some('?')) if !self.all.has_angles => "?>",
            ('[', _) if self.style.notation != Notation::Gbnf && brackets::is_note(&rest[1..]) => {
                "]"
            }
            ('/', Some('/')) if is_clear(2) => return Ok(Some(self.cursor.take_line())),
            ('#', _) if !self.has_hex() && !matches!(second, Some('"' | '\'')) && is_clear(1) => {
                return Ok(Some(self.cursor.take_line()));
            }
            (';', _) if self.all.tokens.is_empty() || begins_remark => {
                return Ok(Some(self.cursor.take_line()));
            }
            _ => return Ok(None),
        };
        self.cursor.take(if closer == "]" { 1 } else { 2 });
        self.through(closer)?;
        Ok(Some(&rest[..rest.len() - self.cursor.rest.len()]))
    }

    /// What is never closed takes the rest of the file, so that it is one mistake.
    pub fn through(&mut self, closer: &'static str) -> Result<&'t str, Problem> {
        self.cursor.take_through(closer).ok_or_else(|| {
            self.cursor.rest = "";
            Problem::Unclosed(closer)
        })
    }

    /// Comments nest in ISO 14977. An opener in quotes is only mentioned, and so is a closer.
    fn nested_comment(&mut self) -> Result<&'t str, Problem> {
        let (rest, mut depth) = (self.cursor.rest, 0_usize);
        loop {
            if self.cursor.eat_any(&["'(*'", "\"(*\"", "'*)'", "\"*)\""]) {
            } else if self.cursor.eat("(*") {
                depth += 1;
            } else if self.cursor.eat("*)") {
                depth -= 1;
            } else {
                self.cursor.next().ok_or(Problem::Unclosed("*)"))?;
            }
            if depth == 0 {
                return Ok(&rest[..rest.len() - self.cursor.rest.len()]);
            }
        }
    }

    /// The token for a comment that says something of the language.
    pub fn meaning_of(&mut self, comment: &str) -> Option<Kind> {
        let words = comment.trim_matches(|it| !is_in_word(it));
        let follows_sign =
            matches!(self.all.tokens.last(), Some(last) if last.kind == Kind::Defines);
        let loose = match words.strip_prefix("ws:").map(str::trim) {
            Some("definition") => Loose::IsSkipped,
            Some("explicit") => Loose::SkipsNothing,
            _ if comment == "<?TOKENS?>" => Loose::Terminals,
            _ if follows_sign && !NOTHING.iter().any(|it| words.to_lowercase().contains(it)) => {
                Loose::Description
            }
            _ => return None,
        };
        self.all.is_w3c |= loose != Loose::Description;
        Some(Kind::Loose(loose))
    }
}
