//! The words within a line of a `.fa` text: states, letters, stack symbols and the cells of a table.

use std::ops::Range;

use crate::CharSet;
use crate::format::scan::{self, Cursor, shown};
use crate::format::{Parsed, mistake};
use crate::words::is_empty_set;

#[derive(Clone)]
pub struct Token {
    /// Without quotes and escapes.
    pub text: String,
    pub form: Form,
    pub span: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Bare,
    Quoted,
    Class(CharSet),
}

impl Token {
    pub fn is_epsilon(&self) -> bool {
        match self.form {
            Form::Bare => scan::is_epsilon(&self.text),
            Form::Quoted => self.text.is_empty(),
            Form::Class(_) => false,
        }
    }

    pub fn is_empty_set(&self) -> bool {
        self.form == Form::Bare && is_empty_set(&self.text)
    }

    /// Whether it is this text, without quotes.
    pub fn is(&self, text: &str) -> bool {
        self.form == Form::Bare && self.text == text
    }

    /// Its letter, if it is one letter without quotes.
    pub fn bare_letter(&self) -> Option<char> {
        self.text.parse().ok().filter(|_| self.form == Form::Bare)
    }
}

/// Whether an arrow is still to come, outside quotes, classes and comments.
pub fn leads_to_arrow(mut line: Cursor) -> bool {
    scan::has_arrow(line.rest()) && (letters(&mut line, Until::Arrow).is_err() || line.at_arrow())
}

pub fn end(line: &mut Cursor) -> Parsed<()> {
    if line.at_end() {
        Ok(())
    } else {
        mistake(line.rest_span(), format!("unexpected `{}`", shown(line.rest().trim_end())))
    }
}

/// A string in quotes, or else a run of letters up to a blank, an arrow or one of `,{}/|`.
pub fn word(line: &mut Cursor, wanted: &str) -> Parsed<Token> {
    line.skip_blanks();
    while line.eat(",") {
        line.skip_blanks();
    }
    let start = line.at;
    if line.at_quote() {
        return Ok(Token { text: line.quoted()?, form: Form::Quoted, span: start..line.at });
    }
    if line.at_blank() || line.at_arrow() || line.rest().starts_with("//") {
        return mistake(start..start, format!("expected {wanted}"));
    }
    let is_stop = |letter| ",{}/|".contains(letter);
    if !line.bump().is_some_and(is_stop) {
        while !line.at_blank() && !line.at_arrow() && !line.peek().is_some_and(is_stop) {
            line.bump();
        }
    }
    Ok(Token { text: line.since(start).to_owned(), form: Form::Bare, span: start..line.at })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Until {
    First,
    Slash,
    Arrow,
}

/// Skips commas, and says whether a symbol comes before the next arrow or comment.
fn at_symbol(line: &mut Cursor) -> Parsed<bool> {
    let is_stack_name = |word: &str| word.chars().skip(1).all(|letter| letter.is_ascii_digit());
    loop {
        line.skip_blanks();
        // In aligned columns a `#` may stand well apart, but an arrow follows it soon.
        let is_read = line.peek() == Some('#')
            && scan::before_arrow(line.nearby())
                .is_some_and(|it| it.split_whitespace().all(is_stack_name))
            && !scan::has_arrow(line.so_far());
        if is_read {
            return Ok(true);
        } else if line.at_end_of_symbols(&is_stack_name)? || line.at_arrow() {
            return Ok(false);
        } else if !line.eat(",") {
            return Ok(true);
        }
    }
}

/// Letters, classes and strings in quotes.
pub fn letters(line: &mut Cursor, until: Until) -> Parsed<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    while at_symbol(line)? {
        if !tokens.is_empty()
            && (until == Until::First || until == Until::Slash && line.peek() == Some('/'))
        {
            break;
        }
        let start = line.at;
        let is_class = |text: &&str| {
            let inside = &text[1..text.len() - 1];
            // As in `alphabet [ ]`, or a move that reads `[` and pushes `]`.
            let is_two_letters = inside.starts_with([' ', '\t', ','])
                && inside.ends_with([' ', '\t'])
                || inside.starts_with([' ', '\t']) && scan::has_arrow(inside);
            !inside.is_empty() && !is_two_letters
        };
        let class = match line.bracketed().filter(is_class) {
            Some(text) => {
                line.at += text.len();
                line.class_since(start)?
            }
            None if line.at_escape() => line.escape()?,
            None => {
                tokens.push(word(line, "a letter")?);
                continue;
            }
        };
        tokens.push(Token {
            text: line.since(start).to_owned(),
            form: Form::Class(class),
            span: start..line.at,
        });
    }
    Ok(tokens)
}

pub fn stack_symbols(line: &mut Cursor) -> Parsed<Vec<Token>> {
    stack_words(line).map(without_epsilons)
}

/// Stack symbols, and any ε among them.
pub fn stack_words(line: &mut Cursor) -> Parsed<Vec<Token>> {
    let mut tokens = Vec::new();
    while at_symbol(line)? {
        tokens.push(word(line, "a stack symbol")?);
    }
    Ok(tokens)
}

pub fn without_epsilons(mut tokens: Vec<Token>) -> Vec<Token> {
    tokens.retain(|token| token.form == Form::Quoted || !token.is_epsilon());
    tokens
}

/// Names up to the end of the line, with or without commas and braces.
pub fn states(line: &mut Cursor) -> Parsed<Vec<Token>> {
    let mut tokens = Vec::new();
    while !line.at_end() {
        if line.peek() == Some('/') {
            return mistake(line.rest_span(), "an output goes before the arrow: `q0 a / x -> q1`");
        } else if !(line.eat(",") || line.eat("{") || line.eat("}") || line.eat("|")) {
            tokens.push(word(line, "a state, not another arrow")?);
        }
    }
    Ok(tokens)
}

pub fn some_states(line: &mut Cursor) -> Parsed<Vec<Token>> {
    let tokens = states(line)?;
    if tokens.is_empty() { mistake(line.at..line.at, "expected a state") } else { Ok(tokens) }
}

/// `-`, `∅`, `q`, `p,q` or `{p, q}`.
pub fn cell(line: &mut Cursor) -> Parsed<Vec<Token>> {
    let start = line.at;
    let mut tokens = Vec::new();
    if line.eat("{") {
        loop {
            if line.at_end() {
                return mistake(start..line.at, "this `{` is never closed");
            } else if line.eat("}") {
                break;
            } else if !line.eat(",") {
                tokens.push(word(line, "a state")?);
            }
        }
    } else {
        tokens.push(word(line, "a state; a row of a table has no arrow after its own state")?);
        while line.peek() == Some(',') {
            tokens.push(word(line, "a state")?);
        }
    }
    tokens.retain(|token| !(token.is("-") || token.is("–") || token.is_empty_set()));
    Ok(tokens)
}
