//! The LR stack, and the one step that every driver takes on it.
//!
//! The top state is kept apart from the frames, and a frame holds the state *below* its symbol. So
//! a reduction only lowers the depth and writes nothing, unless it is empty. That keeps spans up to
//! date for free, and lets a failed step be undone to find exactly what was expected.

use alloc::vec::Vec;
use core::ops::Range;

use super::actions::Actions;
use super::tables::{Column, Shape, State, Tables};

/// One symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) below: State,
    /// Where its first token begins; if it has none, where the next one does.
    pub(super) start: usize,
    /// Where the token before it ends.
    pub(super) before: usize,
}

/// The spans of the symbols on the stack.
#[derive(Clone, Copy)]
pub struct Spans<'a> {
    frames: &'a [Frame],
    depth: usize,
    end: usize,
}

impl Spans<'_> {
    /// The span from the symbol `from` places down the stack to just before the one `to` places
    /// down. If it holds no token, it is empty and lies at the end of the token before.
    #[inline]
    pub fn of(self, from: usize, to: usize) -> Range<usize> {
        let end = if to == 0 { self.end } else { self.frames[self.depth - to].before };
        let start = if from == to { end } else { self.frames[self.depth - from].start };
        start.min(end)..end
    }

    /// The spans of other symbols, each of which is a run of these. `places` has how far down each
    /// begins, and then the last ends. The frames are kept in `room`.
    #[inline]
    pub(super) fn regrouped<'r>(self, places: &[u16], room: &'r mut Vec<Frame>) -> Spans<'r> {
        let frame = |&place: &u16| match place {
            0 => Frame { below: 0, start: self.end, before: self.end },
            _ => self.frames[self.depth - usize::from(place)],
        };
        room.clear();
        room.extend(places.iter().map(frame));
        let depth = room.len() - 1;
        Spans { end: room[depth].before, frames: room, depth }
    }

    /// The text of a span.
    #[inline]
    pub fn text(self, input: &str, from: usize, to: usize) -> &str {
        input.get(self.of(from, to)).unwrap_or_default()
    }
}

/// Why a step did not end with the look-ahead on the stack.
pub enum Halt<E> {
    /// The tables have no action. At the end of the input, this is also how a parse succeeds.
    Stuck,
    /// The stack is full.
    TooDeep,
    /// The action of a production failed. Its values are gone, and its frames are still there.
    Action {
        /// What the action gave.
        error: E,
        /// Its production.
        production: u16,
        /// Whether the look-ahead had been read.
        has_read: bool,
    },
}

pub(super) struct Stack {
    /// Those from `depth` on are spare.
    pub(super) frames: Vec<Frame>,
    pub(super) depth: usize,
    pub(super) state: State,
    /// Where the last token on the stack ends.
    pub(super) end: usize,
    most_depth: usize,
    /// The states that empty reductions wrote over in this step, with their places.
    overwritten: Vec<(usize, State)>,
}

impl Stack {
    #[inline(always)]
    pub(super) fn new(state: State, most_depth: usize) -> Self {
        let frames = alloc::vec![Frame::default(); most_depth.min(32)];
        Self { frames, depth: 0, state, end: 0, most_depth, overwritten: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn spans(&self) -> Spans<'_> {
        Spans { frames: &self.frames, depth: self.depth, end: self.end }
    }

    /// Puts a symbol on top of the present state. Without a `start`, spans are not kept.
    #[inline(always)]
    pub(super) fn push<E>(
        &mut self,
        tables: &Tables<'_>,
        start: Option<usize>,
    ) -> Result<(), Halt<E>> {
        if self.depth >= self.frames.len() {
            // By value, so that no address of the stack escapes and its fields stay in registers.
            self.frames = grown(core::mem::take(&mut self.frames), self.most_depth, tables);
        }
        let frame = self.frames.get_mut(self.depth).ok_or(Halt::TooDeep)?;
        frame.below = self.state;
        if let Some(start) = start {
            (frame.start, frame.before) = (start, self.end);
        }
        self.depth += 1;
        Ok(())
    }

    /// Like [`Stack::push`], but notes the state that it writes over if the step began with it.
    #[inline(always)]
    pub(super) fn push_empty<E>(
        &mut self,
        tables: &Tables<'_>,
        start: Option<usize>,
        first_depth: usize,
    ) -> Result<(), Halt<E>> {
        if self.depth < first_depth {
            let lost = (self.depth, self.frames[self.depth].below);
            self.overwritten = with(core::mem::take(&mut self.overwritten), lost);
        }
        self.push(tables, start)
    }

    /// Says that a step is over, and will not be undone.
    #[inline(always)]
    pub(super) fn commit(&mut self) {
        self.overwritten.clear();
    }

    /// Takes off all symbols above this depth.
    pub(super) fn cut(&mut self, depth: usize) {
        if let Some(lowest) = self.frames[..self.depth].get(depth) {
            (self.depth, self.state, self.end) = (depth, lowest.below, lowest.before);
        }
    }

    /// Makes the reductions that a look-ahead calls for, reads it, and makes those that follow
    /// whatever comes next. It takes the token once it has read it.
    #[inline(always)]
    pub(super) fn step<T, E, A: Actions<T, E>>(
        &mut self,
        tables: &Tables<'_>,
        actions: &mut A,
        column: Column,
        token: &mut Option<T>,
        span: &Range<usize>,
    ) -> Result<(), Halt<E>> {
        self.step_if(tables, actions, column, token, span, |_| true)
    }

    /// The same, but it is stuck unless `may_reduce` allows each reduction that the look-ahead calls for.
    #[inline(always)]
    pub(super) fn step_if<T, E, A: Actions<T, E>>(
        &mut self,
        tables: &Tables<'_>,
        actions: &mut A,
        column: Column,
        token: &mut Option<T>,
        span: &Range<usize>,
        mut may_reduce: impl FnMut(&Self) -> bool,
    ) -> Result<(), Halt<E>> {
        let (first_depth, start) = (self.depth, A::USES_SPANS.then_some(span.start));
        loop {
            let mut cell = tables.action(self.state, column).ok_or(Halt::Stuck)?;
            let has_read = cell.reads();
            if has_read {
                self.push(tables, start)?;
                self.end = span.end;
                if let Some(token) = token.take() {
                    actions.shift(token);
                }
            } else if !may_reduce(self) {
                return Err(Halt::Stuck);
            }
            while let Some(production) = cell.reduction() {
                let Shape(length, left) = match actions.reduce(production, self.spans()) {
                    Ok(shape) => shape.unwrap_or_else(|| tables.shape(production)),
                    Err(error) => return Err(Halt::Action { error, production, has_read }),
                };
                if length > 0 {
                    self.depth -= length as usize - 1;
                } else {
                    self.push_empty(tables, start, first_depth)?;
                }
                cell = tables.goto(self.frames[self.depth - 1].below, left);
            }
            self.state = cell.target;
            if has_read {
                return Ok(());
            }
        }
    }

    /// The states as they were before a step that got stuck, which began at this depth.
    pub(super) fn undone(mut self, depth: usize) -> Vec<Frame> {
        for (place, state) in self.overwritten.into_iter().rev() {
            self.frames[place].below = state;
        }
        self.frames.truncate(depth);
        self.frames
    }
}

#[inline(never)]
fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// More frames, unless the limit is reached. The characters of a regex are not nesting.
#[cold]
fn grown(mut frames: Vec<Frame>, most_depth: usize, tables: &Tables<'_>) -> Vec<Frame> {
    let is_in_pattern = |frame: &&Frame| tables.is_in_pattern(frame.below);
    let mut room = frames.len() * 2;
    if room > most_depth {
        let in_pattern = frames.iter().rev().take_while(is_in_pattern).count();
        // Within a regex the room doubles, so that a long one is not counted again and again.
        let limit = most_depth + in_pattern;
        room = if limit > frames.len() { room.min(limit + in_pattern) } else { frames.len() };
    }
    frames.resize(room, Frame::default());
    frames
}
