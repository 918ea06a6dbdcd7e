//! The width of the blanks that begin a line, measured as Python does.

/// A margin's width in two measures. An order of margins that differs between them depends on the
/// width of a tab.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Margin {
    /// With a tab stop every eight columns.
    pub wide: usize,
    /// With a tab as one column.
    pub narrow: usize,
}

/// Finds the margin of a line's first token, from the skipped text before it. That text may come
/// in pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ruler {
    margin: Margin,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// No line has begun, as after a `;` that counts as a line's end.
    Unbroken,
    /// Among the blanks that begin a line.
    Blanks,
    /// Past them, in other skipped text.
    Text,
    /// After the blanks and a backslash, which may join the next line to this one.
    Backslash,
    /// After that and a carriage return.
    BackslashReturn,
    /// Among the blanks of a line that is joined to one with a margin.
    Joined,
}

impl Ruler {
    /// At the start of a line.
    pub const LINE_START: Self =
        Self { margin: Margin { wide: 0, narrow: 0 }, state: State::Blanks };
    /// Inside a line whose margin has been dealt with.
    pub const UNBROKEN: Self = Self { state: State::Unbroken, ..Self::LINE_START };

    /// The margin so far, if a line has begun.
    #[inline]
    pub fn margin(&self) -> Option<Margin> {
        (self.state != State::Unbroken).then_some(self.margin)
    }

    /// Goes on over the first `len` bytes of `text`.
    #[inline(always)]
    pub fn pass(&mut self, text: &[u8], len: usize) {
        if self.state == State::Blanks && begins_with_spaces(text, len) {
            self.margin.wide = self.margin.wide.saturating_add(len);
            self.margin.narrow = self.margin.narrow.saturating_add(len);
        } else {
            self.pass_byte_by_byte(&text[..len]);
        }
    }

    #[inline(never)]
    fn pass_byte_by_byte(&mut self, text: &[u8]) {
        *self = text.iter().fold(*self, |ruler, &byte| ruler.after(byte));
    }

    fn after(self, byte: u8) -> Self {
        let Margin { wide, narrow } = self.margin;
        let widened =
            |wide: usize| Margin { wide: wide.saturating_add(1), narrow: narrow.saturating_add(1) };
        match (self.state, byte) {
            (State::Blanks, b' ') => Self { margin: widened(wide), ..self },
            (State::Blanks, b'\t') => Self { margin: widened(wide | 7), ..self },
            (State::Blanks, b'\x0C') => Self::LINE_START,
            // Of joined lines, the first that has a margin gives it.
            (State::Blanks, b'\\') if wide > 0 => Self { state: State::Backslash, ..self },
            (State::Backslash, b'\r') => Self { state: State::BackslashReturn, ..self },
            (State::Backslash | State::BackslashReturn, b'\n') => {
                Self { state: State::Joined, ..self }
            }
            (State::Joined | State::BackslashReturn, b' ' | b'\t' | b'\x0C') => {
                Self { state: State::Joined, ..self }
            }
            (State::Joined | State::BackslashReturn, b'\\') => {
                Self { state: State::Backslash, ..self }
            }
            (_, b'\n' | b'\r') => Self::LINE_START,
            (State::Unbroken, _) => self,
            _ => Self { state: State::Text, ..self },
        }
    }
}

/// Whether the first `len` bytes of `text` are spaces. It takes no branch on them, and says no
/// where that cannot be done: for a long margin, or near the end of the text.
#[inline]
fn begins_with_spaces(text: &[u8], len: usize) -> bool {
    const SPACES: u128 = u128::from_le_bytes([b' '; 16]);
    let ([first, second, ..], _) = text.as_chunks() else { return false };
    let spaces =
        |bytes: &[u8; 16]| (u128::from_le_bytes(*bytes) ^ SPACES).trailing_zeros() as usize / 8;
    let (first, second) = (spaces(first), spaces(second));
    len <= first + if first == 16 { second } else { 0 }
}
