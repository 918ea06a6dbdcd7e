//! The option `indentation`: a layer between the tokens that the rules find and the user.
//!
//! `blocks` decides which line ends are dropped and which markers are due, and `margin` measures
//! lines for it. `next` fits that to the lexer.

#[cfg(feature = "alloc")]
mod blocks;
#[cfg(feature = "alloc")]
mod margin;
#[cfg(feature = "alloc")]
mod next;

#[cfg(feature = "alloc")]
pub(super) use blocks::Phase;
#[cfg(feature = "alloc")]
pub use blocks::{Blocks, Excerpt};

/// What a token means for indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Nothing, but that its line is not blank.
    Other,
    /// It opens a bracket.
    Open,
    /// It closes one.
    Close,
    /// It ends a line.
    Newline,
    /// It is the `#[eof]` token, or the input has ended.
    End,
}

/// An item that has no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// The error for a bad margin.
    Error,
    /// The end of a last line that has no line break.
    Newline,
    /// The start of a block.
    Indent,
    /// The end of a block.
    Dedent,
}

/// The modes `M` of a lexer with `indentation`, and its blocks. They are kept together so that
/// other lexers have no room for blocks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub struct Indented<M> {
    modes: M,
    #[cfg(feature = "alloc")]
    blocks: Blocks,
}

#[cfg(feature = "alloc")]
impl<M: super::modes::Modes> super::modes::Modes for Indented<M> {
    const MANY: bool = M::MANY;
    const INDENTED: bool = true;
    type Stack = M::Stack;

    #[inline(always)]
    fn stack(&self) -> &M::Stack {
        self.modes.stack()
    }

    fn stack_mut(&mut self) -> &mut M::Stack {
        self.modes.stack_mut()
    }

    #[inline(always)]
    fn current(&self) -> u8 {
        self.modes.current()
    }

    fn depth(&self) -> usize {
        self.modes.depth()
    }

    #[inline]
    fn change(&mut self, change: super::modes::Change) -> Result<(), super::ModeError> {
        self.modes.change(change)
    }

    #[inline(always)]
    fn blocks(&mut self) -> &mut Blocks {
        &mut self.blocks
    }
}
