//! Lua's tokens. A long bracket must be closed by one of its own level, which no regex can say, so
//! long strings and comments are finished by callbacks.

use fa::{Lexer, Skip};
use std::borrow::Cow;
use std::fmt;

use crate::literal;
use crate::tree::Number;

/// One token of Lua 5.4.
#[derive(Lexer, Debug, PartialEq)]
#[lexer(error = TokenError)]
#[lexer(skip r"[ \t\r\n\x0B\x0C]+")]
#[lexer(skip r"\A(\u{FEFF}|\u{FEFF}?#[^\n]*)")]
#[lexer(skip("--", comment))]
#[allow(missing_docs, reason = "each variant's attribute shows what it is")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'s str),

    // As in Lua itself, a numeral takes in all that touches it, so that `3x` is one bad token.
    #[regex(r"0[xX]([0-9A-Za-z_.]|[pP][+-])*", number)]
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eE][+-])*", number, except = "0[xX].*")]
    Number(Number),

    #[regex(r#""([^"\\\r\n]|\\(?s:.)|\\(\r\n|\n\r)|\\z[ \t\r\n\x0B\x0C]*)*""#, short_string)]
    #[regex(r#"'([^'\\\r\n]|\\(?s:.)|\\(\r\n|\n\r)|\\z[ \t\r\n\x0B\x0C]*)*'"#, short_string)]
    #[regex(r#""([^"\\\r\n]|\\.)*|'([^'\\\r\n]|\\.)*"#, |_| Err(TokenError::UnfinishedString))]
    #[regex(r"\[=*\[", long_string)]
    String(Cow<'s, [u8]>),

    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("//")] DoubleSlash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("==")] Equal,
    #[token("~=")] NotEqual,
    #[token("<=")] LessOrEqual,
    #[token(">=")] GreaterOrEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("::")] DoubleColon,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("..")] Concat,
    #[token("...")] Ellipsis,
}

/// Why some text is not a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TokenError {
    /// No token begins with this character.
    #[default]
    Stray,
    /// Such as `3x` or `1..2`.
    MalformedNumber,
    /// Such as `\q` or `\256`.
    InvalidEscape,
    /// The line ends before the closing quote.
    UnfinishedString,
    /// The text ends before the closing long bracket.
    UnfinishedLongBracket,
}

impl fmt::Display for TokenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stray => "this character cannot stand here",
            Self::MalformedNumber => "malformed number",
            Self::InvalidEscape => "this string holds an invalid escape",
            Self::UnfinishedString => "this string has no closing quote",
            Self::UnfinishedLongBracket => "this long bracket is never closed",
        })
    }
}

type Lua<'s> = Lexer<'s, Token<'s>>;

fn number(lexer: &mut Lua<'_>) -> Result<Number, TokenError> {
    literal::number(lexer.slice()).ok_or(TokenError::MalformedNumber)
}

fn short_string<'s>(lexer: &mut Lua<'s>) -> Result<Cow<'s, [u8]>, TokenError> {
    let quoted = lexer.slice().as_bytes();
    literal::short_string(&quoted[1..quoted.len() - 1]).ok_or(TokenError::InvalidEscape)
}

fn long_string<'s>(lexer: &mut Lua<'s>) -> Result<Cow<'s, [u8]>, TokenError> {
    let level = lexer.slice().len() - "[[".len();
    close_long_bracket(lexer, level).map(|text| literal::long_string(text.as_bytes()))
}

fn comment(lexer: &mut Lua<'_>) -> Result<Skip, TokenError> {
    let rest = lexer.remainder();
    if let Some(level) = opening_level(rest) {
        lexer.bump(level + "[[".len());
        close_long_bracket(lexer, level)?;
    } else {
        lexer.bump(line_length(rest));
    }
    Ok(Skip)
}

/// The length of the comment, or of the `#` line, that skipped text begins with.
pub(crate) fn comment_length(text: &str) -> usize {
    let closing = text.strip_prefix("--").and_then(opening_level).map(closing_bracket);
    let end = closing.and_then(|closing| Some(text.find(&closing)? + closing.len()));
    end.unwrap_or_else(|| line_length(text))
}

fn line_length(text: &str) -> usize {
    text.find(['\r', '\n']).unwrap_or(text.len())
}

/// How many equal signs there are in the long bracket that a text begins with.
fn opening_level(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let after = inside.trim_start_matches('=');
    after.starts_with('[').then_some(inside.len() - after.len())
}

fn closing_bracket(level: usize) -> String {
    format!("]{}]", "=".repeat(level))
}

/// Takes the text up to the closing bracket with `level` equal signs, or else all that is left.
fn close_long_bracket<'s>(lexer: &mut Lua<'s>, level: usize) -> Result<&'s str, TokenError> {
    let (rest, closing) = (lexer.remainder(), closing_bracket(level));
    let end = rest.find(&closing);
    lexer.bump(end.map_or(rest.len(), |end| end + closing.len()));
    end.map(|end| &rest[..end]).ok_or(TokenError::UnfinishedLongBracket)
}
