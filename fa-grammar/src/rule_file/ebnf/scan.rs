//! Cuts EBNF into tokens, in one [`Style`].

use super::{Brackets, Style, brackets};
use crate::collections::TextInterner;
use crate::cursor::{Cursor, begins, holds};
use crate::rule_file::Notation;
use crate::rule_file::problem::{Mistake, Problem, Remark};
use crate::rule_file::token::{Kind, Loose, Times, Token, count, has};
use std::borrow::Cow;
use std::ops::Range;

/// What may follow the name of a rule, the longer first.
const SIGNS: [&str; 8] = ["::==", "::=", ":==", ":=", "=", "->", "→", ":"];
/// Each opening quote and its partner. Word processors put in the curly ones.
const QUOTES: [(char, char); 7] =
    [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('”', '”'), ('‘', '’'), ('’', '’')];
/// What ISO 14977 allows for square brackets and braces.
const ISO_BRACKETS: [(&str, Kind); 4] = [
    ("(/", Kind::Open(']')),
    ("/)", Kind::Close(']')),
    ("(:", Kind::Open('}')),
    (":)", Kind::Close('}')),
];

/// A file's tokens, and what they show of its dialect.
#[derive(Default)]
pub struct Scanned<'t> {
    pub tokens: Vec<Token<'t>>,
    pub mistakes: Vec<Mistake>,
    pub remarks: Vec<(Remark, Range<usize>)>,
    /// The sign of the first rule.
    pub sign: &'t str,
    /// Whether the first name is in angle brackets, so that text needs no quotes.
    pub has_angles: bool,
    /// Whether it has what only W3C's notation has, such as `#x20`.
    pub is_w3c: bool,
}

impl Scanned<'_> {
    pub fn defined_names(&self) -> TextInterner {
        let mut names = TextInterner::default();
        for at in 1..self.tokens.len() {
            if self.tokens[at].kind == Kind::Defines {
                names.insert(&self.tokens[at - 1].text);
            }
        }
        names
    }

    pub fn has_braces(&self) -> bool {
        has(&self.tokens, &Kind::Open('}'))
    }

    pub fn may_be_gbnf(&self) -> bool {
        let has_foreign = self.has_braces() || has(&self.tokens, &Kind::Loose(Loose::Semicolon));
        self.sign == "::=" && !self.has_angles && !self.is_w3c && !has_foreign
    }
}

pub fn scan(text: &str, style: Style) -> Scanned<'_> {
    let mut scanner = Scanner::new(text, style);
    loop {
        let blanks = scanner.cursor.take_while(|it| it.is_whitespace() || it == '\u{FEFF}');
        scanner.begins_line |= blanks.contains('\n');
        scanner.follows_blank = !blanks.is_empty();
        let start = text.len() - scanner.cursor.rest.len();
        let Some(first) = scanner.cursor.rest.chars().next() else { return scanner.all };
        let scanned = scanner.token_or_comment(first);
        let span = start..text.len() - scanner.cursor.rest.len();
        let kind = match scanned {
            Ok(None) => continue,
            Ok(Some(kind)) => kind,
            Err(problem) => {
                scanner.all.mistakes.push(problem.at(span.clone()));
                scanner.cursor.take_line();
                Kind::Mistake
            }
        };
        scanner.push(kind, &text[span.clone()], span);
    }
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn begins_element(letter: char) -> bool {
    is_in_word(letter) || matches!(letter, '(' | '[' | '"' | '%')
}

pub(super) struct Scanner<'t> {
    pub cursor: Cursor<'t>,
    pub style: Style,
    pub all: Scanned<'t>,
    pub begins_line: bool,
    pub follows_blank: bool,
}

impl<'t> Scanner<'t> {
    fn new(text: &'t str, style: Style) -> Self {
        let (cursor, all) = (Cursor { rest: text }, Scanned::default());
        Self { cursor, style, all, begins_line: true, follows_blank: false }
    }

    fn push(&mut self, kind: Kind, written: &'t str, span: Range<usize>) {
        let mut text = Cow::Borrowed(written);
        if kind == Kind::Name && written.starts_with('<') {
            let mut words = Cursor { rest: written[1..written.len() - 1].trim_end() };
            let mut name = words.word().to_owned();
            while !words.rest.is_empty() {
                name.push(' ');
                name.push_str(words.word());
            }
            text = name.into();
            self.all.has_angles |=
                self.all.tokens.is_empty() && self.style.notation != Notation::Gbnf;
        } else if kind == Kind::Defines && self.all.sign.is_empty() {
            self.all.sign = written;
        }
        let begins_line = std::mem::take(&mut self.begins_line);
        let is_pass = written == "@pass" && kind == Kind::Name;
        self.all.tokens.push(Token { kind, text, span: span.clone(), begins_line });
        if is_pass {
            self.all.tokens.push(Token {
                kind: Kind::Defines,
                text: "".into(),
                span,
                begins_line: false,
            });
        }
    }

    pub fn follows_element(&self) -> bool {
        matches!(self.all.tokens.last(), Some(last) if last.kind.ends_element() || last.text == ".")
    }

    /// Whether the rules are written with `=`, as in ISO 14977, or with another short sign.
    fn is_iso_like(&self) -> bool {
        self.all.sign != "::="
    }

    fn token_or_comment(&mut self, first: char) -> Result<Option<Kind>, Problem> {
        if self.begins_line
            && let Some(length) = brackets::production_number(self.cursor.rest)
        {
            self.all.is_w3c |= first == '['
                && self.cursor.line().contains("::=")
                && !self.cursor.rest[length..].trim_start().starts_with('<');
            self.cursor.take(length);
            return Ok(None);
        }
        if let Some(comment) = self.comment(first)? {
            return Ok(self.meaning_of(comment));
        }
        if let Some(kind) = self.shared_token(first)? {
            return Ok(Some(kind));
        }
        Ok(Some(if self.all.has_angles { self.unquoted(first) } else { self.operator(first)? }))
    }

    /// The tokens that are the same with and without angle brackets.
    fn shared_token(&mut self, first: char) -> Result<Option<Kind>, Problem> {
        if let Some(kind) = self.sign().or_else(|| self.name_in_angles()) {
            return Ok(Some(kind));
        } else if let Some(&(_, closer)) = QUOTES.iter().find(|pair| pair.0 == first) {
            let before = self.cursor;
            let text = self.quoted(closer);
            // A lone quote may be text. The bound keeps a line of them from being read many times.
            let is_near = before.rest.len() - self.cursor.rest.len() < brackets::REACH;
            if text.is_err() && self.all.has_angles && is_near {
                self.cursor = before;
                return Ok(None);
            }
            return Ok(Some(text?));
        } else if self.has_hex() {
            let code = self.character()?;
            return Ok(Some(Kind::Text(vec![vec![(code, code)]])));
        } else if self.cursor.eat_any(&["...", "..", "…"]) {
            return Ok(Some(Kind::Loose(Loose::Ellipsis)));
        } else if first == '{'
            && let Some(times) = self.counts()?
        {
            return Ok(Some(Kind::Repeat(times)));
        }
        let kind = match first {
            '[' if self.style.brackets == Brackets::Class
                || brackets::is_class(&self.cursor.rest[1..]) =>
            {
                return Ok(Some(self.class()?));
            }
            '|' => Kind::Or,
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ']' | '}' => Kind::Close(first),
            ';' => Kind::Loose(Loose::Semicolon),
            '.' => Kind::Loose(Loose::Dot),
            _ => return Ok(None),
        };
        self.cursor.next();
        Ok(Some(kind))
    }

    fn sign(&mut self) -> Option<Kind> {
        let sign = SIGNS.into_iter().find(|sign| self.cursor.rest.starts_with(sign))?;
        let name = self.all.tokens.last().filter(|last| last.kind == Kind::Name)?;
        let is_files = self.all.sign.is_empty() || self.all.sign == sign;
        // Among text without quotes, `<a> = <b>` may be part of a rule.
        let fits = match self.all.has_angles {
            true => sign == "::=" || is_files && name.begins_line,
            false => !self.cursor.rest.starts_with(":)"),
        };
        fits.then(|| self.cursor.take(sign.len())).map(|_| Kind::Defines)
    }

    fn name_in_angles(&mut self) -> Option<Kind> {
        let mut ahead = self.cursor;
        let is_name = ahead.eat("<")
            && begins(ahead.take_while(|it| !matches!(it, '<' | '>' | '\n' | '|')), is_in_word)
            && ahead.eat(">");
        is_name.then(|| self.cursor = ahead).map(|()| Kind::Name)
    }

    /// `{m,n}` right after an element. `{ 0 }` with a blank before it repeats a rule or a digit.
    fn counts(&mut self) -> Result<Option<Times>, Problem> {
        let mut ahead = Cursor { rest: &self.cursor.rest[1..] };
        let inside = ahead.take_while(|it| it.is_ascii_digit() || matches!(it, ',' | ' '));
        let is_attached = self.follows_element() && !(self.all.has_angles && self.follows_blank);
        if !is_attached || !ahead.eat("}") || !holds(inside, |it| it.is_ascii_digit()) {
            return Ok(None);
        }
        self.cursor = ahead;
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        Ok(Some(Times::new(count(min.trim())?.unwrap_or(0), count(max.trim())?)?))
    }

    /// Any other token of a file whose text is in quotes.
    fn operator(&mut self, first: char) -> Result<Kind, Problem> {
        if is_in_word(first) || first == '-' && self.style.notation == Notation::Gbnf {
            return self.word();
        }
        if self.is_iso_like() {
            for (sign, kind) in &ISO_BRACKETS {
                if self.cursor.eat(sign) {
                    return Ok(kind.clone());
                }
            }
        }
        self.cursor.next();
        Ok(match first {
            '(' => Kind::Open(')'),
            ')' => Kind::Close(')'),
            '*' if self.follows_blank && begins(self.cursor.rest, begins_element) => {
                return Err(Problem::CountOfAbnf);
            }
            '*' => Kind::Repeat(Times::ANY),
            '+' => Kind::Repeat(Times::SOME),
            '?' if self.follows_element() => Kind::Repeat(Times::OPTIONAL),
            '?' => {
                self.through("?")?;
                Kind::Prose
            }
            '-' | '−' | '–' => Kind::Except,
            ',' => Kind::Comma,
            '$' => Kind::EndOfInput,
            '/' | '!' if self.is_iso_like() => Kind::Loose(Loose::OtherOr),
            '@' => {
                self.all.is_w3c = true;
                match self.cursor.take_while(is_in_word) {
                    "terminals" => Kind::Loose(Loose::Terminals),
                    "pass" => Kind::Name,
                    _ => return Err(Problem::Expected("`@terminals` or `@pass`")),
                }
            }
            _ => return Err(Problem::StrayInEbnf(first)),
        })
    }

    /// A name, or the count in `3 * x`.
    fn word(&mut self) -> Result<Kind, Problem> {
        let word = self.cursor.take_while(is_in_word);
        if self.style.notation != Notation::Gbnf
            && !holds(word, |it| !it.is_ascii_digit())
            && let Some(rest) = self.cursor.rest.trim_start().strip_prefix('*')
        {
            self.cursor.rest = rest;
            let times = count(word)?;
            // Nobody writes "once" so, and `2*5x` has no meaning in ISO 14977.
            if times == Some(1) && begins(rest, begins_element)
                || begins(rest, |it| it.is_ascii_digit())
            {
                return Err(Problem::CountOfAbnf);
            }
            return Ok(Kind::Count(Times::new(times.unwrap_or(0), times)?));
        }
        loop {
            let mut ahead = self.cursor;
            let has_hyphen = !ahead.take_while(|it| it == '-').is_empty();
            let has_joint = has_hyphen || self.all.sign == "::=" && ahead.eat(".");
            let has_word = !ahead.take_while(is_in_word).is_empty();
            // GBNF has no difference, so there a name may begin or end with `-`.
            let may_trail = has_hyphen && self.style.notation == Notation::Gbnf;
            if !(has_joint && has_word || may_trail) {
                return Ok(Kind::Name);
            }
            self.cursor = ahead;
        }
    }
}
