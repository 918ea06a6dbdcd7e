//! All the trees of one input.

use super::choices::{Choices, Decision, next_decisions};
use super::packed::Part;
use super::{Source, Tree};
use crate::grammar::Lexeme;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

/// The derivations of an input.
pub enum Ways {
    /// The parser never had a choice.
    One(Vec<Part>),
    Many(Choices),
}

impl Ways {
    /// See [`Choices::steps`].
    pub fn steps(&self, decisions: &mut Vec<Decision>) -> Cow<'_, [Part]> {
        match self {
            Self::One(steps) => steps.into(),
            Self::Many(choices) => choices.steps(decisions).into(),
        }
    }
}

/// All the syntax trees of one input, in space at most cubic in its length.
///
/// Two derivations count as two trees even if they differ only in how they use a group or a
/// repetition, which a [`Tree`] does not show: `"a"* "a"*` gives `a` two trees that compare equal.
pub struct Forest<'a> {
    source: Source<'a>,
    lexemes: Vec<Lexeme>,
    ways: Ways,
}

impl<'a> Forest<'a> {
    pub(in crate::grammar) fn new(source: Source<'a>, lexemes: Vec<Lexeme>, ways: Ways) -> Self {
        Self { source, lexemes, ways }
    }

    /// How many trees there are. It takes time linear in the size of the forest.
    #[inline]
    pub fn count(&self) -> TreeCount {
        match &self.ways {
            Ways::One(_) => TreeCount::Exactly(1),
            Ways::Many(choices) => choices.count(),
        }
    }

    /// Each tree once, made as it is asked for, beginning with the one that `tree` gives. With
    /// infinitely many trees it never ends.
    pub fn trees(&self) -> Trees<'_, 'a> {
        Trees { forest: self, decisions: Some(Vec::new()) }
    }
}

impl fmt::Debug for Forest<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count()).finish_non_exhaustive()
    }
}

impl<'f, 'a> IntoIterator for &'f Forest<'a> {
    type Item = Tree<'a>;
    type IntoIter = Trees<'f, 'a>;

    fn into_iter(self) -> Self::IntoIter {
        self.trees()
    }
}

/// The trees of a [`Forest`].
#[derive(Clone)]
pub struct Trees<'f, 'a> {
    forest: &'f Forest<'a>,
    /// Where the next tree leaves the default, if there is a next one.
    decisions: Option<Vec<Decision>>,
}

impl<'a> Iterator for Trees<'_, 'a> {
    type Item = Tree<'a>;

    fn next(&mut self) -> Option<Tree<'a>> {
        let mut decisions = self.decisions.take()?;
        let Forest { source, lexemes, ways } = self.forest;
        let tree = Tree::new(*source, lexemes, &ways.steps(&mut decisions));
        self.decisions = next_decisions(&mut decisions).then_some(decisions);
        Some(tree)
    }
}

impl FusedIterator for Trees<'_, '_> {}

impl fmt::Debug for Trees<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

/// How many trees an input has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TreeCount {
    /// This many.
    Exactly(u128),
    /// Finitely many, but more than `u128::MAX`.
    TooMany,
    /// Infinitely many: some rule derives itself and nothing else.
    Infinite,
}

impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => count.fmt(f),
            Self::TooMany => write!(f, "more than {}", u128::MAX),
            Self::Infinite => f.pad("infinitely many"),
        }
    }
}
