//! From the cursor's outcomes to the user's tokens.
//!
//! Most programs keep their lexer in a struct and call `next` in many places. So what each of those
//! gets a copy of is small: it takes a listed token, or calls the direct code, and makes a variant
//! that has no callback. Callbacks, errors and the choice of a scanner are behind one more call.

use super::callback::Action;
use super::engine::{Machine, begins_a_character, outcome};
use super::modes::Modes;
use super::source::Source;
use super::source::sealed::{Slice, Text};
use super::{Lexer, TokenType};

pub(super) type Item<'s, T> = Option<Result<T, <T as TokenType<'s>>::Error>>;

impl<'s, T: TokenType<'s>> Lexer<'s, T> {
    /// The outcomes below this are variants without a callback, and none is the engine's own.
    pub(super) const PLAIN: u16 =
        if T::FA_VARIANTS < outcome::FIRST_CHANGE { T::FA_VARIANTS } else { 0 };

    /// Whether the lexer has the option `indentation`.
    pub(super) const INDENTED: bool = <T::Machine as Machine>::Modes::INDENTED;

    /// The next item among the first `visible` bytes of the source.
    #[inline(always)]
    pub(super) fn next_within(&mut self, visible: usize) -> Item<'s, T> {
        #[cfg(feature = "alloc")]
        if Self::INDENTED {
            return self.next_indented(visible);
        }
        self.next_by_rules(visible)
    }

    /// The same as the rules find it, whatever `indentation` makes of it.
    #[inline(always)]
    pub(super) fn next_by_rules(&mut self, visible: usize) -> Item<'s, T> {
        if const { <T::Machine as Machine>::SMALL && !Self::INDENTED } {
            return self.item(
                visible,
                #[inline(always)]
                |this| this.cursor.advance(this.bytes(visible)),
            );
        }
        let found = match self.cursor.take_below(Self::PLAIN) {
            Some(found) => found,
            None => self.call_advance(visible),
        };
        if found < Self::PLAIN {
            return T::fa_variant(found, || self.plain_text());
        }
        // If the call returned the item, plain ones would go through the same place in memory.
        let mut item = None;
        self.call_item(found, visible, &mut item);
        item
    }

    /// The text of a token with a plain outcome that `take_below` or `call_advance` has just found.
    /// It makes no check that could fail, so that choosing the variant needs no branch.
    #[inline(always)]
    fn plain_text(&self) -> Slice<'s, T::Source> {
        #[cfg(not(feature = "forbid_unsafe"))]
        if T::FA_HAS_TEXT {
            // SAFETY: `call_advance` has checked the span. A listed token lies between boundaries of
            // the text that was listed, as `Listed` says, and only `bytes` gives the cursor text.
            return unsafe { self.source.slice_unchecked(self.cursor.start..self.cursor.end) };
        }
        self.slice()
    }

    /// The first `visible` bytes of the source.
    #[inline(always)]
    fn bytes(&self, visible: usize) -> &'s [u8] {
        let bytes = self.source.raw_bytes();
        if visible < bytes.len() { &bytes[..visible] } else { bytes }
    }

    /// Moves to the next match. If variants hold text, its span lies between boundaries.
    #[inline(never)]
    fn call_advance(&mut self, visible: usize) -> u16 {
        let found = self.cursor.advance(self.bytes(visible));
        if T::FA_HAS_TEXT {
            let (start, end, all) = (self.cursor.start, self.cursor.end, self.source.raw_bytes());
            let is_usual = start < end
                && end < all.len()
                && begins_a_character(all[start])
                && begins_a_character(all[end]);
            if !is_usual && self.source.slice(start..end).is_none() {
                return outcome::UNSETTLED;
            }
        }
        found
    }

    #[inline(never)]
    fn call_item(&mut self, found: u16, visible: usize, item: &mut Item<'s, T>) {
        let mut first = Some(found);
        let advance = |this: &mut Self| first.take().unwrap_or_else(|| this.call_advance(visible));
        #[cfg(feature = "alloc")]
        if Self::INDENTED {
            *item = self.in_callback(|this| this.item(visible, advance));
            return;
        }
        // It holds `None`, which needs no drop.
        core::mem::forget(core::mem::replace(item, self.item(visible, advance)));
    }

    /// The item of the first match from `advance` that is not skipped.
    #[inline(always)]
    fn item(&mut self, visible: usize, mut advance: impl FnMut(&mut Self) -> u16) -> Item<'s, T> {
        loop {
            let mut found = advance(self);
            loop {
                if found < T::FA_VARIANTS {
                    return T::fa_variant(found, || self.slice());
                }
                match (T::fa_call(found, self), found) {
                    (Action::Give(item), _) => return Some(item),
                    (Action::Skip, _) | (Action::Other, outcome::SKIP) => break,
                    (Action::Reject, _) | (Action::Other, outcome::ERROR) => {
                        return Some(Err(T::fa_error(self)));
                    }
                    (Action::Other, outcome::END) if self.cursor.finishes() => return None,
                    (Action::Other, outcome::CHOOSE) if self.peeked.is_some() => {
                        return self.take_peeked();
                    }
                    (Action::Other, _) => found = self.cursor.settle(found, self.bytes(visible)),
                }
            }
        }
    }
}
