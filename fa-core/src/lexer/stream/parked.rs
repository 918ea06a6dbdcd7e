//! What becomes of the items that were read ahead when a batch is dropped before them.
//!
//! They are kept if their type allows it. Otherwise their text is read again in the modes that it
//! was first read in, which gives the same tokens and runs their callbacks once more.

use crate::lexer::kept::Kept;
use crate::lexer::peek::{Ahead, StackOf};
use crate::lexer::{Lexer, TokenType};
use alloc::vec::Vec;

/// What the next batch's lexer must do first. `S` is its stack of modes.
pub(super) enum Parked<S> {
    /// Take back these items, nearest first. Their spans count from the start of the stream.
    Kept(Vec<Ahead<Kept, S>>),
    /// Peek again, and then enter these modes: a callback had changed the mode after its peek.
    PeekThen(S),
}

impl<'s, T: TokenType<'s>> Lexer<'s, T> {
    /// Leaves the lexer with no item read ahead.
    pub(super) fn park_peeked(&mut self) -> Option<Parked<StackOf<T::Machine>>> {
        let mode_changed = self.peeked.as_ref()?.mode_changed;
        let mut waiting = self.peeked.take()?.into_vec();
        self.cursor.abandon();
        // The end of the text at hand is no item, since more may come.
        if let Some(end) = waiting.pop_if(|ahead| ahead.item.is_none()) {
            if waiting.is_empty() {
                (self.cursor.start, self.cursor.end) = (end.span.start, end.span.end);
            } else if !mode_changed {
                self.cursor.replace_modes(end.before.modes);
            }
        }
        let (before, base) = (waiting.first()?.before.clone(), self.base);
        let keep = |Ahead { item, span, before }| {
            let item = Some(T::fa_keep(item?)?);
            Some(Ahead { item, span: base + span.start..base + span.end, before })
        };
        if let Some(kept) = waiting.into_iter().map(keep).collect() {
            return Some(Parked::Kept(kept));
        }
        self.cursor.ending = before.ending;
        let modes = self.cursor.replace_modes(before.modes);
        mode_changed.then_some(Parked::PeekThen(modes))
    }

    /// Reads ahead as far as the lexer had before [`Self::park_peeked`].
    #[cold]
    pub(super) fn unpark(&mut self, parked: Parked<StackOf<T::Machine>>) {
        match parked {
            Parked::Kept(kept) => {
                for Ahead { item, span, before } in kept.into_iter().rev() {
                    let span = span.start - self.base..span.end - self.base;
                    self.put_back(Ahead { item: item.and_then(T::fa_restore), span, before });
                }
            }
            Parked::PeekThen(modes) => {
                self.read_ahead();
                self.cursor.replace_modes(modes);
                self.hold_after_change_of_mode();
            }
        }
    }
}
