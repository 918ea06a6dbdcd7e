//! Errors and warnings, as data. Each stage has its own enum of problems; `Display` words them.

use proc_macro2::Span;
use std::any::Any;
use std::fmt::{self, Debug, Display};

pub use fa_automata::spelling::nearest;

/// What [`nearest`] suggests among `known`.
pub fn suggestion(word: &str, known: &[String]) -> Option<String> {
    Some(nearest(word, known.iter().map(String::as_str))?.to_owned())
}

/// What is wrong.
pub trait Problem: Display + Any {}

impl<T: Display + 'static> Problem for T {}

impl Debug for dyn Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// Whether a problem stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A problem and its place.
#[derive(Debug)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub problem: Box<dyn Problem>,
    /// A second place, and its part in the problem.
    pub related: Option<(Span, &'static str)>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, problem: impl Problem) -> Self {
        Self { severity: Severity::Error, span, problem: Box::new(problem), related: None }
    }

    /// A warning at `span`.
    pub fn warning(span: Span, problem: impl Problem) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, problem) }
    }

    /// Adds a second place.
    pub fn with_related(self, span: Span, note: &'static str) -> Self {
        Self { related: Some((span, note)), ..self }
    }
}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Self::error(error.span(), error.to_string())
    }
}

/// Everything found wrong in one pass.
#[derive(Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Adds one.
    pub fn push(&mut self, diagnostic: impl Into<Diagnostic>) {
        self.0.push(diagnostic.into());
    }

    /// Adds an error.
    pub fn error(&mut self, span: Span, problem: impl Problem) {
        self.push(Diagnostic::error(span, problem));
    }

    /// The value of `result`; its error is added instead.
    pub fn take<T>(&mut self, result: Result<T, impl Into<Diagnostic>>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(error) => self.push(error),
        }
        None
    }

    /// How many are errors.
    pub fn error_count(&self) -> usize {
        let mut count = 0;
        for diagnostic in &self.0 {
            count += usize::from(diagnostic.severity == Severity::Error);
        }
        count
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    /// All of them, in the order found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
