//! `next` and `peek` for a lexer with `indentation`.
//!
//! Only a line's first token tells whether markers come before it. If they do, that token waits
//! among the items that were read ahead. Those are always as the rules found them, but for a marker
//! that `peek` has put first. So a token counts as a bracket or a line's end only when it is given out.

use super::{Blocks, Excerpt, Marker, Phase, Role};
use crate::lexer::engine::Ending;
use crate::lexer::next::Item;
use crate::lexer::peek::{Ahead, Before, StackOf};
use crate::lexer::source::sealed::Text;
use crate::lexer::{Lexer, TokenType};

impl<'s, T: TokenType<'s>> Lexer<'s, T> {
    /// The next item among the first `visible` bytes of the source.
    #[inline(always)]
    pub(in crate::lexer) fn next_indented(&mut self, visible: usize) -> Item<'s, T> {
        if self.blocks().phase() == Phase::InLine {
            let (item, role) = self.next_with_role(visible);
            if self.blocks().gives_at_once(role) || role == Role::Newline && self.end_line() {
                return item;
            }
            if role == Role::End {
                self.hold_end(item);
            }
        }
        self.next_with_care(visible)
    }

    /// Puts the item that `next` will give first among those that were read ahead.
    pub(in crate::lexer) fn peek_indented(&mut self) {
        let (start, end) = (self.cursor.start, self.cursor.end);
        if self.blocks().phase() != Phase::Owing {
            let (item, _, before) = self.next_kept(usize::MAX);
            self.hold(item, before);
        }
        if let Some(marker) = self.blocks().owed()
            && !self.marker_is_peeked()
        {
            let item = self.marker(marker);
            self.hold(item, self.before_next());
            self.blocks().marker_is_peeked = true;
        }
        (self.cursor.start, self.cursor.end) = (start, end);
    }

    #[inline(always)]
    pub(in crate::lexer) fn blocks(&mut self) -> &mut Blocks {
        self.cursor.blocks()
    }

    #[inline(always)]
    fn excerpt(&self) -> Excerpt<'s> {
        Excerpt { bytes: self.source.raw_bytes(), base: self.base }
    }

    /// The next item as the rules find it. A plain one's role is looked up by its outcome: a choice
    /// among the variants would be a jump, which is mostly mispredicted.
    #[inline(always)]
    fn next_with_role(&mut self, visible: usize) -> (Item<'s, T>, Role) {
        let found = self.next_outcome(visible);
        if found < Self::PLAIN {
            return (self.item_of(found, visible), T::FA_ROLES[usize::from(found)]);
        }
        let item = self.item_of(found, visible);
        let role = role(&item);
        (item, role)
    }

    /// Takes in the `Newline` that is the current token, and says whether it is given out.
    #[inline(always)]
    fn end_line(&mut self) -> bool {
        let (span, text) = (self.span(), self.excerpt());
        let is_kept = self.blocks().keeps(Role::Newline, span.clone(), text);
        if is_kept {
            self.blocks().give(Role::Newline, span, text);
        }
        is_kept
    }

    /// Has the end of the text, or the `#[eof]` variant, come again.
    #[cold]
    #[inline(never)]
    fn hold_end(&mut self, item: Item<'s, T>) {
        let mut before = self.before_next();
        if item.is_some() && self.span().is_empty() {
            before.ending = Ending::Whole;
        }
        self.hold(item, before);
    }

    /// The next item in any phase.
    #[inline(never)]
    fn next_with_care(&mut self, visible: usize) -> Item<'s, T> {
        match self.blocks().phase() {
            Phase::InCallback => return self.next_by_rules(visible),
            Phase::Owing => return self.take_marker(),
            Phase::LineStart | Phase::InLine => {}
        }
        let (item, role, before) = self.next_kept(visible);
        if self.blocks().phase() == Phase::Owing {
            self.hold(item, before);
            return self.take_marker();
        }
        let (span, text) = (self.span(), self.excerpt());
        self.blocks().give(role, span, text);
        item
    }

    /// The next item that is not a line end to be dropped, its role, and the state that it was read in.
    #[inline(always)]
    fn next_kept(&mut self, visible: usize) -> (Item<'s, T>, Role, Before<StackOf<T::Machine>>) {
        loop {
            let before = self.before_next();
            let (item, role) = self.next_with_role(visible);
            let (span, text) = (self.span(), self.excerpt());
            let role = match role {
                // More text may come, and a stream may drop what it has skipped by then.
                Role::End if item.is_none() && self.cursor.ending != Ending::Whole => {
                    self.blocks().measure(span.start, text);
                    return (item, role, before);
                }
                // The `#[eof]` variant may have rules too.
                Role::End if !span.is_empty() => Role::Other,
                role => role,
            };
            if self.blocks().keeps(role, span, text) {
                return (item, role, before);
            }
        }
    }

    /// Has `item`, which is the current one, come again.
    #[inline]
    fn hold(&mut self, item: Item<'s, T>, before: Before<StackOf<T::Machine>>) {
        self.put_back(Ahead { item, span: self.cursor.start..self.cursor.end, before });
    }

    fn marker_is_peeked(&mut self) -> bool {
        self.blocks().marker_is_peeked && self.peeked.is_some()
    }

    #[inline]
    fn take_marker(&mut self) -> Item<'s, T> {
        let is_peeked = self.marker_is_peeked();
        self.blocks().marker_is_peeked = false;
        let marker = self.blocks().take_owed()?;
        if is_peeked { self.take_peeked() } else { self.marker(marker) }
    }

    /// Makes a marker the current item, at the start of the token that waits.
    #[inline]
    fn marker(&mut self, marker: Marker) -> Item<'s, T> {
        let at = self.peeked.as_ref().map_or(self.cursor.end, |peeked| peeked.first.span.start);
        (self.cursor.start, self.cursor.end) = (at, at);
        Some(T::fa_marker(marker).ok_or_else(|| self.in_callback(T::fa_error)))
    }

    /// Runs `work`, in which the user's code may get this lexer.
    #[inline(always)]
    pub(in crate::lexer) fn in_callback<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let phase = self.blocks().replace_phase(Phase::InCallback);
        let result = work(self);
        self.blocks().replace_phase(phase);
        result
    }
}

#[inline(never)]
fn role<'s, T: TokenType<'s>>(item: &Item<'s, T>) -> Role {
    match item {
        Some(Ok(token)) => T::FA_ROLES[token.fa_number()],
        Some(Err(_)) => Role::Other,
        None => Role::End,
    }
}
