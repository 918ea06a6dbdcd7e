//! What both formats share: lines, arrows, quotes, classes and comments.

use std::ops::Range;

use super::{Parsed, mistake};
use crate::CharSet;
use crate::collections::CollectVec;
use crate::label::{by_code, is_visible, parse_class};
pub use crate::words::is_epsilon;

const ARROWS: [&str; 5] = ["-->", "->", "→", "⟶", "::="];
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
/// How far the end of a class or of a `<name>` is looked for, in bytes, while that may be in vain.
pub const REACH: usize = 1 << 10;
/// How many letters after a `#` say whether it begins a comment.
const NEARBY: usize = 120;

pub fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

pub fn ends_in_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.ends_with(arrow))
}

/// What comes before the first arrow, if there is one.
pub fn before_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().filter_map(|arrow| text.find(arrow)).min().map(|at| &text[..at])
}

/// Whether the text holds something like `a-z`.
pub fn has_range(text: &str) -> bool {
    let kinds = [char::is_lowercase, char::is_uppercase, char::is_numeric];
    let letters: Vec<char> = text.chars().collect_vec();
    letters
        .windows(3)
        .any(|it| it[1] == '-' && it[0] < it[2] && kinds.iter().any(|is| is(it[0]) && is(it[2])))
}

/// The text with each invisible letter, and each of `special`, as an escape.
pub fn escaped(text: &str, special: &str) -> String {
    let escape = |letter: char| match letter {
        '\\' | '"' if special.contains(letter) => format!(r"\{letter}"),
        _ if special.contains(letter) || letter != ' ' && !is_visible(letter) => by_code(letter),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}

/// The text in double quotes, as [`Cursor::quoted`] reads it.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", escaped(text, "\\\""))
}

/// The user's text, made fit for a message.
pub fn shown(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{}…", escaped(&text[..cut], "")),
        None => escaped(text, ""),
    }
}

/// A reading position within one line.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    line: Range<usize>,
    pub at: usize,
}

/// Each line that is neither blank nor a comment, from its first letter.
pub fn lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    let mut start = 0;
    let cursors = text.split(['\n', '\r']).map(move |line| {
        let mut cursor = Cursor { text, line: start..start + line.len(), at: start };
        start += line.len() + 1;
        cursor.skip_blanks();
        cursor
    });
    cursors.filter(|line| {
        !line.rest().is_empty() && !line.rest().starts_with('#') && !line.rest().starts_with("//")
    })
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.line.end]
    }

    /// As much of the rest as may decide what comes next. The bound keeps reading a line linear.
    pub fn nearby(&self) -> &'a str {
        let rest = self.rest();
        rest.char_indices().nth(NEARBY).map_or(rest, |(end, _)| &rest[..end])
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn so_far(&self) -> &'a str {
        self.since(self.line.start)
    }

    /// How many letters of the line come before the cursor.
    pub fn column(&self) -> usize {
        self.so_far().chars().count()
    }

    /// The rest of the line, without its trailing blanks.
    pub fn rest_span(&self) -> Range<usize> {
        self.at..self.at + self.rest().trim_end().len()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|letter| self.at += letter.len_utf8())
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest().starts_with(prefix).then(|| self.at += prefix.len()).is_some()
    }

    pub fn eat_arrow(&mut self) -> bool {
        ARROWS.iter().any(|arrow| self.eat(arrow))
    }

    pub fn at_arrow(&self) -> bool {
        self.clone().eat_arrow()
    }

    pub fn at_blank(&self) -> bool {
        self.peek().is_none_or(is_blank)
    }

    pub fn skip_blanks(&mut self) {
        self.at = self.line.end - self.rest().trim_start_matches(is_blank).len();
    }

    pub fn at_quote(&self) -> bool {
        QUOTES.iter().any(|quotes| self.peek() == Some(quotes.0))
    }

    /// Skips blanks and says whether only a comment is left, where `#` cannot be a symbol.
    pub fn at_end(&mut self) -> bool {
        self.skip_blanks();
        self.rest().is_empty() || self.rest().starts_with('#') || self.rest().starts_with("//")
    }

    /// The same where `#` can be a symbol, as it is in many textbooks. There it begins a comment if
    /// it follows a blank, and either stands well apart or is followed by prose.
    pub fn at_end_of_symbols(&mut self, is_name: &dyn Fn(&str) -> bool) -> Parsed<bool> {
        self.skip_blanks();
        let before = self.so_far();
        let gap = before.chars().rev().take_while(|&letter| is_blank(letter)).count();
        let Some(after) = self.nearby().strip_prefix('#').filter(|_| gap > 0) else {
            return Ok(self.rest().is_empty() || gap > 0 && self.rest().starts_with("//"));
        };
        let words = after.trim_start_matches('#').split_inclusive(['|', ';']).next().unwrap_or("");
        let words = words.trim_end_matches(['|', ';']);
        let words: Vec<&str> =
            before_arrow(words).unwrap_or(words).split_whitespace().take(16).collect_vec();
        let is_symbol = |word: &&str| {
            word.chars().count() == 1
                || is_name(word)
                || word.starts_with(['"', '\'', '<', '[', '\\'])
        };
        let is_prose = |word: &&str| {
            !is_symbol(word)
                && word.chars().count() > 2
                && word.chars().filter(|letter| letter.is_lowercase()).count() > 1
                && !word.chars().skip(1).any(char::is_uppercase)
        };
        let is_spaced = after.trim_start_matches('#').starts_with(is_blank);
        let follows_symbol = !before.trim_end().ends_with('|') && !ends_in_arrow(before.trim_end());
        let is_apart = gap > 1 && follows_symbol && !words.is_empty();
        match (is_spaced, words.iter().any(is_prose)) {
            (true, prose) if prose || is_apart => Ok(true),
            (false, false) => Ok(false),
            _ if words.iter().all(is_symbol) => Ok(false),
            _ => mistake(
                self.at..self.at + 1,
                "this `#` could be a symbol or begin a comment: write \"#\" for the symbol, or `//` for a comment",
            ),
        }
    }

    /// Reads a string in quotes. The cursor must be [`at_quote`](Self::at_quote).
    pub fn quoted(&mut self) -> Parsed<String> {
        let (start, open) = (self.at, self.bump());
        let close =
            QUOTES.iter().find(|quotes| open == Some(quotes.0)).map_or('"', |quotes| quotes.1);
        self.until(close)?.map_or_else(
            || mistake(start..self.at, r#"this quote is never closed; a quote as a letter is "\"" or "'", and a backslash is "\\""#),
            Ok,
        )
    }

    /// Reads text with escapes, up to and including `close`, or gives `None` at the end of the line.
    pub fn until(&mut self, close: char) -> Parsed<Option<String>> {
        let mut text = String::new();
        loop {
            match self.peek() {
                None => return Ok(None),
                Some('\\') if self.rest().len() > 1 => {
                    let start = self.at;
                    match self.escape()?.single() {
                        Some(letter) => text.push(letter),
                        None => {
                            return mistake(
                                start..self.at,
                                "a class of letters goes outside the quotes",
                            );
                        }
                    }
                }
                Some(letter) => {
                    self.bump();
                    if letter == close {
                        return Ok(Some(text));
                    }
                    text.push(letter);
                }
            }
        }
    }

    /// Whether an escape such as `\n`, `\d` or `\u{3b5}` comes next.
    pub fn at_escape(&self) -> bool {
        self.rest()
            .strip_prefix('\\')
            .is_some_and(|rest| rest.starts_with(|letter| !is_blank(letter)))
            && crate::words::latex_command(self.rest()).is_none()
    }

    /// Reads a backslash and what belongs to it, with the meaning that it has in a regex.
    pub fn escape(&mut self) -> Parsed<CharSet> {
        let start = self.at;
        self.bump();
        let digits = match self.bump() {
            Some('x' | 'u' | 'U' | 'p' | 'P') if self.peek() == Some('{') => {
                self.rest().chars().take_while(|&letter| letter != '}').count() + 1
            }
            Some('x') => 2,
            Some('u') => 4,
            Some('U') => 8,
            Some('p' | 'P') => 1,
            Some(letter) if !letter.is_alphanumeric() => return Ok(letter.into()),
            _ => 0,
        };
        (0..digits).for_each(|_| _ = self.bump());
        self.class_since(start)
    }

    /// The text from a `[` that comes next to the `]` that matches it.
    pub fn bracketed(&self) -> Option<&'a str> {
        let rest = self.rest();
        let (mut depth, mut is_escaped, mut has_blank) = (0, false, false);
        for (at, letter) in rest.char_indices().take_while(|_| rest.starts_with('[')) {
            has_blank |= is_blank(letter);
            match letter {
                _ if std::mem::take(&mut is_escaped) => {}
                '\\' => is_escaped = true,
                '[' => depth += 1,
                ']' if depth == 1 => return Some(&rest[..=at]),
                ']' => depth -= 1,
                _ => {}
            }
            if depth > 8 || has_blank && at > REACH {
                break;
            }
        }
        None
    }

    /// The class that the text from `start` to the cursor spells.
    pub fn class_since(&self, start: usize) -> Parsed<CharSet> {
        class(self.since(start), start)
    }
}

/// The letters of a class or an escape that begins at byte `start`.
pub fn class(text: &str, start: usize) -> Parsed<CharSet> {
    match parse_class(text) {
        Ok(set) if set.is_empty() => {
            mistake(start..start + text.len(), "this class has no letters")
        }
        Ok(set) => Ok(set),
        Err(message) => mistake(start..start + text.len(), message),
    }
}
