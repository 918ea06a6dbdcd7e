//! Recognition of input that arrives in pieces.

use super::table::DEAD;
use super::{Language, Mismatch};
use crate::wording::Alphabet;
use core::{fmt, str};

/// What a [`Matcher`] can say of the input so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It is in the language.
    Accepted,
    /// It is not, but more input can make it so.
    Possible,
    /// Nothing that starts with it is in the language.
    Dead,
}

/// A recognizer that takes its input in chunks, cut anywhere, inside a character too.
///
/// It keeps none of the input: it is a few words in size, and a clone is a cheap checkpoint.
///
/// ```
/// fa::recognizer! { Price = "[0-9]+ €"; }
///
/// let mut matcher = Price::matcher();
/// matcher.feed("12 ");
/// matcher.feed(b"\xE2\x82");
/// assert_eq!(matcher.status(), fa::Status::Possible);
/// matcher.feed(b"\xAC");
/// assert!(matcher.is_accepted());
/// matcher.feed("!");
/// assert!(matcher.is_dead());
/// assert_eq!(matcher.check().unwrap_err().offset(), 6);
/// ```
#[derive(Clone)]
pub struct Matcher {
    language: &'static Language,
    /// The state after `offset` bytes. It stays there once the matcher is stuck.
    state: usize,
    offset: usize,
    stuck: bool,
    /// The first `held` bytes of a character whose rest has not come yet.
    partial: [u8; 4],
    held: usize,
}

impl Matcher {
    pub(super) const fn new(language: &'static Language) -> Self {
        let state = language.table.start;
        Self { language, state, offset: 0, stuck: state == DEAD, partial: [0; 4], held: 0 }
    }

    /// Reads more input, text or bytes, in time linear in its length.
    ///
    /// Bytes that are not UTF-8 kill the matcher, unless its recognizer is `#[bytes]`.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        match self.language.alphabet {
            Alphabet::Bytes => self.walk(chunk.as_ref()),
            Alphabet::Text => self.feed_text(chunk.as_ref()),
        }
    }

    fn feed_text(&mut self, mut chunk: &[u8]) {
        while self.held > 0 && !self.stuck {
            let Some((&byte, rest)) = chunk.split_first() else { return };
            let (mut character, length) = (self.partial, self.held + 1);
            character[self.held] = byte;
            self.walk_whole_characters(&character[..length]);
            chunk = rest;
        }
        if !self.stuck {
            self.walk_whole_characters(chunk);
        }
    }

    fn walk_whole_characters(&mut self, bytes: &[u8]) {
        let fault = str::from_utf8(bytes).err();
        let (whole, rest) = bytes.split_at(fault.map_or(bytes.len(), |fault| fault.valid_up_to()));
        self.walk(whole);
        if fault.is_some_and(|fault| fault.error_len().is_some()) {
            self.stuck = true;
        } else {
            self.partial[..rest.len()].copy_from_slice(rest);
            self.held = rest.len();
        }
    }

    fn walk(&mut self, bytes: &[u8]) {
        if !self.stuck {
            let stop = (self.language.walk)(&mut self.state, bytes).stop;
            self.offset = self.offset.saturating_add(stop);
            self.stuck = stop < bytes.len();
        }
    }

    /// Whether the input so far is accepted, can still be, or never will be.
    pub fn status(&self) -> Status {
        if self.is_accepted() {
            Status::Accepted
        } else if self.stuck || self.held > 0 && !self.can_complete_character() {
            Status::Dead
        } else {
            Status::Possible
        }
    }

    /// Whether some character that starts with the held bytes has an edge.
    fn can_complete_character(&self) -> bool {
        let length = self.partial[0].leading_ones() as usize;
        let lead = u32::from(self.partial[0] & (0x7F >> length));
        let known = self.partial[1..self.held].iter();
        let known = known.fold(lead, |code, byte| code << 6 | u32::from(byte & 0x3F));
        let unknown_bits = 6 * (length - self.held);
        let (mut least, mut most) = (known << unknown_bits, ((known + 1) << unknown_bits) - 1);
        least = least.max([0x80, 0x800, 0x1_0000][length - 2]);
        if self.partial[0] == 0xED {
            most = most.min(0xD7FF);
        }
        self.language.symbols_from(self.state).any(|(first, last)| first <= most && least <= last)
    }

    /// Whether the input so far is in the language.
    pub const fn is_accepted(&self) -> bool {
        !self.stuck && self.held == 0 && self.language.accepts(self.state)
    }

    /// Whether more input is of no use, because nothing that starts like this is in the language.
    pub fn is_dead(&self) -> bool {
        self.status() == Status::Dead
    }

    /// What the recognizer's `check` says of the input so far.
    ///
    /// # Errors
    ///
    /// When it is not in the language. The offset counts from the first chunk.
    pub const fn check(&self) -> Result<(), Mismatch> {
        if self.is_accepted() {
            return Ok(());
        }
        Err(Mismatch::new(self.language, self.state, self.offset))
    }

    /// Forgets all input.
    pub const fn reset(&mut self) {
        *self = Self::new(self.language);
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Matcher");
        fields.field("status", &self.status()).field("offset", &self.offset).finish_non_exhaustive()
    }
}
