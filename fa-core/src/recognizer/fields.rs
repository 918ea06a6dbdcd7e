//! From the place of a group to the value of a field, and the errors of `parse`.

use super::Mismatch;
use crate::Span;
use core::fmt;
use core::str::FromStr;

/// The text of a group that its field's type does not accept.
///
/// ```
/// fa::recognizer! { #[search] Port { number: u16 } = ":(?<number>[0-9]+)"; }
///
/// let (span, port) = Port::parse_iter("host:99999").next().unwrap();
/// let error = port.err().unwrap();
/// assert_eq!((span, error.name(), error.span()), (4..10, "number", 5..10));
/// assert_eq!(error.to_string(), "invalid `number` at bytes 5..10");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldError {
    name: &'static str,
    start: usize,
    end: usize,
}

impl FieldError {
    /// The name of the field.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The offsets of its text in the input.
    pub const fn span(&self) -> Span {
        self.start..self.end
    }
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid `{}` at bytes {}..{}", self.name, self.start, self.end)
    }
}

impl core::error::Error for FieldError {}

/// The error of a recognizer's `parse`. It displays as the error that it holds.
///
/// ```
/// use fa::MatchError;
///
/// fa::recognizer! { Percent { value: u8 } = "(?<value>[0-9]+)%"; }
///
/// assert!(matches!(Percent::parse("7"), Err(MatchError::Mismatch(at)) if at.offset() == 1));
/// assert!(matches!(Percent::parse("700%"), Err(MatchError::Field(bad)) if bad.span() == (0..3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchError {
    /// The input is not in the language.
    Mismatch(Mismatch),
    /// It is, and this is the first field that could not be made.
    Field(FieldError),
}

impl From<Mismatch> for MatchError {
    fn from(mismatch: Mismatch) -> Self {
        Self::Mismatch(mismatch)
    }
}

impl From<FieldError> for MatchError {
    fn from(error: FieldError) -> Self {
        Self::Field(error)
    }
}

impl fmt::Display for MatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => mismatch.fmt(f),
            Self::Field(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for MatchError {}

/// The value of the field `name`, whose group covers `span` of `input`. `base` is the offset of
/// `input` in a stream.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn field<'s, I: Input + ?Sized, T: FromGroup<'s, How>, How>(
    input: &'s I,
    base: usize,
    span: Span,
    name: &'static str,
) -> Result<T, FieldError> {
    let (start, end) = (base + span.start, base + span.end);
    T::from_group(input, span, base).ok_or(FieldError { name, start, end })
}

/// Text or bytes.
pub trait Input {
    /// All its bytes.
    fn as_bytes(&self) -> &[u8];
    /// A part of it, if that is text.
    fn text(&self, span: Span) -> Option<&str>;
}

impl Input for str {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn text(&self, span: Span) -> Option<&str> {
        self.get(span)
    }
}

impl Input for [u8] {
    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn text(&self, span: Span) -> Option<&str> {
        str::from_utf8(self.get(span)?).ok()
    }
}

/// A type that a field can have.
///
/// `How` keeps the implementation for every `FromStr` apart from the others. Only one fits each
/// type, so the compiler infers it, and sees through aliases as a macro cannot.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from a group",
    label = "this type",
    note = "use `&str`, `&[u8]`, `fa::Span`, a type that implements `FromStr`, or `Option<..>` of one of those"
)]
pub trait FromGroup<'s, How>: Sized {
    /// The value for the part `span` of `input`, which begins at the offset `base`.
    fn from_group<I: Input + ?Sized>(input: &'s I, span: Span, base: usize) -> Option<Self>;
}

/// Marks the implementations that take the group as it is.
pub struct Taken;

/// Marks the implementation that parses the group.
pub struct Parsed;

#[diagnostic::do_not_recommend]
impl<'s> FromGroup<'s, Taken> for &'s str {
    #[inline(always)]
    fn from_group<I: Input + ?Sized>(input: &'s I, span: Span, _: usize) -> Option<Self> {
        input.text(span)
    }
}

#[diagnostic::do_not_recommend]
impl<'s> FromGroup<'s, Taken> for &'s [u8] {
    #[inline(always)]
    fn from_group<I: Input + ?Sized>(input: &'s I, span: Span, _: usize) -> Option<Self> {
        input.as_bytes().get(span)
    }
}

#[diagnostic::do_not_recommend]
impl FromGroup<'_, Taken> for Span {
    #[inline(always)]
    fn from_group<I: Input + ?Sized>(_: &I, span: Span, base: usize) -> Option<Self> {
        Some(base + span.start..base + span.end)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromGroup<'_, Parsed> for T {
    #[inline(always)]
    fn from_group<I: Input + ?Sized>(input: &I, span: Span, _: usize) -> Option<Self> {
        input.text(span)?.parse().ok()
    }
}
