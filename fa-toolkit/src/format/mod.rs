//! The `.fa` and `.bnf` text formats, which docs/formats.md describes.

mod bnf;
mod fa;
mod scan;

use std::ops::Range;
use std::str::FromStr;

pub use fa::{AnyMachine, Machine};

use super::error::{Error, Result};
use super::label::parse_class;
use super::{CharSet, SyntaxError};
use crate::collections::{CollectVec, Sort};

/// A file with more mistakes than this is most likely of some other format.
const MOST_MISTAKES: usize = 20;

/// A mistake whose line and column are not yet worked out.
#[derive(Clone, Debug)]
struct Mistake {
    span: Range<usize>,
    message: String,
}

type Parsed<T> = std::result::Result<T, Mistake>;

fn mistake<T>(span: Range<usize>, message: impl Into<String>) -> Parsed<T> {
    Err(Mistake { span, message: message.into() })
}

/// The mistakes of one text, gathered so that all are reported in one pass.
#[derive(Default)]
struct Mistakes {
    errors: Vec<Mistake>,
    /// What is well-formed, and may well have been meant otherwise.
    warnings: Vec<Mistake>,
}

impl Mistakes {
    fn note<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|mistake| self.errors.push(mistake)).ok()
    }

    fn add(&mut self, span: Range<usize>, message: impl Into<String>) {
        self.note(mistake::<()>(span, message));
    }

    fn warn(&mut self, span: Range<usize>, message: impl Into<String>) {
        if !self.has_enough_warnings() {
            self.warnings.push(Mistake { span, message: message.into() });
        }
    }

    fn are_enough(&self) -> bool {
        self.errors.len() >= MOST_MISTAKES
    }

    fn has_enough_warnings(&self) -> bool {
        self.warnings.len() >= MOST_MISTAKES
    }

    /// Fails if there are any errors.
    fn check(&mut self, text: &str) -> Result<()> {
        let errors = located(std::mem::take(&mut self.errors), text);
        if errors.is_empty() { Ok(()) } else { Err(Error::Syntax(errors)) }
    }

    /// Fails if there are any errors, and else gives the warnings.
    fn finish(mut self, text: &str) -> Result<Vec<SyntaxError>> {
        self.check(text)?;
        Ok(located(self.warnings, text))
    }
}

fn located(mut mistakes: Vec<Mistake>, text: &str) -> Vec<SyntaxError> {
    mistakes.order_by_key(|mistake| mistake.span.start);
    mistakes.dedup_by_key(|mistake| mistake.span.start);
    let located = |Mistake { span, message }| SyntaxError::new(text, span, message);
    mistakes.into_iter().take(MOST_MISTAKES).map_vec(located)
}

/// The text of a file: UTF-8 with or without a byte-order mark, or UTF-16 with one. Every kind of
/// line break becomes `\n`.
///
/// # Errors
///
/// [`Error::Syntax`], with a line, a column and an empty span, if the bytes are neither.
pub fn decode(bytes: &[u8]) -> Result<String> {
    crate::text::decode(bytes)
        .map_err(|error| SyntaxError::at(error.line, error.column, error.to_string()).into())
}

impl FromStr for CharSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fail = |message: String| SyntaxError::new(text, 0..text.len(), message).into();
        let trimmed = text.trim();
        if trimmed.len() > 2
            && trimmed.starts_with('[')
            && trimmed.ends_with(']')
            && trimmed != "[ ]"
            || trimmed.len() > 1 && trimmed.starts_with('\\')
        {
            return parse_class(trimmed).map_err(fail);
        }
        if let Ok(letter) = text.parse::<char>() {
            return Ok(letter.into());
        }
        if scan::has_range(trimmed) {
            let trimmed = scan::shown(trimmed);
            return Err(fail(format!(
                "for a range write `[{trimmed}]`; for the letter `-`, put blanks around it"
            )));
        }
        let braced = trimmed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let letters =
            braced.filter(|inside| inside.contains(char::is_alphanumeric)).unwrap_or(trimmed);
        Ok(letters.chars().filter(|&letter| letter != ',' && !letter.is_whitespace()).collect())
    }
}
