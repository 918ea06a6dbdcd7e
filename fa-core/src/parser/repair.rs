//! A repair as users see it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

use super::error::{LineAndColumn, Quoted, Terminal};

/// The edit with which `tree_recovering` got past one error: some tokens deleted at one place, and
/// some inserted there. It prints as words, such as ``expected `then` ``.
///
/// It is mostly at the error's token, but may be some way before it.
///
/// ```
/// use fa::Terminal;
///
/// fa::grammar! {
///     #[lexer(skip " +")]
///     grammar Nest { nest = "(" nest ")" | "[" nest "]" | "x"; }
/// }
///
/// let (_, errors) = Nest::tree_recovering("[(x]]");
/// let repair = errors[0].repair().unwrap();
/// assert_eq!(repair.deleted(), [3..4]);
/// assert_eq!(repair.inserted(), [Terminal::Literal(")")]);
/// assert_eq!((repair.span(), repair.opened()), (3..4, Some(1..2)));
/// assert_eq!(repair.to_string(), "expected `)`, found `]`");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Repair {
    pub(super) span: Range<usize>,
    pub(super) deleted: Vec<Range<usize>>,
    pub(super) inserted: Vec<Terminal>,
    pub(super) words: String,
    /// Its place, if tokens lie between it and the error.
    pub(super) earlier: Option<LineAndColumn>,
    pub(super) opener: Option<Opener>,
}

/// The token that opened what a repair closes.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Opener {
    pub(super) span: Range<usize>,
    pub(super) text: String,
    pub(super) place: LineAndColumn,
}

impl Repair {
    /// The bytes from the first deleted token to the last. If there are none, the empty span where
    /// the first inserted token stands in the tree.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The bytes of each deleted token.
    pub fn deleted(&self) -> &[Range<usize>] {
        &self.deleted
    }

    /// The inserted tokens. Where several would do, as for a missing operand, it has chosen one.
    pub fn inserted(&self) -> &[Terminal] {
        &self.inserted
    }

    /// The token that opened the innermost bracket or block that an inserted token closes.
    pub fn opened(&self) -> Option<Range<usize>> {
        self.opener.as_ref().map(|opener| opener.span.clone())
    }

    /// The message of its error, with that error's place if one is given.
    pub(super) fn write_message(
        &self,
        f: &mut Formatter<'_>,
        error: Option<LineAndColumn>,
    ) -> fmt::Result {
        f.write_str(&self.words)?;
        if let Some(place) = self.earlier.or(error) {
            write!(f, " at {place}")?;
        }
        if let Some(Opener { text, place, .. }) = &self.opener {
            write!(f, ", to close the {} at {place}", Quoted(text))?;
        }
        self.earlier.and(error).map_or(Ok(()), |place| write!(f, " (noticed at {place})"))
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words)
    }
}

impl Debug for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repair")
            .field("span", &self.span)
            .field("deleted", &self.deleted)
            .field("inserted", &self.inserted)
            .field("opened", &self.opened())
            .finish()
    }
}
