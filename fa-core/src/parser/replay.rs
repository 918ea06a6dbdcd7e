//! Actions under `glr`. The engine chooses a tree first, and each action of that tree runs once.

use alloc::vec;
use alloc::vec::Vec;

use super::actions::Actions;
use super::error::ParseError;
use super::input::Input;
use super::stack::Stack;
use super::{Driver, Entry};
use crate::grammar::{Deriver, Step};

/// Parses an input from an entry rule of a grammar that has conflicts.
pub struct Replay<'s, I>(pub Entry<'s>, pub I, pub Deriver<'s>);

impl<'s, I: Input<'s>> Driver for Replay<'s, I> {
    type Token = I::Token;
    type Error = I::Error;

    fn drive<A>(
        self,
        actions: &mut impl Actions<I::Token, A>,
    ) -> (bool, Vec<ParseError<I::Error, A>>) {
        match replay(self.0, self.1, self.2, actions) {
            Ok(()) => (true, Vec::new()),
            Err(error) => (false, vec![error]),
        }
    }
}

fn replay<'s, I: Input<'s>, A>(
    Entry { language, tables, depth, .. }: Entry<'s>,
    input: I,
    deriver: Deriver<'s>,
    actions: &mut impl Actions<I::Token, A>,
) -> Result<(), ParseError<I::Error, A>> {
    let report = language.report(input.text());
    let mut tokens = Vec::new();
    let keep = |token| tokens.push(token);
    let steps = language.run(input, keep, |lexemes| deriver.steps(lexemes, language.limits))?;

    let mut tokens = tokens.into_iter();
    let mut starts = steps.iter().filter_map(|step| match step {
        Step::Shift(lexeme) | Step::Extend(lexeme) => Some(lexeme.start),
        Step::Reduce(_) => None,
    });
    let mut next_start = || starts.next().unwrap_or(report.text.len());
    let mut ahead = next_start();
    // Only the frames' spans count here. The depth is checked after actions alone, since the
    // characters of a regex are not nesting.
    let mut stack = Stack::new(0, usize::MAX);
    for &step in &steps {
        let length = match step {
            Step::Shift(_) => 0,
            Step::Extend(_) => 1,
            Step::Reduce(production) => {
                let length = tables.shape(production as u16).0 as usize;
                let span = || stack.spans().of(length, 0);
                match actions.reduce(production as u16, stack.spans()) {
                    Err(error) => {
                        let span = actions.take_failed_span().unwrap_or_else(span);
                        return Err(report.located(report.action(span, error)));
                    }
                    Ok(Some(_)) if stack.depth > depth => {
                        return Err(report.located(report.too_deep(span(), depth)));
                    }
                    Ok(_) => length,
                }
            }
        };
        if length > 0 {
            stack.depth -= length - 1;
        } else if stack.push::<A>(tables, Some(ahead)).is_err() {
            return Err(report.located(report.too_deep(ahead..ahead, depth)));
        }
        if let Step::Shift(lexeme) | Step::Extend(lexeme) = step {
            (stack.end, ahead) = (lexeme.end, next_start());
            tokens.next().into_iter().for_each(|token| actions.shift(token));
        }
    }
    Ok(())
}
