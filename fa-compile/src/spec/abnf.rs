//! ABNF files, for `abnf("file", "rule")` in `grammar!` and `recognizer!`.

pub use fa_grammar::abnf::*;

use crate::budget::{Budget, OverBudget};
use crate::context_free::characters::{LoweringProblem, lower_characters};
use crate::context_free::ebnf::Ebnf;
use crate::context_free::network::to_dfa;
use crate::context_free::recursion::self_embedding;
use crate::diagnostic::Diagnostics;
use crate::regular::{Dfa, Unit};
use crate::text::{self, ReadError};
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use syn::LitStr;

/// The most mistakes of one file that are shown.
const MOST_ERRORS: usize = 20;
/// The most characters of a line that are shown on each side of a mistake's start.
const EXCERPT: usize = 80;

/// Reads the file at `path`, which is relative to `root`, and adds it to `files` if it exists.
/// Mistakes in the file are reported at `path`, each with its own line.
pub fn load(
    path: &LitStr,
    rule: &LitStr,
    root: &Path,
    files: &mut Vec<PathBuf>,
    diagnostics: &mut Diagnostics,
) -> Option<Ebnf> {
    let (name, file) = (path.value(), root.join(path.value()));
    let text = match text::read(&file) {
        Ok(text) => text,
        Err(error) => {
            diagnostics.error(path.span(), FileProblem::Unreadable(name, error));
            return None;
        }
    };
    files.push(std::path::absolute(&file).unwrap_or(file));
    let errors = match read(&text, Some(&rule.value())) {
        Ok(ebnf) => return Some(ebnf),
        Err(errors) => errors,
    };
    let hidden = errors.len().saturating_sub(MOST_ERRORS);
    for AbnfError { span, problem } in errors.into_iter().take(MOST_ERRORS) {
        let place = if span.is_some() { path.span() } else { rule.span() };
        let excerpt = span.map(|span| Excerpt::new(&text, span));
        diagnostics.error(place, FileProblem::Mistake(name.clone(), problem, excerpt));
    }
    if hidden > 0 {
        diagnostics.error(path.span(), FileProblem::More(name, hidden));
    }
    None
}

#[derive(Debug)]
enum FileProblem {
    Unreadable(String, ReadError),
    Mistake(String, AbnfProblem, Option<Excerpt>),
    More(String, usize),
}

/// The line that a mistake is on.
#[derive(Debug)]
struct Excerpt {
    line: usize,
    column: usize,
    shown: String,
    marks: String,
}

impl Excerpt {
    fn new(text: &str, span: Range<usize>) -> Self {
        let (line, column) = crate::text::line_and_column(text, span.start);
        let whole = text.split('\n').nth(line - 1).unwrap_or_default();
        let cut = (column - 1).saturating_sub(EXCERPT);
        let visible = |letter: char| if letter.is_control() { ' ' } else { letter };
        let shown = whole.chars().skip(cut).take(2 * EXCERPT).map(visible).collect();
        let marked = text[span].chars().take_while(|&it| it != '\n').count().clamp(1, EXCERPT);
        Self { line, column, shown, marks: " ".repeat(column - 1 - cut) + &"^".repeat(marked) }
    }
}

impl fmt::Display for FileProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(file, error @ ReadError::Io(_)) => {
                write!(f, "cannot read `{file}`, relative to the crate's Cargo.toml: {error}")
            }
            Self::Unreadable(file, error) => write!(f, "{file}: {error}"),
            Self::Mistake(file, problem, None) => write!(f, "{file}: {problem}"),
            Self::Mistake(file, problem, Some(Excerpt { line, column, shown, marks })) => {
                write!(f, "{file}:{line}:{column}: {problem}\n| {shown}\n| {marks}")
            }
            Self::More(file, count) => write!(f, "{file} has {count} more mistakes"),
        }
    }
}

/// Why an ABNF grammar has no DFA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotRegular {
    /// This rule embeds itself.
    SelfEmbedding(String),
    /// The DFA is too large.
    OverBudget(OverBudget),
}

impl fmt::Display for NotRegular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SelfEmbedding(rule) => write!(
                f,
                "`{rule}` can occur inside itself with text on both sides, and a finite automaton \
                 cannot count such nesting; use `grammar!`"
            ),
            Self::OverBudget(over) => {
                write!(f, "this language {over}; raise it with `#[budget({})]`", over.suggestion())
            }
        }
    }
}

/// The minimal DFA of a grammar that [`read`] gave, whose values stand for symbols of `unit`.
///
/// # Errors
///
/// When it nests in a way that cannot be made regular, or past the budget.
pub fn regular(ebnf: &Ebnf, unit: Unit, budget: &mut Budget) -> Result<Dfa<bool>, NotRegular> {
    let (grammar, classes) = lower_characters(ebnf, budget).map_err(|problem| match problem {
        LoweringProblem::OverBudget(_, over) => NotRegular::OverBudget(over),
        LoweringProblem::SharedFirstCharacter(..) => unreachable!("ABNF has no precedence"),
    })?;
    let nesting = self_embedding(&grammar, &[grammar.start]);
    match (to_dfa(&grammar, &classes, unit.alphabet(), budget), nesting) {
        (Ok(Some(dfa)), _) => Ok(dfa),
        (Err(over), None) => Err(NotRegular::OverBudget(over)),
        (_, rule) => {
            let name = &grammar.nonterminal(rule.unwrap_or(grammar.start)).name;
            Err(NotRegular::SelfEmbedding(name.clone()))
        }
    }
}
