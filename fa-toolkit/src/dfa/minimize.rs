//! Three ways to find the states that no string tells apart, and the Myhill-Nerode classes.
//!
//! Hopcroft's is the pipeline's, and takes O(k n log n) for n states and k columns. Refinement by
//! rounds and table filling take O(k n²), and are here for their working.

use std::collections::VecDeque;

use super::{Dfa, inner, outer};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::numbering::Numbering;
use crate::regular;
use crate::{Budget, StateId};

/// Minimisation by rounds (Moore's algorithm), with its working.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refinement {
    /// Round `i` groups the states that no string of at most `i` letters tells apart. Each has more
    /// classes than the one before, and no string splits the last. Unreachable states take part.
    pub rounds: Vec<Vec<Vec<StateId>>>,
    /// The minimal DFA: the reachable classes of the last round.
    pub dfa: Dfa,
}

/// The filled table of pairs: for each two states, a shortest string that tells them apart.
#[derive(Clone, Debug)]
pub struct PairTable {
    dfa: Dfa,
    /// By [`cell`].
    marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Equivalent,
    /// One accepts and the other does not.
    AtOnce,
    /// This column leads to a pair that was marked earlier.
    After(u32),
}

/// The strings that lead to one state of the minimal DFA.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NerodeClass {
    /// A shortest of them.
    pub shortest: String,
    /// Whether they are members.
    pub accepting: bool,
    /// Whether nothing can be added to them to make a member.
    pub dead: bool,
}

/// The place of two different states in a triangular table.
fn cell(one: StateId, other: StateId) -> usize {
    let (low, high) = (one.min(other).index(), one.max(other).index());
    high * (high - 1) / 2 + low
}

impl Dfa {
    /// The smallest DFA for the same language, by Hopcroft's algorithm. Where the states had
    /// names, one that merges several is named after them: `{2,7}`.
    ///
    /// # Errors
    ///
    /// Past the budget, which is charged for memory: about eight steps a cell.
    ///
    /// ```
    /// # use fa_toolkit::Dfa;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let cycle = Dfa::from_table(&['a'], &[1, 2, 3, 0], &[true, false, true, false])?;
    /// assert_eq!(cycle.minimize(budget)?.state_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn minimize(&self, budget: &mut Budget) -> Result<Self> {
        budget.spend(self.state_count() * (8 + 4 * self.columns.len()))?;
        let table = regular::minimize(&self.table);
        let names = self.names.as_ref().map(|names| self.merged_names(names, &table));
        Ok(Self { table, alphabet: self.alphabet.clone(), columns: self.columns.clone(), names })
    }

    fn merged_names(&self, names: &[String], minimal: &regular::Dfa<bool>) -> Vec<String> {
        let mut images = vec![None; self.state_count()];
        let mut pending = vec![(self.table.start(), minimal.start())];
        while let Some((state, image)) = pending.pop() {
            if images[state.index()].replace(image).is_none() {
                pending.extend(
                    self.table.row(state).iter().copied().zip(minimal.row(image).iter().copied()),
                );
            }
        }
        let mut groups = vec![Vec::new(); minimal.len()];
        for (name, image) in names.iter().zip(images) {
            image.into_iter().for_each(|image| groups[image.index()].push(name.as_str()));
        }
        let name = |group: Vec<&str>| match group[..] {
            [only] => only.to_owned(),
            _ => format!("{{{}}}", group.join(",")),
        };
        groups.into_iter().map_vec(name)
    }

    /// Minimises by splitting the states in rounds.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn refine(&self, budget: &mut Budget) -> Result<Refinement> {
        let mut class_of: Vec<usize> = Vec::new();
        let mut rounds: Vec<Vec<Vec<StateId>>> = Vec::new();
        loop {
            budget.spend(self.state_count() * (12 + 2 * self.columns.len()))?;
            let mut signatures = Numbering::new();
            let mut classify = |state: StateId| {
                let targets = self.table.row(inner(state)).iter();
                let signature: Vec<usize> =
                    targets.filter_map_vec(|to| class_of.get(to.index()).copied());
                signatures.insert((self.is_accepting(state), signature)).0
            };
            class_of = self.states().map_vec(&mut classify);
            let mut classes = vec![Vec::new(); signatures.keys().len()];
            self.states().for_each(|state| classes[class_of[state.index()]].push(state));
            if rounds.last() == Some(&classes) {
                return Ok(Refinement { rounds, dfa: self.minimize(budget)? });
            }
            rounds.push(classes);
        }
    }

    /// Fills the table of pairs, breadth first from those that the empty string tells apart.
    ///
    /// # Errors
    ///
    /// Past the budget.
    ///
    /// ```
    /// # use fa_toolkit::{Dfa, StateId};
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let cycle = Dfa::from_table(&['a'], &[1, 2, 0], &[true, false, false])?;
    /// let witness = cycle.fill_table(budget)?.witness(StateId::new(1), StateId::new(2));
    /// assert_eq!(witness.as_deref(), Some("a"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fill_table(&self, budget: &mut Budget) -> Result<PairTable> {
        let (count, width) = (self.state_count(), self.columns.len());
        let pairs = count.saturating_mul(count - 1) / 2;
        budget.spend(pairs.saturating_mul(2 + width))?;
        let mut sources = vec![Vec::new(); count * width];
        let mut marks = vec![Mark::Equivalent; pairs];
        let mut queue = VecDeque::new();
        for state in self.states() {
            (0..width).for_each(|column| {
                sources[self.target(state, column).index() * width + column].push(state)
            });
            for other in StateId::all(state.index()) {
                if self.is_accepting(state) != self.is_accepting(other) {
                    marks[cell(state, other)] = Mark::AtOnce;
                    queue.push_back((state, other));
                }
            }
        }
        while let Some((one, other)) = queue.pop_front() {
            for column in 0..width {
                for &p in &sources[one.index() * width + column] {
                    for &q in &sources[other.index() * width + column] {
                        if marks[cell(p, q)] == Mark::Equivalent {
                            marks[cell(p, q)] = Mark::After(column as u32);
                            queue.push_back((p, q));
                        }
                    }
                }
            }
        }
        Ok(PairTable { dfa: self.clone(), marks })
    }

    /// The Myhill-Nerode classes of the language, in the order of the minimal DFA's states. Their
    /// number is its index.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn nerode_classes(&self, budget: &mut Budget) -> Result<Vec<NerodeClass>> {
        let minimal = self.minimize(budget)?;
        let (paths, live) = (minimal.paths(), minimal.live());
        let class = |state: regular::StateId| {
            let shortest: String =
                paths.example(state).into_iter().filter_map(char::from_u32).collect();
            budget.spend(shortest.len())?;
            Ok(NerodeClass {
                shortest,
                accepting: minimal.is_accepting(outer(state)),
                dead: !live[state.index()],
            })
        };
        try_map(minimal.table.states(), class)
    }
}

impl PairTable {
    fn mark(&self, one: StateId, other: StateId) -> Mark {
        if one == other { Mark::Equivalent } else { self.marks[cell(one, other)] }
    }

    /// A shortest string that is accepted from exactly one of the states, or `None` if they are
    /// equivalent.
    pub fn witness(&self, mut one: StateId, mut other: StateId) -> Option<String> {
        let mut word = String::new();
        loop {
            let column = match self.mark(one, other) {
                Mark::Equivalent => return None,
                Mark::AtOnce => return Some(word),
                Mark::After(column) => column as usize,
            };
            word.extend(self.dfa.columns[column].example());
            (one, other) = (self.dfa.target(one, column), self.dfa.target(other, column));
        }
    }

    /// The groups of equivalent states, unreachable ones included, in the order of their first.
    pub fn classes(&self) -> Vec<Vec<StateId>> {
        let mut classes: Vec<Vec<StateId>> = Vec::new();
        for state in self.dfa.states() {
            match classes.iter_mut().find(|class| self.mark(class[0], state) == Mark::Equivalent) {
                Some(class) => class.push(state),
                None => classes.push(vec![state]),
            }
        }
        classes
    }
}
