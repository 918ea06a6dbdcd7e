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
        Self::of_sets(alphabet, sets.into_iter().collect_vec(), budget)
    }

    pub(super) fn of_sets<'a>(
        alphabet: &'a SymbolSet,
        mut sets: Vec<&'a SymbolSet>,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        sets.push(alphabet);
        let mut cuts: Vec<u64> = Vec::new();
        for set in &sets {
            budget.spend(set.ranges().len())?;
            for &(first, last) in set.ranges() {
                cuts.push(first.into());
                cuts.push(u64::from(last) + 1);
            }
        }
        cuts.sort_unstable();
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
        let (mut classes, mut class_of) = (Self::none(), vec![None; twins.len()]);
        for (piece, &group) in groups.iter().enumerate() {
            if group >= first_twin {
                classes.push(
                    cuts[piece] as Symbol,
                    (cuts[piece + 1] - 1) as Symbol,
                    &mut class_of[group],
                );
            }
        }
        Ok(classes)
    }

    /// One class for each symbol of a small alphabet.
    #[inline]
    pub fn singletons(alphabet: &SymbolSet) -> Self {
        let mut classes = Self::none();
        for &(first, last) in alphabet.ranges() {
            for symbol in first..=last {
                classes.push(symbol, symbol, &mut None);
            }
        }
        classes
    }

    /// Joins the classes that `group` gives the same number, which must be below `self.len()`.
    pub fn merged(&self, group: impl Fn(ClassId) -> usize) -> Self {
        self.grouped(&self.ids().map_vec(group))
    }

    /// The same with the number of each class.
    pub(super) fn grouped(&self, groups: &[usize]) -> Self {
        let (mut classes, mut class_of) = (Self::none(), vec![None; self.len()]);
        for &(first, last, class) in &self.pieces {
            classes.push(first, last, &mut class_of[groups[class.index()]]);
        }
        classes
    }

    fn none() -> Self {
        Self { pieces: Vec::new(), members: Vec::new() }
    }

    /// Adds a piece after all others to a class, which is made if it has no number yet.
    fn push(&mut self, first: Symbol, last: Symbol, number: &mut Option<usize>) {
        let class = *number.get_or_insert(self.members.len());
        if class == self.members.len() {
            self.members.push(SymbolSet::default());
        }
        self.members[class].push(first, last);
        match &mut self.pieces[..] {
            [.., open] if open.2.index() == class && open.1 + 1 == first => open.1 = last,
            _ => self.pieces.push((first, last, ClassId::new(class))),
        }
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
        let mut alphabet = SymbolSet::default();
        for &(first, last, _) in &self.pieces {
            alphabet.push(first, last);
        }
        alphabet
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
        self.members(class).example().unwrap_or(self.least(class))
    }

    /// The class of a symbol, or `None` outside the alphabet.
    pub fn class_of(&self, symbol: Symbol) -> Option<ClassId> {
        match *self.pieces_from(symbol) {
            [(first, _, class), ..] if first <= symbol => Some(class),
            _ => None,
        }
    }

    /// The classes that overlap `set`, ascending.
    pub fn within(&self, set: &SymbolSet) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for &(first, last) in set.ranges() {
            for piece in self.pieces_from(first) {
                if piece.0 > last {
                    break;
                }
                classes.push(piece.2.index() as u64);
            }
        }
        classes.sort_unstable();
        classes.dedup();
        classes.iter().map_vec(|&class| ClassId::new(class as usize))
    }

    /// The pieces that do not end before `symbol`.
    fn pieces_from(&self, symbol: Symbol) -> &[(Symbol, Symbol, ClassId)] {
        &self.pieces[self.pieces.partition_point(|piece| piece.1 < symbol)..]
    }
}
