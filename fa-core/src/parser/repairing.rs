//! `tree_recovering`: reads the input for the search, and words what the search found.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use super::error::{LineAndColumn, ParseError, Quoted, Terminal};
use super::input::Input;
use super::language::Language;
use super::openers::missing_leaves;
use super::repair::{Opener, Repair};
use super::report::Report;
use crate::grammar::{Deriver, Failure, Lexeme, Node, Text, Tree};
use crate::repair::{Choice, Fault, LEXER_ERROR, Place, Repaired, Tokens, repair};
use crate::wording::List;

/// Where more tokens than this would do for an insertion, a message leaves out the literals, and
/// if need be all but the chosen one.
const MOST_RIVALS: usize = 6;

/// A lexer's error, and what it says of itself.
type LexerError<E> = (Option<String>, E);

/// A tree and its errors.
pub type Recovered<'s, E = ()> = (Tree<'s>, Vec<ParseError<E>>);

/// Nothing has this trait. It gives rustc the words for a call that cannot be made.
#[diagnostic::on_unimplemented(
    message = "`tree_recovering` needs a grammar over tokens",
    label = "this grammar reads characters",
    note = "`#[lexer(..)]` makes its literals and regexes tokens"
)]
pub trait GrammarOverTokens {}

/// Nothing has this trait. It gives rustc the words for a call that cannot be made.
#[diagnostic::on_unimplemented(
    message = "`tree_recovering` needs an LR(1) grammar",
    label = "this grammar has conflicts",
    note = "with `#[engine(lr)]`, fa removes those that it can and explains the rest"
)]
pub trait GrammarWithoutConflicts {}

impl Tokens for &[Lexeme] {
    #[inline]
    fn read(&mut self, Place(at): Place, _: impl FnMut(u32) -> bool) -> Option<(Lexeme, Place)> {
        Some((*self.get(at)?, Place(at + 1)))
    }
}

impl<'s> Language<'s> {
    /// A tree for any input, and its errors. `read` is called a second time if there are any, so that
    /// correct input costs just what it does in [`Language::tree`].
    pub fn tree_recovering<I: Input<'s>>(
        self,
        deriver: Deriver<'s>,
        read: impl Fn() -> I,
    ) -> Recovered<'s, I::Error> {
        match self.tree(deriver, read()) {
            Ok(tree) => (tree, Vec::new()),
            Err(_) => {
                let input = read();
                self.repaired(deriver, input.text(), read_all(input))
            }
        }
    }

    /// The same for an input that can be read only once.
    pub fn tree_recovering_from<I: Input<'s>>(
        self,
        deriver: Deriver<'s>,
        input: I,
    ) -> Recovered<'s, I::Error> {
        let text = input.text();
        let all = read_all(input);
        match deriver.tree(text, all.lexemes.iter().copied(), self.limits) {
            Ok(tree) => (tree, Vec::new()),
            Err(_) => self.repaired(deriver, text, all),
        }
    }

    fn repaired<E>(
        self,
        deriver: Deriver<'s>,
        text: Text<'s>,
        AllTokens { lexemes, lexer_errors }: AllTokens<E>,
    ) -> Recovered<'s, E> {
        let repaired = repair(deriver, &lexemes[..], text.as_bytes());
        let mut lexer_errors = lexer_errors.into_iter();
        self.mended(deriver, text, repaired, |found| {
            lexer_errors.find(|(start, _)| *start == found.start).map(|(_, error)| error)
        })
    }

    /// The tree and the errors of a repaired text. `lexer_error` is asked in order of place.
    pub(super) fn mended<E>(
        self,
        deriver: Deriver<'s>,
        text: Text<'s>,
        Repaired { sentence, faults, is_complete }: Repaired,
        mut lexer_error: impl FnMut(Lexeme) -> Option<LexerError<E>>,
    ) -> Recovered<'s, E> {
        let (report, mut errors) = (self.report(text), Vec::new());
        let tree = match deriver.tree(text, sentence.iter().copied(), self.limits) {
            Ok(mut tree) if is_complete => {
                tree.mend(&faults);
                tree
            }
            Err(Failure::Exhausted(exhausted)) => {
                errors.push(report.exhausted(exhausted));
                Tree::of_error(deriver.source(text))
            }
            _ => Tree::of_error(deriver.source(text)),
        };
        let mut missing = missing_leaves(tree.root(), self.vocabulary).into_iter();
        for fault in faults {
            let leaves: Vec<_> = missing.by_ref().take(fault.inserted.len()).collect();
            let next = sentence.get(fault.at + fault.inserted.len());
            let is_earlier = (fault.deleted.first().or(next).zip(fault.found))
                .is_some_and(|(edited, found)| edited.start < found.start);
            let repair = report.repair(&fault, &leaves, is_earlier);
            let span = fault.found.map_or(text.len()..text.len(), |found| found.start..found.end);
            let lexer =
                fault.found.filter(|it| it.terminal == LEXER_ERROR).and_then(&mut lexer_error);
            let mut error = report.syntax(span, lexer, fault.expected);
            error.0.repair = Some(repair);
            errors.push(error);
        }
        report.locate(&mut errors);
        (tree, errors)
    }
}

/// The caller's tokens, with each span cut to whole characters of the text after the token before.
#[inline]
pub fn within<T>(
    text: Text<'_>,
    tokens: impl IntoIterator<Item = (T, Range<usize>)>,
) -> impl Iterator<Item = (T, Range<usize>)> {
    let boundary = move |offset| text.boundary(offset);
    let mut end = 0;
    tokens.into_iter().map(move |(token, span)| {
        let start = boundary(span.start.max(end));
        end = boundary(span.end.max(start));
        (token, start..end)
    })
}

/// An input, read to its end. Errors of the lexer that touch count as one.
struct AllTokens<E> {
    lexemes: Vec<Lexeme>,
    /// Each with its offset.
    lexer_errors: Vec<(usize, LexerError<E>)>,
}

fn read_all<'s, I: Input<'s>>(mut input: I) -> AllTokens<I::Error> {
    let (mut lexemes, mut errors) = (Vec::<Lexeme>::new(), Vec::new());
    while let Some((token, span)) = input.next() {
        let terminal = match (token, lexemes.last_mut()) {
            (Ok(token), _) => input.terminal(&token),
            (Err(_), Some(last)) if last.terminal == LEXER_ERROR && last.end == span.start => {
                last.end = span.end;
                continue;
            }
            (Err(error), _) => {
                errors.push((span.start, (input.words(&error), error)));
                LEXER_ERROR
            }
        };
        if terminal == Lexeme::INVALID && input.is_end_marker(&span) {
            break;
        }
        lexemes.push(Lexeme { terminal, start: span.start, end: span.end });
    }
    AllTokens { lexemes, lexer_errors: errors }
}

impl Report<'_> {
    /// `leaves` are the fault's missing leaves, each with the token that it closes.
    #[inline]
    fn repair(
        self,
        fault: &Fault,
        leaves: &[(Node<'_, '_>, Option<Node<'_, '_>>)],
        is_earlier: bool,
    ) -> Repair {
        let deleted: Vec<_> = fault.deleted.iter().map(|lexeme| lexeme.start..lexeme.end).collect();
        let all_deleted =
            deleted.first().zip(deleted.last()).map(|(first, last)| first.start..last.end);
        let opener = leaves.iter().find_map(|leaf| leaf.1).map(|opener| Opener {
            span: opener.span(),
            text: self.slice(opener.span()),
            place: LineAndColumn::FIRST,
        });
        Repair {
            words: self.repair_words(fault, all_deleted.clone()),
            span: all_deleted.or(leaves.first().map(|leaf| leaf.0.span())).unwrap_or_default(),
            inserted: fault.inserted.iter().filter_map(|&it| self.vocabulary.token(it)).collect(),
            earlier: is_earlier.then_some(LineAndColumn::FIRST),
            deleted,
            opener,
        }
    }

    #[inline]
    fn repair_words(self, fault: &Fault, deleted: Option<Range<usize>>) -> String {
        let named = fault.inserted.iter().zip(&fault.choices);
        let named: Vec<_> =
            named.map(|(&chosen, choice)| self.insertion_words(chosen, choice)).collect();
        let deleted = deleted.map(|span| Quoted(&self.slice(span)).to_string());
        if named.is_empty() {
            return format!("unexpected {}", deleted.as_deref().unwrap_or("end of the input"));
        }
        let mut words = format!("expected {}", named.join(", then "));
        // Writing to a string cannot fail.
        _ = match fault.inserted.len() - named.len() {
            0 => Ok(()),
            1 => write!(words, ", then one more token"),
            more => write!(words, ", then {more} more tokens"),
        };
        words + &deleted.map(|text| format!(", found {text}")).unwrap_or_default()
    }

    #[inline]
    fn insertion_words(self, chosen: u32, Choice { expected, alike }: &Choice) -> String {
        if let Some(words) = self.summaries.whole_rule(expected, alike) {
            return words.into();
        }
        let mut rivals = self.vocabulary.describe(alike, Vec::new(), false);
        if rivals.len() > MOST_RIVALS {
            rivals.retain(|rival| matches!(rival, Terminal::Named(_)));
        }
        match self.vocabulary.token(chosen) {
            Some(chosen) if !(1..=MOST_RIVALS).contains(&rivals.len()) => {
                format!("{chosen} or one of {} other tokens", alike.len() - 1)
            }
            _ => List(rivals.iter()).to_string(),
        }
    }
}
