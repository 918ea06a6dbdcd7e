//! Cuts a yacc file into tokens, up to its second `%%`.

use super::problem::{YaccError, YaccProblem};
use crate::cursor::Cursor;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// `'+'`
    Character(char),
    /// `"<="`, or `_("number")` for one that is translated.
    Text(String),
    Number,
    /// `%word`
    Directive,
    /// `%%`
    Sections,
    /// `{ .. }` or `%{ .. %}`
    Code,
    /// `%?{ .. }`
    Predicate,
    /// `<type>`, or `-> Type` after the name of a rule.
    Type,
    /// `[name]`
    Reference,
    Colon,
    Bar,
    Semicolon,
}

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Range<usize>,
}

/// It stops at the first mistake, since what follows one may be code.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, YaccError> {
    let mut scanner = Scanner { cursor: Cursor { rest: text } };
    let (mut tokens, mut sections) = (Vec::new(), 0);
    while let Some(first) = scanner.cursor.rest.chars().next() {
        let start = text.len() - scanner.cursor.rest.len();
        let scanned = scanner.token(first);
        let span = start..text.len() - scanner.cursor.rest.len();
        let Some(kind) = scanned.map_err(|problem| problem.at(span.clone()))? else { continue };
        sections += usize::from(kind == Kind::Sections);
        if sections == 2 {
            break;
        }
        tokens.push(Token { kind, text: &text[span.clone()], span });
    }
    Ok(tokens)
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.' | '-')
}

struct Scanner<'t> {
    cursor: Cursor<'t>,
}

impl Scanner<'_> {
    fn pass(&mut self, closer: &'static str) -> Result<(), YaccProblem> {
        self.cursor.take_through(closer).map(drop).ok_or(YaccProblem::Unclosed(closer))
    }

    /// Nothing for blanks and comments, and for the `,` and `=` that old files have.
    fn token(&mut self, first: char) -> Result<Option<Kind>, YaccProblem> {
        if self.cursor.eat("/*") {
            return self.pass("*/").map(|()| None);
        } else if self.cursor.eat("//") || self.cursor.eat("#line") {
            self.cursor.take_line();
            return Ok(None);
        } else if self.cursor.eat("::=") {
            return Err(YaccProblem::Lemon);
        } else if self.cursor.eat("_(\"") {
            let text = self.quoted('"')?;
            return self.cursor.eat(")").then_some(Some(text)).ok_or(YaccProblem::Unclosed(")"));
        } else if self.cursor.eat("->") {
            return self.result_type().map(Some);
        }
        self.cursor.next();
        Ok(Some(match first {
            ',' | '=' | '\u{FEFF}' => return Ok(None),
            _ if first.is_whitespace() => return Ok(None),
            'a'..='z' | 'A'..='Z' | '_' | '.' => {
                self.cursor.take_while(is_in_name);
                Kind::Name
            }
            '0'..='9' => {
                self.cursor.take_while(|it| it.is_ascii_alphanumeric());
                Kind::Number
            }
            '\'' | '"' => self.quoted(first)?,
            '%' => self.after_percent()?,
            '{' => self.code("}").map(|()| Kind::Code)?,
            '<' => self.tag()?,
            '[' => {
                self.cursor.take_while(|it| is_in_name(it) || it == ' ');
                self.cursor
                    .eat("]")
                    .then_some(Kind::Reference)
                    .ok_or(YaccProblem::Expected("a name and `]`, as in `expr[left]`"))?
            }
            ':' => Kind::Colon,
            '|' => Kind::Bar,
            ';' => Kind::Semicolon,
            _ => return Err(YaccProblem::Stray(first)),
        }))
    }

    fn after_percent(&mut self) -> Result<Kind, YaccProblem> {
        if self.cursor.eat("%") {
            Ok(Kind::Sections)
        } else if self.cursor.eat("{") {
            self.code("%}").map(|()| Kind::Code)
        } else if self.cursor.eat("?") {
            self.cursor.take_while(char::is_whitespace);
            match self.cursor.eat("{") {
                true => self.code("}").map(|()| Kind::Predicate),
                false => Err(YaccProblem::Expected("code in braces after `%?`")),
            }
        } else if ["<", ">", "="].iter().any(|old_form| self.cursor.eat(old_form))
            || !self.cursor.take_while(is_in_name).is_empty()
        {
            Ok(Kind::Directive)
        } else {
            Err(YaccProblem::Stray('%'))
        }
    }

    /// What follows `<`. The brackets of C++ types nest.
    fn tag(&mut self) -> Result<Kind, YaccProblem> {
        let mut depth = 1_usize;
        while depth > 0 {
            while self.cursor.eat("->") {}
            match self.cursor.next().ok_or(YaccProblem::Unclosed(">"))? {
                '<' => depth += 1,
                '>' => depth -= 1,
                _ => {}
            }
        }
        Ok(Kind::Type)
    }

    /// What follows `->`, up to the rule's colon.
    fn result_type(&mut self) -> Result<Kind, YaccProblem> {
        loop {
            self.cursor.take_while(|it| it != ':');
            if !self.cursor.eat("::") {
                return Ok(Kind::Type);
            }
        }
    }

    /// Passes over code in C or a language like it, and over its `closer`.
    fn code(&mut self, closer: &'static str) -> Result<(), YaccProblem> {
        let mut depth = 0_usize;
        while depth > 0 || !self.cursor.eat(closer) {
            match self.cursor.next().ok_or(YaccProblem::Unclosed(closer))? {
                // A prologue may open braces under `#if` that it closes only once.
                '{' if closer == "}" => depth += 1,
                '}' if closer == "}" => depth -= 1,
                '/' if self.cursor.eat("*") => self.pass("*/")?,
                '/' if self.cursor.eat("/") => _ = self.cursor.take_line(),
                quote @ ('"' | '`') => self.string_in_code(quote),
                '\'' => self.character_in_code(),
                _ => {}
            }
        }
        Ok(())
    }

    /// A quote that is left open, as in the text of an `#error`, ends with its line.
    fn string_in_code(&mut self, quote: char) {
        while let Some(letter) = self.cursor.next().filter(|&it| it != quote && it != '\n') {
            if letter == '\\' && quote == '"' {
                self.cursor.next();
            }
        }
    }

    /// A quote may also begin a lifetime or separate digits, and then closes nothing.
    fn character_in_code(&mut self) {
        let mut ahead = self.cursor;
        if ahead.next() == Some('\\') {
            ahead.next();
            ahead.take_while(|it| it.is_ascii_alphanumeric());
        }
        if ahead.eat("'") {
            self.cursor = ahead;
        }
    }

    /// What follows an opening quote.
    fn quoted(&mut self, quote: char) -> Result<Kind, YaccProblem> {
        let unclosed = YaccProblem::Unclosed(if quote == '"' { "\"" } else { "'" });
        let mut text = String::new();
        loop {
            match self.cursor.next() {
                None | Some('\n') => return Err(unclosed),
                Some('\\') => text.push(self.escape().ok_or(YaccProblem::BadEscape)?),
                Some(char::REPLACEMENT_CHARACTER) => {
                    return Err(YaccProblem::Expected("a token's text in UTF-8"));
                }
                Some(letter) if letter != quote => text.push(letter),
                Some(_) => break,
            }
        }
        let mut letters = text.chars();
        match (letters.next(), letters.next()) {
            (None, _) => Err(YaccProblem::EmptyLiteral),
            (Some(only), None) if quote == '\'' => Ok(Kind::Character(only)),
            _ => Ok(Kind::Text(text)),
        }
    }

    fn escape(&mut self) -> Option<char> {
        if self.cursor.rest.starts_with(|it: char| it.is_digit(8)) {
            return self.cursor.code_point(8, 3);
        }
        match self.cursor.next()? {
            'x' | 'U' => self.cursor.code_point(16, 8),
            'u' => self.cursor.code_point(16, 4),
            letter @ ('\\' | '\'' | '"' | '?') => Some(letter),
            letter => "\x07\x08\t\n\x0B\x0C\r".chars().nth("abtnvfr".find(letter)?),
        }
    }
}
