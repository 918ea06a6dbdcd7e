//! The LR parser that builds a tree as it reads. This is the hot loop of `tree`.

use super::build::{Builder, Frame, Mark};
use super::shapes::Shapes;
use crate::grammar::Lexeme;
use crate::grammar::layout::STEPS;
use crate::grammar::source::Source;
use crate::grammar::stack::{Pause, Stack};
use crate::grammar::table::{Engine, Move, Reduction, State, Table};
use alloc::vec::Vec;

/// A table with conflicts may go round a cycle of the grammar. It is taken to, if so many
/// reductions leave the stack no lower.
const MOST_IDLE_REDUCTIONS: u32 = 10_000;

pub struct Parser<'t> {
    table: Table<'t>,
    /// The length of the text.
    length: usize,
    pub builder: Builder<'t>,
    /// The frames that empty reductions wrote over for this look-ahead, with their places.
    overwritten: Vec<(usize, Frame)>,
}

impl<'t> Parser<'t> {
    #[inline]
    pub fn new(table: Table<'t>, entry: usize, length: usize) -> Self {
        let builder = Builder::new(Shapes::new(table), table.start(entry));
        Self { table, length, builder, overwritten: Vec::new() }
    }

    /// Runs until it pauses, and gives the look-ahead that it paused on.
    #[inline(always)]
    pub fn run(&mut self, input: &mut impl Source) -> (Pause, Option<Lexeme>) {
        loop {
            self.builder.state = input.glide(self.table, self.builder.state);
            if let Some(offset) = input.offset() {
                self.builder.end = offset as u32;
            }
            let next = input.next();
            if let Err(pause) = self.take(next) {
                return (pause, next);
            }
        }
    }

    /// Reduces as far as the look-ahead asks, and reads it. A rejected one changes nothing.
    #[inline(always)]
    pub fn take(&mut self, next: Option<Lexeme>) -> Result<(), Pause> {
        let (table, mark) = (self.table, self.builder.mark());
        let (column, mut state) = (table.column(next), self.builder.state);
        let end = self.builder.end as usize;
        let lexeme = next.unwrap_or(Lexeme { terminal: Lexeme::INVALID, start: end, end });
        let (mut patience, mut lowest) = (MOST_IDLE_REDUCTIONS, mark.depth);
        self.overwritten.clear();
        self.builder.make_room(self.length);
        loop {
            self.builder.state = state;
            let reduction = match table.action(state, column).decode() {
                Move::Reduce(reduction) => reduction,
                Move::Shift(mut state) => {
                    self.builder.shift(lexeme);
                    while let Some(reduction) = state.only_reduction() {
                        state = self.reduce(reduction, table.length(reduction) as usize)?;
                    }
                    self.builder.state = state;
                    return Ok(());
                }
                Move::Step(state) => {
                    (self.builder.state, self.builder.end) = (state, lexeme.end as u32);
                    return Ok(());
                }
                Move::Accept => return Err(Pause::Accepted),
                Move::Fork => return Err(Pause::Forked),
                Move::None => return Err(self.undo(mark)),
            };
            patience -= 1;
            if patience == 0 {
                if self.builder.depth >= lowest && table.engine() != Engine::Lr {
                    return Err(Pause::Forked);
                }
                (patience, lowest) = (MOST_IDLE_REDUCTIONS, self.builder.depth);
            }
            let length = table.length(reduction) as usize;
            // Where a regex ends, the table pushes an empty symbol and then joins it to the last
            // character. Taking that character for the whole comes to the same.
            if length == 0 && !table.has(state, STEPS) {
                let depth = self.builder.depth;
                if depth < mark.depth {
                    self.overwritten.push((depth, self.builder.frames[depth]));
                }
                self.builder.push(lexeme.start as u32);
            }
            state = self.reduce(reduction, length.max(1))?;
        }
    }

    /// The state after a reduction. Only a table of single items has forks among its gotos, and
    /// after one this parser cannot go on.
    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction, length: usize) -> Result<State, Pause> {
        let below = self.builder.reduce(self.table.production(reduction), length);
        match self.table.goto(below, self.table.left(reduction)).decode() {
            Move::Shift(state) => Ok(state),
            _ => Err(Pause::Lost),
        }
    }

    #[inline(always)]
    fn undo(&mut self, mark: Mark) -> Pause {
        while let Some((place, frame)) = self.overwritten.pop() {
            self.builder.frames[place] = frame;
        }
        self.builder.undo(mark);
        Pause::Rejected
    }

    /// Its states, for an engine to take over.
    pub fn into_stack(self) -> Stack {
        let mut stack = Stack::new(self.builder.state);
        stack.below.extend(self.builder.frames[..self.builder.depth].iter().map(|it| it.below));
        stack
    }
}
