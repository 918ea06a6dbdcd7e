//! `matches`, `check`, `tree` and `forest`: the engines, with errors for end users.

use super::error::ParseError;
use super::input::{Input, Lexemes};
use super::report::{Report, Vocabulary};
use super::summary::Summaries;
use crate::grammar::{Deriver, Failure, Forest, Limits, Recognizer, Text, Tree};

/// What all entry rules of one grammar share.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    /// What the terminals are.
    pub vocabulary: Vocabulary<'a>,
    /// The rules that messages name.
    pub summaries: Summaries<'a>,
    /// What `glr` and `cyk` may spend.
    pub limits: Limits,
}

#[allow(clippy::missing_errors_doc, reason = "the generated functions document them")]
impl<'s> Language<'s> {
    /// Whether the input is a sentence.
    #[inline]
    #[track_caller]
    pub fn matches(self, recognizer: Recognizer<'_>, input: impl Input<'s>) -> bool {
        if let Vocabulary::Characters(alphabet) = self.vocabulary {
            return recognizer.matches_text(alphabet, input.text().as_str(), self.limits);
        }
        let lexemes = Lexemes { input, keep: drop, error: None };
        recognizer.matches(lexemes, self.limits)
    }

    /// The same, with the reason if it is not.
    #[inline]
    pub fn check<I: Input<'s>>(
        self,
        recognizer: Recognizer<'_>,
        input: I,
    ) -> Result<(), ParseError<I::Error>> {
        let text = input.text();
        self.run(input, drop, |lexemes| match self.vocabulary {
            Vocabulary::Characters(alphabet) => {
                recognizer.check_text(alphabet, text.as_str(), self.limits)
            }
            Vocabulary::Tokens(_) => recognizer.check(lexemes, self.limits),
        })
    }

    /// The input's default tree.
    #[inline]
    pub fn tree<I: Input<'s>>(
        self,
        deriver: Deriver<'s>,
        input: I,
    ) -> Result<Tree<'s>, ParseError<I::Error>> {
        let text = input.text();
        self.run(input, drop, |lexemes| match self.vocabulary {
            Vocabulary::Characters(alphabet) => {
                deriver.tree_of_text(alphabet, text.as_str(), self.limits)
            }
            Vocabulary::Tokens(_) => deriver.tree(text, lexemes, self.limits),
        })
    }

    /// All of the input's trees.
    pub fn forest<I: Input<'s>>(
        self,
        deriver: Deriver<'s>,
        input: I,
    ) -> Result<Forest<'s>, ParseError<I::Error>> {
        let text = input.text();
        self.run(input, drop, |lexemes| deriver.forest(text, lexemes, self.limits))
    }

    /// Gives an engine the input, and words its failure.
    #[inline]
    pub(super) fn run<I: Input<'s>, K: FnMut(I::Token), T, A>(
        self,
        input: I,
        keep: K,
        engine: impl FnOnce(&mut Lexemes<'s, I, K>) -> Result<T, Failure>,
    ) -> Result<T, ParseError<I::Error, A>> {
        let mut lexemes = Lexemes { input, keep, error: None };
        engine(&mut lexemes).map_err(|failure| {
            let Lexemes { input, error, .. } = lexemes;
            let report = self.report(input.text());
            report.located(match failure {
                Failure::Exhausted(exhausted) => report.exhausted(exhausted),
                Failure::Stuck { found, expected, or_end } => {
                    let end = report.text.len();
                    let span = found.map_or(end..end, |found| found.start..found.end);
                    let error = error.filter(|(_, place)| *place == span.start);
                    let lexer = error.map(|(error, _)| (input.words(&error), error));
                    report.syntax(span, lexer, (expected, or_end))
                }
            })
        })
    }

    pub(super) fn report(self, text: Text<'s>) -> Report<'s> {
        Report { text, vocabulary: self.vocabulary, summaries: self.summaries }
    }
}
