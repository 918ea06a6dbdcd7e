//! Files for yacc and Bison: their rules, tokens and precedence. Code is passed over.
//!
//! `tokens` cuts the text, `syntax` gathers its declarations and productions, and `symbols` looks
//! up their names. `order` then groups the productions by rule without changing who wins a conflict.

mod order;
mod problem;
mod symbols;
mod syntax;
mod tokens;

pub use order::{Arrangement, arrange};
pub use problem::{Remark, YaccError, YaccProblem};

use crate::collections::Sort;
use crate::grammar::{Grammar, TerminalId};
use std::ops::Range;

/// The most bytes of a file. PostgreSQL's grammar has half a megabyte.
pub const LARGEST_FILE: usize = 8_000_000;

/// What a file says of its language.
#[derive(Clone, Debug, Default)]
pub struct Yacc {
    /// The productions in yacc's order, each with the precedence that yacc gives it. An action
    /// amid a rule is a helper nonterminal that derives the empty string.
    pub grammar: Grammar,
    /// By [`TerminalId`].
    pub tokens: Vec<Token>,
    /// By production.
    pub productions: Vec<Production>,
    /// Whether it asks for a GLR parser, in which nothing is settled by default.
    pub is_glr: bool,
    /// What has no meaning here, or another one.
    pub remarks: Vec<(Remark, Option<Range<usize>>)>,
}

/// The ways in which a file writes one token.
#[derive(Clone, Debug, Default)]
pub struct Token {
    /// As in `%token NUMBER`.
    pub name: Option<String>,
    /// As in `'+'`.
    pub character: Option<char>,
    /// As in `"<="`.
    pub alias: Option<String>,
    /// Whether `%token` lists it. A name that only has a precedence need not be a token.
    pub is_declared: bool,
    /// Where it is first written.
    pub span: Range<usize>,
}

impl Token {
    /// Whether it is `error`, which stands for the text that recovery passes over.
    pub fn is_error(&self) -> bool {
        self.name.as_deref() == Some("error")
    }
}

/// How a production is written.
#[derive(Clone, Debug)]
pub struct Production {
    /// Where it is.
    pub span: Range<usize>,
    /// The argument of its `%prec`.
    pub ranked_as: Option<TerminalId>,
}

/// Reads a file, with `start` or else the file's own choice as the start rule.
///
/// # Errors
///
/// Every mistake, in the order of the text.
pub fn read(text: &str, start: Option<&str>) -> Result<Yacc, Vec<YaccError>> {
    if text.len() > LARGEST_FILE {
        return Err(vec![YaccError { span: None, problem: YaccProblem::TooLarge }]);
    }
    let tokens = tokens::tokens(text).map_err(|error| vec![error])?;
    let mut errors = Vec::new();
    let file = syntax::parse(&tokens, &mut errors);
    if errors.is_empty() {
        let yacc = symbols::resolve(file, start, &mut errors);
        if errors.is_empty() {
            return Ok(yacc);
        }
    }
    errors.order_by_key(|error| error.span.as_ref().map(|span| span.start));
    Err(errors)
}

/// Whether a text has the line that stands between a file's declarations and its rules.
pub fn has_sections(text: &str) -> bool {
    text.lines().any(|line| line.split_whitespace().next() == Some("%%"))
}
