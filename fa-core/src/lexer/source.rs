//! The text that a lexer reads: `str`, or `[u8]` with `#[lexer(utf8 = false)]`.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Text that can be measured and sliced by byte offsets.
pub trait Source {
    /// A part of it: `&str` or `&[u8]`.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    fn len(&self) -> usize;

    /// Whether it has no bytes.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The byte or array of bytes at `offset`, or `None` past the end.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The part in `range`, or `None` unless both ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The part in `range`.
    ///
    /// # Safety
    ///
    /// Both ends must be boundaries, in order.
    #[allow(unsafe_code, reason = "only a declaration: `forbid_unsafe` must not take it away")]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("a range between boundaries")
    }

    /// Whether `index` is at most the length, and not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first boundary from `index` on.
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&index| self.is_boundary(index)).unwrap_or(index.max(self.len()))
    }
}

/// What [`Source::read`] can give: `u8` or `&[u8; N]`.
pub trait Chunk<'a>: Sized + Copy + PartialEq + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The chunk at the start of `bytes`, if they are enough.
    fn from_slice(bytes: &'a [u8]) -> Option<Self>;
}

impl<'a> Chunk<'a> for u8 {
    const SIZE: usize = 1;

    fn from_slice(bytes: &'a [u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'a, const N: usize> Chunk<'a> for &'a [u8; N] {
    const SIZE: usize = N;

    fn from_slice(bytes: &'a [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        Source::read(self.as_bytes(), offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &str {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.get_unchecked(range) }
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &[u8] {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.get_unchecked(range) }
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        (**self).len()
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        (**self).read(offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        (**self).slice(range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        (**self).is_boundary(index)
    }
}

pub(crate) mod sealed {
    use super::Source;
    use crate::lexer::TokenType;
    use crate::lexer::engine::Machine;

    /// A part of the source `S`.
    pub type Slice<'s, S> = <S as Source>::Slice<'s>;

    /// The two sources that lexers read.
    pub trait Text: Source + Sync + 'static {
        /// Where a stream keeps it.
        #[cfg(feature = "alloc")]
        type Buffer: crate::lexer::stream::Buffer<Text = Self>;

        /// Its bytes.
        fn raw_bytes(&self) -> &[u8];
    }

    impl Text for str {
        #[cfg(feature = "alloc")]
        type Buffer = crate::lexer::stream::Utf8Buffer;

        #[inline(always)]
        fn raw_bytes(&self) -> &[u8] {
            self.as_bytes()
        }
    }

    impl Text for [u8] {
        #[cfg(feature = "alloc")]
        type Buffer = alloc::vec::Vec<u8>;

        #[inline(always)]
        fn raw_bytes(&self) -> &[u8] {
            self
        }
    }

    /// A token type whose lexer can move from one buffer to the next.
    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be read from a stream",
        note = "it must derive `Lexer`, and its `extras` must not borrow from the input"
    )]
    pub trait Streamable {
        /// Its source.
        type Text: Text + ?Sized;
        /// Its extras.
        type State;
        /// Its machine.
        type Engine: Machine + Default;
        /// The same type, borrowing from a buffer that lives for `'b`.
        type Borrowing<'b>: TokenType<'b, Source = Self::Text, Extras = Self::State, Machine = Self::Engine>;
    }
}
