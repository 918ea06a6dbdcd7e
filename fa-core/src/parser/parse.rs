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
        // Where the step began whose contextual token is being read again.
        let mut unfinished = None;
        let (halt, lexer_error, span, depth, state) = loop {
            let (depth, state) = unfinished.take().unwrap_or((stack.depth, stack.state));
            let is_asked = input.must_ask();
            let next = if is_asked {
                let (frames, top) = (&stack.frames[..stack.depth], stack.state);
                input.next_for(|terminal| {
                    can_take(tables, frames, top, column(terminal), &mut spare)
                })
            } else {
                input.next()
            };
            let (column, mut token, span) = match next {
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
                is_confirmed: false,
                spare: &mut spare,
            };
            match M::step(turn, column) {
                Ok(()) => stack.commit(),
                Err(Halt::Stuck) if column == END && tables.accepts(stack.state) => {
                    return (true, Vec::new());
                }
                Err(Halt::Stuck) if column == UNKNOWN && input.is_end_marker(&span) => {}
                Err(Halt::Stuck) if !is_asked && column != END && input.rewind(span.start) => {
                    unfinished = Some((depth, state));
                }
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
