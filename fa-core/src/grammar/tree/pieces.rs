//! A tree's input, cut into leaves and what lies between them.

use super::{Node, Tree};
use crate::grammar::Text;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

impl<'a> Tree<'a> {
    /// Every leaf, and each stretch of skipped text between two, in order. Their texts, joined, are
    /// the input, even if that had errors.
    ///
    /// ```
    /// fa::grammar! {
    ///     #[lexer(skip " +", skip "#.*")]
    ///     grammar List { list = "[" "x"* "]"; }
    /// }
    ///
    /// let (tree, _) = List::tree_recovering("[x ?] # done");
    /// let texts: Vec<_> = tree.pieces().map(|piece| piece.text()).collect();
    /// assert_eq!(texts, ["[", "x", " ", "?", "]", " # done"]);
    /// assert_eq!(tree.pieces().filter(|piece| piece.is_skipped()).count(), 2);
    /// assert_eq!(tree.pieces().position(|piece| piece.is_error()), Some(3));
    /// ```
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_, 'a>> + Clone {
        let (text, mut leaves, mut reached) =
            (self.source.text, self.root().leaves().peekable(), 0);
        // A lexer over bytes can end a token inside a character.
        let boundary = move |offset| text.boundary(offset);
        core::iter::from_fn(move || {
            let start = reached;
            let next = leaves.peek().map_or(text.len(), |leaf| boundary(leaf.span().start));
            let leaf = if start < next { None } else { Some(leaves.next()?) };
            reached = leaf.map_or(next, |leaf| boundary(leaf.span().end).max(start));
            Some(Piece { leaf, start, end: reached, input: text })
        })
    }
}

/// A leaf of a [`Tree`], or text that the lexer skipped. See [`Tree::pieces`].
#[derive(Clone, Copy)]
pub struct Piece<'t, 'a> {
    leaf: Option<Node<'t, 'a>>,
    start: usize,
    end: usize,
    input: Text<'a>,
}

impl<'t, 'a> Piece<'t, 'a> {
    /// Its part of the input. A missing token has none.
    ///
    /// # Panics
    ///
    /// If the input was given as bytes, and this part is not UTF-8.
    pub fn text(self) -> &'a str {
        self.input.get(self.span()).expect("this piece's text is not UTF-8")
    }

    /// The bytes of its text.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// The leaf, unless it is skipped text.
    pub fn node(self) -> Option<Node<'t, 'a>> {
        self.leaf
    }

    /// Whether it is all that the lexer skipped between two tokens, such as space and comments.
    pub fn is_skipped(self) -> bool {
        self.leaf.is_none()
    }

    /// Whether it is a token that a repair inserted.
    pub fn is_missing(self) -> bool {
        self.leaf.is_some_and(Node::is_missing)
    }

    /// Whether it is text that a repair deleted.
    pub fn is_error(self) -> bool {
        self.leaf.is_some_and(Node::is_error)
    }
}

impl fmt::Debug for Piece<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.leaf {
            Some(leaf) => leaf.fmt(f),
            None => write!(
                f,
                "(SKIPPED {:?})",
                String::from_utf8_lossy(&self.input.as_bytes()[self.span()])
            ),
        }
    }
}
