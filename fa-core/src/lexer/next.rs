//! From the cursor's outcomes to the user's tokens.
//!
//! Most programs keep their lexer in a struct and call `next` in many places. So what each of those
//! gets a copy of is small: it takes a listed token, or calls the direct code, and makes a variant
//! that has no callback. Callbacks, errors and the choice of a scanner are behind one more call.

use super::callback::{Called, put};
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

    /// Whether each caller of `next` gets a copy of the direct code and the callbacks too.
    const IS_INLINED: bool = <T::Machine as Machine>::SMALL && !Self::INDENTED;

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
        let found = self.next_outcome(visible);
        self.item_of(found, visible)
    }

    /// Moves to the next match. Its outcome must go straight to [`Self::item_of`].
    #[inline(always)]
    pub(super) fn next_outcome(&mut self, visible: usize) -> u16 {
        match self.cursor.take_below(Self::PLAIN) {
            Some(found) => found,
            None if !Self::IS_INLINED && self.cursor.reads_singly() => self.call_advance(visible),
            None => outcome::SKIP,
        }
    }

    /// The item of the match that [`Self::next_outcome`] has just found, or of the first one after
    /// it that is not skipped.
    #[inline(always)]
    pub(super) fn item_of(&mut self, found: u16, visible: usize) -> Item<'s, T> {
        if found < Self::PLAIN {
            return T::fa_variant(found, || self.plain_text());
        }
        // If a call returned the item, plain ones would have to go through memory too.
        let mut item = None;
        if Self::IS_INLINED {
            self.find_item(found, visible, &mut item);
        } else {
            self.call_item(found, visible, &mut item);
        }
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
        #[cfg(feature = "alloc")]
        if Self::INDENTED {
            return self.in_callback(|this| this.find_item(found, visible, item));
        }
        self.find_item(found, visible, item);
    }

    /// Sets `item`, which is `None`, to what `found` comes to, or the next match if that is skipped.
    ///
    /// Each callback writes its token there itself. If they all returned theirs, the optimiser would
    /// merge the fields of all variants, byte by byte.
    #[inline(always)]
    fn find_item(&mut self, mut found: u16, visible: usize, item: &mut Item<'s, T>) {
        loop {
            if found == outcome::SKIP {
                found = if Self::IS_INLINED {
                    self.cursor.advance(self.bytes(visible))
                } else if self.cursor.reads_singly() {
                    self.call_advance(visible)
                } else {
                    self.cursor.take_listed()
                };
            }
            if found < T::FA_VARIANTS {
                return put(item, T::fa_variant(found, || self.slice()));
            }
            found = match (T::fa_call(found, self, item), found) {
                (Called::Gave, _) => return,
                (Called::Skip, _) => {
                    // The callback may have put a clone in this lexer's place.
                    self.cursor.disinherit();
                    outcome::SKIP
                }
                (Called::Nothing, outcome::SKIP) => outcome::SKIP,
                (Called::Reject, _) | (Called::Nothing, outcome::ERROR) => {
                    return put(item, Some(Err(T::fa_error(self))));
                }
                (Called::Nothing, outcome::END) if self.cursor.finishes() => return,
                (Called::Nothing, outcome::CHOOSE) if self.peeked.is_some() => {
                    return put(item, self.take_peeked());
                }
                (Called::Nothing, _) => self.cursor.settle(found, self.bytes(visible)),
            };
        }
    }
}
