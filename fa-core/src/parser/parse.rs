//! The deterministic parser that stops at its first error. This is the hot loop of `parse`.

use alloc::vec;
use alloc::vec::Vec;

use super::actions::Actions;
use super::error::ParseError;
use super::input::Input;
use super::moves::{Moves, Turn};
use super::probe::{Probe, can_take};
use super::stack::{Halt, Stack};
use super::tables::{END, UNKNOWN, column};
use super::{Driver, Entry};

/// Parses an input from an entry rule.
pub struct Parse<'s, I, M>(pub Entry<'s>, pub I, pub M);

impl<'s, I: Input<'s>, M: Moves> Driver for Parse<'s, I, M> {
    type Token = I::Token;
    type Error = I::Error;

    #[inline(always)]
    fn drive<A>(
        self,
        actions: &mut impl Actions<I::Token, A>,
    ) -> (bool, Vec<ParseError<I::Error, A>>) {
        let Self(Entry { language, tables, start, depth: most_depth }, mut input, _) = self;
        let text = input.text();
        let mut stack = Stack::new(start, most_depth);
        let mut spare = Vec::new();
        let (halt, lexer_error, span, depth, state) = loop {
            let (depth, state) = (stack.depth, stack.state);
            let frames = &stack.frames[..];
            let can_take =
                |terminal| can_take(tables, frames, depth, state, column(terminal), &mut spare);
            let (column, mut token, span) = match input.next_for(can_take) {
                Some((Ok(token), span)) => (column(input.terminal(&token)), Some(token), span),
                Some((Err(error), span)) => break (Halt::Stuck, Some(error), span, depth, state),
                None => (END, None, text.len()..text.len()),
            };
            let turn = Turn {
                stack: &mut stack,
                tables,
                actions: &mut *actions,
                token: &mut token,
                span: &span,
                first_depth: depth,
            };
            match M::step(turn, column) {
                Ok(()) => stack.commit(),
                Err(Halt::Stuck) if column == END && tables.accepts(stack.state) => {
                    return (true, Vec::new());
                }
                Err(Halt::Stuck) if column == UNKNOWN && input.is_end_marker(&span) => {}
                Err(halt) => break (halt, None, span, depth, state),
            }
        };
        let report = language.report(text);
        let error = match halt {
            Halt::Stuck => {
                let expected = Probe::new(tables, &stack.undone(depth), state).expected();
                let lexer = lexer_error.map(|error| (input.words(&error), error));
                report.syntax(span, lexer, expected)
            }
            Halt::TooDeep => report.too_deep(span, most_depth),
            Halt::Action { error, production, .. } => {
                let whole = stack.spans().of(tables.shape(production).0 as usize, 0);
                report.action(actions.take_failed_span().unwrap_or(whole), error)
            }
        };
        (false, vec![report.located(error)])
    }
}
