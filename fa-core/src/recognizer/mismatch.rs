//! The error of a recognizer's `check`.

use super::Language;
use crate::wording::Expected;
use core::fmt;
use core::ops::RangeInclusive;

/// Where an input left a recognizer's language, and what could have come there.
///
/// It displays as a sentence for an end user, and allocates nothing.
///
/// ```
/// fa::recognizer! { Range = "[0-9]+-[0-9]+"; }
///
/// let error = Range::check("1914/18").unwrap_err();
/// assert_eq!(error.to_string(), "expected a digit or `-` at byte 4");
/// assert_eq!(error.offset(), 4);
/// assert!(error.expected().eq(['-'..='-', '0'..='9']));
/// assert!(!error.expected_end());
/// ```
#[derive(Clone, Copy)]
pub struct Mismatch {
    language: &'static Language,
    state: usize,
    offset: usize,
}

impl Mismatch {
    pub(super) const fn new(language: &'static Language, state: usize, offset: usize) -> Self {
        Self { language, state, offset }
    }

    /// The length in bytes of the longest prefix that some string of the language starts with.
    ///
    /// It is the offset of the first character that cannot be, or the length of an input that
    /// ended too soon.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// Exactly the characters that could have come at the offset, as ascending ranges.
    ///
    /// For a `#[bytes]` recognizer, U+0000 to U+00FF stand for the bytes of the same number.
    pub fn expected(&self) -> impl Iterator<Item = RangeInclusive<char>> + Clone + use<> {
        let ranges = self.language.symbols_from(self.state);
        ranges.filter_map(|(first, last)| Some(char::from_u32(first)?..=char::from_u32(last)?))
    }

    /// Whether the input could have ended at the offset.
    pub const fn expected_end(&self) -> bool {
        self.language.accepts(self.state)
    }

    /// What could have come, in words and without the place: ``a digit or `-` ``.
    pub fn expected_words(&self) -> impl fmt::Display + use<> {
        Expected {
            ranges: self.language.symbols_from(self.state),
            alphabet: self.language.alphabet,
            or_end: self.expected_end(),
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {} at byte {}", self.expected_words(), self.offset)
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Mismatch({self})")
    }
}

/// Two mismatches are equal when they expect the same things at the same offset.
impl PartialEq for Mismatch {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.offset, self.expected_end()) == (other.offset, other.expected_end())
            && self.language.alphabet == other.language.alphabet
            && self.expected().eq(other.expected())
    }
}

impl Eq for Mismatch {}

impl core::error::Error for Mismatch {}
