//! Files of rules, for `abnf("file", "rule")` and `ebnf("file", "rule")` in both macros.

use super::recognizer::FileRule;
use crate::budget::Budget;
use crate::context_free::ebnf::Ebnf;
use crate::context_free::rule_file::{Mistake, Notation, Problem, Reading, Remark, read};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::text::{self, ReadError};
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The most mistakes of one file that are shown.
const MOST_ERRORS: usize = 20;
/// The most characters of a line that are shown on each side of a mistake's start.
const EXCERPT: usize = 80;

/// Reads the file at `path`, which is relative to `root`, and adds it to `files` if it exists.
/// Mistakes in the file are reported at `path`, each with its own line.
pub fn load(
    FileRule { notation, path, rule }: &FileRule,
    root: &Path,
    files: &mut Vec<PathBuf>,
    budget: &mut Budget,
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
    let notation = if notation == "abnf" { Notation::Abnf } else { Notation::Ebnf.for_file(&file) };
    files.push(std::path::absolute(&file).unwrap_or(file));
    let errors = match read(&text, notation, Some(&rule.value()), budget) {
        Ok(Reading { ebnf, remarks }) => {
            for (remark, span) in remarks {
                if !remark.is_warning() {
                    continue;
                }
                let problem = FileProblem::Remark(name.clone(), remark, Excerpt::new(&text, span));
                diagnostics.push(Diagnostic::warning(path.span(), problem));
            }
            return Some(ebnf);
        }
        Err(errors) => errors,
    };
    let hidden = errors.len().saturating_sub(MOST_ERRORS);
    for Mistake { span, problem } in errors.into_iter().take(MOST_ERRORS) {
        let place = if span.is_some() { path.span() } else { rule.span() };
        let excerpt = span.map(|span| Excerpt::new(&text, span));
        diagnostics.error(place, FileProblem::Mistake(name.clone(), problem, excerpt));
    }
    if hidden > 0 {
        diagnostics.error(path.span(), FileProblem::More(name, hidden));
    }
    None
}

enum FileProblem {
    Unreadable(String, ReadError),
    Mistake(String, Problem, Option<Excerpt>),
    Remark(String, Remark, Excerpt),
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
        let mut shown = String::new();
        for (at, letter) in whole.chars().enumerate() {
            if at == cut + 2 * EXCERPT {
                break;
            } else if at >= cut {
                shown.push(if letter.is_control() { ' ' } else { letter });
            }
        }
        let marked =
            text[span].split('\n').next().unwrap_or_default().chars().count().clamp(1, EXCERPT);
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
            Self::Remark(file, remark, Excerpt { line, column, .. }) => {
                write!(f, "{file}:{line}:{column}: {remark}")
            }
            Self::More(file, count) => write!(f, "{file} has {count} more mistakes"),
        }
    }
}
