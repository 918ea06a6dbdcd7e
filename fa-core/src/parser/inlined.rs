//! Actions for a grammar in which options, groups or rules have been written out.
//!
//! The parser then reduces one long production where the user wrote several. Each action is still
//! compiled once, for the production as written, and finds its operands on top of the stacks. So a
//! [`Script`] runs the inner productions first, with the values after them set aside meanwhile.

use alloc::vec::Vec;
use core::ops::Range;

use super::actions::{Actions, Closures};
use super::stack::{Frame, Spans};
use super::tables::Shape;

/// The shape of a production that is written out, and how to reduce it.
pub struct Script(pub Shape, pub &'static [Task]);

/// One step of a [`Script`]. A stack is named by its place in the tuple.
pub enum Task {
    /// Takes the top value off this stack.
    SetAside(u16),
    /// Puts back the value that was last taken off this stack.
    PutBack(u16),
    /// Runs a production as written. It has its number; how far down the parser's stack each of its
    /// symbols begins, and the last ends; and the stacks of the long production's other values,
    /// which must go if the action fails.
    Reduce(u16, &'static [u16], &'static [u16]),
}

/// [`Closures`], with scripts.
pub struct Inlined<'a, C, V, F, M> {
    written: &'a mut C,
    /// Stacks of the same types. The values of a failed production stay here.
    aside: V,
    script: F,
    /// Moves the top value of one stack from the first tuple to the second.
    transfer: M,
    frames: Vec<Frame>,
    failed: Option<Range<usize>>,
}

impl<'a, const SPANS: bool, V, S, R, D, F, M> Inlined<'a, Closures<SPANS, V, S, R, D>, V, F, M>
where
    F: Fn(u16) -> Option<&'static Script>,
    M: Fn(&mut V, &mut V, u16),
{
    /// `script` gives that of each production that has one.
    #[inline(always)]
    pub fn new(
        written: &'a mut Closures<SPANS, V, S, R, D>,
        aside: V,
        script: F,
        transfer: M,
    ) -> Self {
        Self { written, aside, script, transfer, frames: Vec::new(), failed: None }
    }

    fn run<T, E>(&mut self, tasks: &[Task], spans: Spans<'_>) -> Result<(), E>
    where
        Closures<SPANS, V, S, R, D>: Actions<T, E>,
    {
        let Self { written, aside, transfer, frames, failed, .. } = self;
        for task in tasks {
            match *task {
                Task::SetAside(stack) => transfer(&mut written.stacks, aside, stack),
                Task::PutBack(stack) => transfer(aside, &mut written.stacks, stack),
                Task::Reduce(production, places, others) => {
                    let spans = if SPANS { spans.regrouped(places, frames) } else { spans };
                    if let Err(error) = written.reduce(production, spans) {
                        *failed = Some(spans.of(places.len() - 1, 0));
                        others
                            .iter()
                            .for_each(|&stack| transfer(&mut written.stacks, aside, stack));
                        return Err(error);
                    }
                }
            }
        }
        Ok(())
    }
}

impl<const SPANS: bool, T, E, V, S, R, D, F, M> Actions<T, E>
    for Inlined<'_, Closures<SPANS, V, S, R, D>, V, F, M>
where
    Closures<SPANS, V, S, R, D>: Actions<T, E>,
    F: Fn(u16) -> Option<&'static Script>,
    M: Fn(&mut V, &mut V, u16),
{
    const USES_SPANS: bool = SPANS;

    #[inline(always)]
    fn shift(&mut self, token: T) {
        self.written.shift(token);
    }

    #[inline(always)]
    fn reduce(&mut self, production: u16, spans: Spans<'_>) -> Result<Option<Shape>, E> {
        match (self.script)(production) {
            Some(Script(shape, tasks)) => self.run(tasks, spans).map(|()| Some(*shape)),
            None => self.written.reduce(production, spans),
        }
    }

    fn discard(&mut self, column: u32) {
        self.written.discard(column);
    }

    fn take_failed_span(&mut self) -> Option<Range<usize>> {
        self.failed.take()
    }
}
