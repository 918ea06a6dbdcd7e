//! Splitting an alphabet into the classes that some sets tell apart.
//!
//! Cost: each set is walked once over the pieces that all the sets' boundaries cut.

use super::{Symbol, SymbolSet};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::index::index_type;

index_type! {
    /// A class of symbols. Classes are numbered in the order of their least members.
    pub struct ClassId;
}

/// A partition of an alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes {
    /// Inclusive ranges that cover the alphabet, ascending.
    pieces: Vec<(Symbol, Symbol, ClassId)>,
    members: Vec<SymbolSet>,
}

impl Classes {
    /// The coarsest partition of `alphabet` in which no class lies partly inside one of `sets`.
    pub fn new<'a>(
        alphabet: &'a SymbolSet,
        sets: impl IntoIterator<Item = &'a SymbolSet>,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let sets = sets.into_iter().chain([alphabet]).collect_vec();
        let mut cuts: Vec<u64> = Vec::new();
        for set in &sets {
            budget.spend(set.ranges().len())?;
            for &(first, last) in set.ranges() {
                cuts.push(first.into());
                cuts.push(u64::from(last) + 1);
            }
        }
        cuts.sort();
        cuts.dedup();

        // Each set moves the pieces inside it from their group to a fresh twin of that group.
        let mut groups = vec![0; cuts.len()];
        let mut twins = vec![0];
        let mut first_twin = 0;
        for set in &sets {
            first_twin = twins.len();
            for &(first, last) in set.ranges() {
                let mut piece = cuts.partition_point(|&cut| cut < first.into());
                while cuts[piece] <= last.into() {
                    budget.spend(1)?;
                    let group = groups[piece];
                    if twins[group] < first_twin {
                        twins[group] = twins.len();
                        twins.push(0);
                    }
                    groups[piece] = twins[group];
                    piece += 1;
                }
            }
        }
        // The alphabet came last, so its pieces are those in the newest groups.
        let inside = (0..cuts.len()).filter(|&piece| groups[piece] >= first_twin);
        let pieces = inside
            .map(|piece| (cuts[piece] as Symbol, (cuts[piece + 1] - 1) as Symbol, groups[piece]));
        Ok(Self::from_groups(pieces, twins.len()))
    }

    /// One class for each symbol of a small alphabet.
    pub fn singletons(alphabet: &SymbolSet) -> Self {
        Self::from_groups(
            alphabet.symbols().enumerate().map(|(group, symbol)| (symbol, symbol, group)),
            alphabet.len(),
        )
    }

    /// Joins the classes that `group` gives the same number, which must be below `self.len()`.
    pub fn merged(&self, group: impl Fn(ClassId) -> usize) -> Self {
        Self::from_groups(
            self.pieces.iter().map(|&(first, last, class)| (first, last, group(class))),
            self.len(),
        )
    }

    fn from_groups(grouped: impl Iterator<Item = (Symbol, Symbol, usize)>, groups: usize) -> Self {
        let mut class_of = vec![None; groups];
        let mut ranges: Vec<Vec<_>> = Vec::new();
        let mut pieces: Vec<(Symbol, Symbol, ClassId)> = Vec::new();
        for (first, last, group) in grouped {
            let class = *class_of[group].get_or_insert_with(|| {
                ranges.push(Vec::new());
                ClassId::new(ranges.len() - 1)
            });
            ranges[class.index()].push((first, last));
            match pieces.last_mut() {
                Some(open) if open.2 == class && open.1 + 1 == first => open.1 = last,
                _ => pieces.push((first, last, class)),
            }
        }
        Self { pieces, members: ranges.into_iter().map_vec(SymbolSet::from_ranges) }
    }

    /// How many classes there are.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether the alphabet is empty.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Every class, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = ClassId> + ExactSizeIterator + Clone + use<> {
        ClassId::all(self.len())
    }

    /// All the symbols that have a class.
    pub fn alphabet(&self) -> SymbolSet {
        SymbolSet::from_ranges(self.pieces.iter().map(|piece| (piece.0, piece.1)))
    }

    /// Inclusive ranges that cover the alphabet in ascending order, each with its class.
    pub fn pieces(&self) -> &[(Symbol, Symbol, ClassId)] {
        &self.pieces
    }

    /// The symbols of every class, in order.
    pub fn sets(&self) -> &[SymbolSet] {
        &self.members
    }

    /// The symbols of a class.
    pub fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// The least symbol of a class.
    pub fn least(&self, class: ClassId) -> Symbol {
        self.members(class).ranges()[0].0
    }

    /// The symbol that stands for a class in example strings.
    pub fn example(&self, class: ClassId) -> Symbol {
        self.members(class).example().unwrap_or_else(|| self.least(class))
    }

    /// The class of a symbol, or `None` outside the alphabet.
    pub fn class_of(&self, symbol: Symbol) -> Option<ClassId> {
        let at = self.pieces.partition_point(|piece| piece.1 < symbol);
        self.pieces.get(at).filter(|piece| piece.0 <= symbol).map(|piece| piece.2)
    }

    /// The classes that overlap `set`, ascending.
    pub fn within(&self, set: &SymbolSet) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for &(first, last) in set.ranges() {
            let from = self.pieces.partition_point(|piece| piece.1 < first);
            classes.extend(
                self.pieces[from..].iter().take_while(|piece| piece.0 <= last).map(|piece| piece.2),
            );
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}
