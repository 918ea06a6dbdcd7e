//! The deterministic parser that goes on after an error.
//!
//! It tries each token on a [`Probe`] first, so a bad one causes no reduction. Then it looks for
//! the fewest tokens to skip, and for those the fewest symbols to pop, such that `error` and the
//! next token can both be read. That token then is read, or else the next recovery skips it, so
//! every recovery makes progress.

use alloc::vec::Vec;
use core::ops::Range;

use super::actions::Actions;
use super::error::ParseError;
use super::input::{Input, Spanned};
use super::probe::Probe;
use super::report::Report;
use super::stack::{Halt, Stack};
use super::tables::{Column, END, State, Tables, UNKNOWN, column};
use super::{Driver, Entry};

/// After a guess at where to resume, so many tokens must be read before a syntax error counts as
/// a new one.
const SETTLING_TOKENS: usize = 3;

/// Parses an input from an entry rule, recovering at `error`.
pub struct Recover<'s, I>(pub Entry<'s>, pub I);

impl<'s, I: Input<'s>> Driver for Recover<'s, I> {
    type Token = I::Token;
    type Error = I::Error;

    fn drive<A>(
        self,
        actions: &mut impl Actions<I::Token, A>,
    ) -> (bool, Vec<ParseError<I::Error, A>>) {
        let Self(entry, input) = self;
        let mut parser = Parser {
            tables: entry.tables,
            most_depth: entry.depth,
            report: entry.language.report(input.text()),
            stack: Stack::new(entry.start, entry.depth),
            input,
            ahead: Ahead { column: UNKNOWN, token: None, span: 0..0 },
            errors: Vec::new(),
            unsettled: 0,
            is_stalled: false,
        };
        let is_accepted = parser.run(actions);
        parser.report.locate(&mut parser.errors);
        (is_accepted, parser.errors)
    }
}

/// The look-ahead. It has no token at the end, or where the lexer failed.
struct Ahead<T> {
    column: Column,
    token: Option<T>,
    span: Range<usize>,
}

/// A place on the stack where `error` can be read.
#[derive(Clone, Copy)]
struct Resumption {
    depth: usize,
    state: State,
    /// The separator that is to be supplied first, so that `error` is one more item of a list.
    separator: Option<Column>,
    /// Whether the grammar puts the look-ahead right after `error`, as in `error ";"`.
    is_certain: bool,
}

struct Parser<'s, I: Input<'s>, A> {
    tables: &'s Tables<'s>,
    most_depth: usize,
    report: Report<'s>,
    stack: Stack,
    input: I,
    ahead: Ahead<I::Token>,
    errors: Vec<ParseError<I::Error, A>>,
    /// How many more tokens must be read before a syntax error is reported.
    unsettled: usize,
    /// Whether no token has been read since the last recovery.
    is_stalled: bool,
}

impl<'s, I: Input<'s>, A> Parser<'s, I, A> {
    fn run(&mut self, actions: &mut impl Actions<I::Token, A>) -> bool {
        self.advance();
        // The span of the `error` that is to be read before the look-ahead.
        let mut error: Option<Range<usize>> = None;
        loop {
            if error.is_none() && !self.probe().admits(self.ahead.column) {
                self.report_unexpected();
                let so_far = self.ahead.span.start..self.stack.end;
                let Some(span) = self.recover(actions, so_far) else { return false };
                error = Some(span);
            }
            let (is_token, mut nothing) = (error.is_none(), None);
            let (column, token, span) = match error.take() {
                Some(span) => (self.tables.error(), &mut nothing, span),
                None => (self.ahead.column, &mut self.ahead.token, self.ahead.span.clone()),
            };
            self.stack.commit();
            match self.stack.step(self.tables, actions, column, token, &span) {
                Ok(()) if is_token => self.has_read(),
                Ok(()) => {}
                Err(Halt::Stuck) => return column == END,
                Err(Halt::TooDeep) => {
                    self.errors.push(self.report.too_deep(span, self.most_depth));
                    return false;
                }
                Err(Halt::Action { error: failure, production, has_read }) => {
                    let so_far = self.abandon(production, failure, actions.take_failed_span());
                    if has_read && is_token {
                        self.has_read();
                    }
                    let Some(span) = self.recover(actions, so_far) else { return false };
                    error = Some(span);
                }
            }
        }
    }

    #[inline]
    fn probe(&self) -> Probe<'_> {
        probe(self.tables, &self.stack)
    }

    #[inline]
    fn has_read(&mut self) {
        self.is_stalled = false;
        self.unsettled = self.unsettled.saturating_sub(1);
        self.advance();
    }

    fn advance(&mut self) {
        let (tables, stack) = (self.tables, &self.stack);
        let next = self.input.next_for(|terminal| probe(tables, stack).admits(column(terminal)));
        self.set_ahead(next);
    }

    /// Reads on during recovery, when the parser can take what it can resume at.
    fn skip(&mut self, hopeless: &mut Vec<Column>) {
        let (tables, stack) = (self.tables, &self.stack);
        let next = self
            .input
            .next_for(|terminal| resumption(tables, stack, column(terminal), hopeless).is_some());
        self.set_ahead(next);
    }

    /// A lexer's error is always reported, even among skipped tokens.
    fn set_ahead(&mut self, next: Option<Spanned<I::Token, I::Error>>) {
        let end = self.report.text.len();
        self.ahead = match next {
            Some((Ok(token), span)) => match column(self.input.terminal(&token)) {
                UNKNOWN if self.input.is_end_marker(&span) => {
                    Ahead { column: END, token: None, span }
                }
                column => Ahead { column, token: Some(token), span },
            },
            Some((Err(error), span)) => {
                let lexer = Some((self.input.words(&error), error));
                self.errors.push(self.report.syntax(span.clone(), lexer, self.probe().expected()));
                Ahead { column: UNKNOWN, token: None, span }
            }
            None => Ahead { column: END, token: None, span: end..end },
        };
    }

    #[cold]
    fn report_unexpected(&mut self) {
        let is_lexer_error = self.ahead.token.is_none() && self.ahead.column != END;
        if self.unsettled == 0 && !is_lexer_error {
            let expected = self.probe().expected();
            self.errors.push(self.report.syntax(self.ahead.span.clone(), None, expected));
        }
    }

    /// Reports a failed action, and takes its symbols off the stack. Gives their span.
    #[cold]
    fn abandon(&mut self, production: u16, error: A, place: Option<Range<usize>>) -> Range<usize> {
        let length = self.tables.shape(production).0 as usize;
        let span = self.stack.spans().of(length, 0);
        self.errors.push(self.report.action(place.unwrap_or(span.clone()), error));
        self.stack.cut(self.stack.depth - length);
        span
    }

    /// Skips tokens and pops symbols until `error` can be read. Gives the span that it stands for,
    /// which grows from `span`, or nothing if the input ends first.
    #[cold]
    fn recover(
        &mut self,
        actions: &mut impl Actions<I::Token, A>,
        mut span: Range<usize>,
    ) -> Option<Range<usize>> {
        let mut hopeless = alloc::vec![UNKNOWN];
        let mut must_skip = core::mem::replace(&mut self.is_stalled, true);
        if self.ahead.token.is_some() && self.input.rewind(self.ahead.span.start) {
            self.skip(&mut hopeless);
        }
        let resumption = loop {
            if !core::mem::take(&mut must_skip)
                && let Some(found) =
                    resumption(self.tables, &self.stack, self.ahead.column, &mut hopeless)
            {
                break found;
            }
            if self.ahead.column == END {
                return None;
            }
            span.end = self.ahead.span.end;
            self.skip(&mut hopeless);
        };
        self.unsettled = if resumption.is_certain { 0 } else { SETTLING_TOKENS };
        while self.stack.depth > resumption.depth {
            actions.discard(self.tables.entered_by(self.stack.state));
            span.start = span.start.min(self.stack.frames[self.stack.depth - 1].start);
            self.stack.cut(self.stack.depth - 1);
        }
        self.stack.state = resumption.state;
        if let Some(separator) = resumption.separator {
            let place = self.stack.end..self.stack.end;
            if self.stack.step(self.tables, actions, separator, &mut None, &place).is_err() {
                self.errors.push(self.report.too_deep(place, self.most_depth));
                return None;
            }
        }
        Some(span)
    }
}

#[inline]
fn probe<'a>(tables: &'a Tables<'a>, stack: &'a Stack) -> Probe<'a> {
    Probe::new(tables, &stack.frames[..stack.depth], stack.state)
}

/// The highest place that can read `error` and then `next`. A finished list is opened again, and given
/// its separator, if that helps, as otherwise all its items would be popped.
///
/// A column that has no such place is added to `hopeless`, as it has none while the stack stays the same.
#[inline]
fn resumption(
    tables: &Tables<'_>,
    stack: &Stack,
    next: Column,
    hopeless: &mut Vec<Column>,
) -> Option<Resumption> {
    if hopeless.contains(&next) {
        return None;
    }
    let frames = &stack.frames[..stack.depth];
    let found = (0..=frames.len()).rev().find_map(|depth| {
        let state = frames.get(depth).map_or(stack.state, |above| above.below);
        let with = |state, separator| resumption_at(tables, stack, next, depth, state, separator);
        let at = |state| with(state, None).or_else(|| with(state, Some(tables.separator(state)?)));
        at(state).or_else(|| at(tables.reopened(frames[..depth].last()?.below, state)?))
    });
    hopeless.extend(found.is_none().then_some(next));
    found
}

/// Only at the top may `error` complete an alternative: lower down, that would make a whole of what was
/// only a beginning.
#[inline]
fn resumption_at(
    tables: &Tables<'_>,
    stack: &Stack,
    next: Column,
    depth: usize,
    state: State,
    separator: Option<Column>,
) -> Option<Resumption> {
    let (error, is_top) = (tables.error(), depth == stack.depth && separator.is_none());
    let mut probe = Probe::new(tables, &stack.frames[..depth], state);
    if let Some(separator) = separator {
        let shift = tables.action(state, separator);
        probe.follow(shift.filter(|it| it.reads() && it.reduction().is_none())?);
    }
    let cell = if is_top { probe.reach(error) } else { probe.reach_without_popping(error) }?;
    probe.follow(cell);
    let is_certain = cell.reduction().is_none() && probe.reads_at_once(next);
    probe.admits(next).then_some(Resumption { depth, state, separator, is_certain })
}
