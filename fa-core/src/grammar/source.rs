//! Where the engines get their terminals.

use super::table::{State, Table};
use super::{Exhausted, Lexeme, Limits};
use alloc::vec::Vec;

/// A sequence of lexemes.
pub trait Source {
    fn next(&mut self) -> Option<Lexeme>;

    /// Passes over some lexemes on which the machine only steps, and gives the state after them.
    #[inline(always)]
    fn glide(&mut self, _: Table<'_>, state: State) -> State {
        state
    }

    /// Where the last lexeme that it gave or passed over ends, if it ever passes over any.
    #[inline(always)]
    fn offset(&self) -> Option<usize> {
        None
    }

    /// The rest, up to and including the first invalid lexeme.
    fn read_all(&mut self, limits: Limits) -> Result<Vec<Lexeme>, Exhausted> {
        let mut lexemes = Vec::new();
        while let Some(lexeme) = self.next() {
            lexemes.push(lexeme);
            limits.allow_memory(size_of_val(&lexemes[..]))?;
            if lexeme.terminal == Lexeme::INVALID {
                break;
            }
        }
        Ok(lexemes)
    }
}

/// Any iterator, read one lexeme at a time.
#[derive(Clone)]
pub struct Each<I>(pub I);

impl<I: Iterator<Item = Lexeme>> Source for Each<I> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        self.0.next()
    }
}
