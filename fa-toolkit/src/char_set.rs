//! Sets of letters: the alphabets and labels of the toolkit.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::collections::CollectVec;
use crate::regular::{Classes, SymbolSet, Unit};
use crate::{Budget, OverBudget};

/// A set of characters. Cloning one is cheap.
///
/// It prints as its letter if it has one visible letter, else as a short class in regex syntax.
/// It parses from such a class, or from letters with or without blanks or commas between them.
///
/// ```
/// # use fa_toolkit::CharSet;
/// let digits: CharSet = "0 1 2 3".parse()?;
/// assert_eq!(digits.to_string(), "[0-3]");
/// assert_eq!(CharSet::all().difference(&digits).to_string(), "[^0-3]");
/// # Ok::<(), fa_toolkit::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Arc<SymbolSet>);

impl CharSet {
    /// The set of no letters.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Every Unicode scalar value.
    pub fn all() -> Self {
        Self(Arc::new(Unit::Char.alphabet()))
    }

    /// The characters among `symbols`.
    #[doc(hidden)]
    pub fn from_pipeline(symbols: &SymbolSet) -> Self {
        Self(Arc::new(symbols.intersection(&Unit::Char.alphabet())))
    }

    #[doc(hidden)]
    pub fn to_pipeline(&self) -> &SymbolSet {
        &self.0
    }

    /// The letters of each class, in order.
    pub(super) fn of_classes(classes: &Classes) -> Vec<Self> {
        classes.sets().iter().map_vec(Self::from_pipeline)
    }

    pub(super) fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut distinct = SetNumbers::default();
        for set in sets {
            distinct.number(set);
        }
        distinct.union()
    }

    /// Whether it holds `letter`.
    pub fn contains(&self, letter: char) -> bool {
        self.0.contains(letter.into())
    }

    /// How many letters it holds.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Its letter, if it has exactly one.
    pub fn single(&self) -> Option<char> {
        match self.0.ranges() {
            &[(first, last)] if first == last => char::from_u32(first),
            _ => None,
        }
    }

    /// Its least letter.
    pub fn first(&self) -> Option<char> {
        self.chars().next()
    }

    /// The letter that reads best in an example.
    pub(super) fn example(&self) -> Option<char> {
        self.0.example().and_then(char::from_u32)
    }

    /// Its letters, ascending.
    pub fn chars(&self) -> impl Iterator<Item = char> {
        self.ranges().flatten()
    }

    /// Its letters as the fewest ranges that hold no surrogate, ascending.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        let chars = |&(first, last)| Some(char::from_u32(first)?..=char::from_u32(last)?);
        self.0.ranges().iter().filter_map(chars)
    }

    /// The letters in either set.
    pub fn union(&self, other: &Self) -> Self {
        if self.includes(other) { self.clone() } else { Self(Arc::new(self.0.union(&other.0))) }
    }

    /// The letters in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        Self(Arc::new(self.0.intersection(&other.0)))
    }

    /// The letters of this set that `other` lacks.
    pub fn difference(&self, other: &Self) -> Self {
        Self(Arc::new(self.0.difference(&other.0)))
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let meets =
            |&(first, last): &(u32, u32)| other.0.first_from(first).is_some_and(|at| at <= last);
        self.0.ranges().iter().any(meets)
    }

    /// The least letter in both sets.
    pub(super) fn shared_letter(&self, other: &Self) -> Option<char> {
        self.overlaps(other).then(|| self.intersection(other).first())?
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        let own = self.0.ranges();
        other.0.ranges().iter().all(|&(first, last)| {
            let around = own.get(own.partition_point(|range| range.1 < first));
            around.is_some_and(|range| range.0 <= first && last <= range.1)
        })
    }

    /// What an operation on it costs a budget.
    pub(super) fn cost(&self) -> usize {
        self.0.ranges().len()
    }
}

/// Numbers distinct sets in order of arrival.
#[derive(Default)]
pub(super) struct SetNumbers<'a>(BTreeMap<&'a CharSet, usize>);

impl<'a> SetNumbers<'a> {
    pub fn number(&mut self, set: &'a CharSet) -> usize {
        let next = self.0.len();
        *self.0.entry(set).or_insert(next)
    }

    /// Each set with its number, in the order of the sets.
    pub fn ascending(&self) -> impl Iterator<Item = (&&'a CharSet, &usize)> {
        self.0.iter()
    }

    pub fn union(&self) -> CharSet {
        CharSet(Arc::new(SymbolSet::union_of(&self.0.keys().map_vec(|set| &*set.0))))
    }

    /// The classes of `alphabet` that none of the sets tells apart.
    pub fn classes(&self, alphabet: &CharSet, budget: &mut Budget) -> Result<Classes, OverBudget> {
        Classes::new(&alphabet.0, self.ascending().map(|(set, _)| &*set.0), budget)
    }
}

impl From<char> for CharSet {
    fn from(letter: char) -> Self {
        Self(Arc::new(SymbolSet::single(letter.into())))
    }
}

impl From<RangeInclusive<char>> for CharSet {
    fn from(range: RangeInclusive<char>) -> Self {
        Self::from_pipeline(&SymbolSet::range((*range.start()).into(), (*range.end()).into()))
    }
}

impl FromIterator<char> for CharSet {
    fn from_iter<I: IntoIterator<Item = char>>(letters: I) -> Self {
        Self(Arc::new(letters.into_iter().map(u32::from).collect()))
    }
}

impl fmt::Debug for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CharSet({self})")
    }
}
