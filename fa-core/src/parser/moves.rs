//! How [`Parse`](super::Parse) takes one step: by looking its moves up, or, for a small automaton,
//! by generated code in which every length, state and production is a constant.

use alloc::vec::Vec;
use core::ops::Range;

use super::actions::Actions;
use super::probe::can_take;
use super::stack::{Halt, Stack};
use super::tables::{ROW_BITS, State, Tables};

/// An automaton's moves.
pub trait Moves {
    /// Makes the reductions that the look-ahead calls for, reads it, and makes those that follow
    /// whatever comes next.
    ///
    /// # Errors
    ///
    /// If the look-ahead could not be read.
    fn step<T, E, A: Actions<T, E>>(turn: Turn<'_, T, A>, column: u32) -> Result<(), Halt<E>>;
}

/// The moves in the tables.
pub struct Lookup;

impl Moves for Lookup {
    #[inline(always)]
    fn step<T, E, A: Actions<T, E>>(turn: Turn<'_, T, A>, column: u32) -> Result<(), Halt<E>> {
        turn.stack.step(turn.tables, turn.actions, column, turn.token, turn.span)
    }
}

/// The moves in the tables, for contextual tokens. A look-ahead is [confirmed](Turn::confirm) before a
/// reduction if both its column and the state's row are marked.
pub trait Doubtful {
    /// A bit for each offset.
    const ROWS: &'static [u8];
    /// A bit for each column.
    const COLUMNS: &'static [u8];
}

impl<D: Doubtful> Moves for D {
    #[inline(always)]
    fn step<T, E, A: Actions<T, E>>(turn: Turn<'_, T, A>, column: u32) -> Result<(), Halt<E>> {
        let has = |bits: &[u8], at: u32| {
            bits.get(at as usize / 8).is_some_and(|it| it >> (at % 8) & 1 == 1)
        };
        let Turn { stack, tables, actions, token, span, spare, .. } = turn;
        let mut is_open = has(D::COLUMNS, column);
        stack.step_if(tables, actions, column, token, span, |stack| {
            let must_confirm = is_open && has(D::ROWS, stack.state % (1 << ROW_BITS));
            is_open &= !must_confirm;
            !must_confirm
                || can_take(tables, &stack.frames[..stack.depth], stack.state, column, spare)
        })
    }
}

/// The parser while it has one look-ahead. Its methods are the parts of `Stack::step`.
pub struct Turn<'a, T, A> {
    pub(super) stack: &'a mut Stack,
    pub(super) tables: &'a Tables<'a>,
    pub(super) actions: &'a mut A,
    pub(super) token: &'a mut Option<T>,
    pub(super) span: &'a Range<usize>,
    /// The depth at which the step began.
    pub(super) first_depth: usize,
    /// Whether the look-ahead is known to be read in the end.
    pub(super) is_confirmed: bool,
    /// Memory for finding that out.
    pub(super) spare: &'a mut Vec<State>,
}

// Generated code calls these in hundreds of places, which a debug build should not pay for.
#[allow(clippy::missing_errors_doc, reason = "each fails as the whole step does")]
impl<T, A> Turn<'_, T, A> {
    /// The number of the present state.
    #[inline(always)]
    pub fn state(&self) -> u32 {
        self.stack.state >> ROW_BITS
    }

    /// The number of the state below the top symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn below(&self) -> u32 {
        self.stack.frames[self.stack.depth - 1].below >> ROW_BITS
    }

    /// Makes sure that a contextual look-ahead will be read, before a reduction that would be wrong for
    /// the token that is read in its place otherwise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn confirm<E>(&mut self, column: u32) -> Result<(), Halt<E>> {
        let Stack { frames, depth, state, .. } = &*self.stack;
        self.is_confirmed = self.is_confirmed
            || can_take(self.tables, &frames[..*depth], *state, column, self.spare);
        if self.is_confirmed { Ok(()) } else { Err(Halt::Stuck) }
    }

    /// Enters a state.
    #[inline(always)]
    pub fn go(&mut self, state: u32) {
        self.stack.state = state;
    }

    /// Puts the look-ahead on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<E>(&mut self) -> Result<(), Halt<E>>
    where
        A: Actions<T, E>,
    {
        self.stack.push(self.tables, A::USES_SPANS.then_some(self.span.start))?;
        if A::USES_SPANS {
            self.stack.end = self.span.end;
        }
        Ok(())
    }

    /// Puts the left side of an empty production on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_empty<E>(&mut self) -> Result<(), Halt<E>>
    where
        A: Actions<T, E>,
    {
        let start = A::USES_SPANS.then_some(self.span.start);
        self.stack.push_empty(self.tables, start, self.first_depth)
    }

    /// Gives the look-ahead's field to the actions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_field<E>(&mut self)
    where
        A: Actions<T, E>,
    {
        if let Some(token) = self.token.take() {
            self.actions.shift(token);
        }
    }

    /// Runs a production's code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce<E>(&mut self, production: u16) -> Result<(), Halt<E>>
    where
        A: Actions<T, E>,
    {
        match self.actions.reduce(production, self.stack.spans()) {
            Ok(_) => Ok(()),
            Err(error) => Err(Halt::Action { error, production, has_read: self.token.is_none() }),
        }
    }

    /// Takes symbols off the stack.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.stack.depth -= count;
    }
}
