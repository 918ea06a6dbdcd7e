//! Leftmost and rightmost derivations of a tree.

use super::Node;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

/// The order in which a tree's rules are applied.
///
/// It prints as its sentential forms, one to a line, from the start rule to the input. That text
/// is quadratic in the size of the tree; [`Derivation::steps`] is linear.
#[derive(Clone, Copy, Debug)]
pub struct Derivation<'t, 'a> {
    root: Node<'t, 'a>,
    is_leftmost: bool,
}

impl<'t, 'a> Derivation<'t, 'a> {
    pub(super) fn leftmost(root: Node<'t, 'a>) -> Self {
        Self { root, is_leftmost: true }
    }

    pub(super) fn rightmost(root: Node<'t, 'a>) -> Self {
        Self { root, is_leftmost: false }
    }

    /// The node that each step rewrites to its children.
    #[inline]
    pub fn steps(self) -> impl Iterator<Item = Node<'t, 'a>> {
        let mut pending = vec![self.root];
        core::iter::from_fn(move || {
            let node = pending.pop()?;
            let older = pending.len();
            pending.extend(node.children().filter(|child| !child.is_leaf()));
            if self.is_leftmost {
                pending[older..].reverse();
            }
            Some(node)
        })
    }

    /// The alternative that each step applies. The alternatives of all named rules are numbered
    /// from 1 in the order they are written, as textbooks do.
    #[inline]
    pub fn numbers(self) -> Vec<usize> {
        self.steps().filter_map(|node| Some(node.shape()?.number())).collect()
    }
}

impl fmt::Display for Derivation<'_, '_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut form = vec![self.root];
        self.root.write_label(f)?;
        for step in self.steps() {
            let place = form.partition_point(|node| node.index < step.index);
            form.splice(place..=place, step.children());
            f.write_str(if form.is_empty() { "\n⇒ ε" } else { "\n⇒" })?;
            for node in &form {
                f.write_str(" ")?;
                node.write_label(f)?;
            }
        }
        Ok(())
    }
}
