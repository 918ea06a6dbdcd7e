//! A finished forest: counting its trees, and spelling each as steps.

use super::TreeCount;
use super::packed::{Meaning, Part, Way};

use alloc::vec;
use alloc::vec::Vec;

/// Each choice's ways in order of preference, such that first ways never form a cycle.
pub struct Choices {
    root: Part,
    /// By choice, and one more: the place of its first way.
    bounds: Vec<u32>,
    ways: Vec<Way>,
}

/// Which way a tree takes at a choice that has several.
#[derive(Clone, Copy)]
pub struct Decision {
    taken: usize,
    of: usize,
}

/// Changes the decisions of one tree into those of the next, if there is one.
pub fn next_decisions(decisions: &mut Vec<Decision>) -> bool {
    while let Some(last) = decisions.pop() {
        if last.taken + 1 < last.of {
            decisions.push(Decision { taken: last.taken + 1, ..last });
            return true;
        }
    }
    false
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Never,
    OnPath,
    Done,
}

impl Choices {
    pub fn new(root: Part, bounds: Vec<u32>, ways: Vec<Way>) -> Self {
        let mut choices = Self { root, bounds, ways };
        for choice in 0..choices.len() {
            choices.ways_mut(choice).sort_unstable_by_key(|way| way.rank);
        }
        choices.break_cycles();
        choices
    }

    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn ways(&self, choice: usize) -> &[Way] {
        &self.ways[self.bounds[choice] as usize..self.bounds[choice + 1] as usize]
    }

    fn ways_mut(&mut self, choice: usize) -> &mut [Way] {
        &mut self.ways[self.bounds[choice] as usize..self.bounds[choice + 1] as usize]
    }

    /// Follows first ways depth first. Where they come round, the innermost choice of the cycle
    /// that is not at its original way falls back on its next. Original ways form no cycle, so
    /// there always is one.
    fn break_cycles(&mut self) {
        let mut visits = vec![Visit::Never; self.len()];
        let mut path = Vec::new();
        for root in 0..self.len() {
            path.extend((visits[root] == Visit::Never).then_some(root));
            while let Some(&choice) = path.last() {
                visits[choice] = Visit::OnPath;
                let mut children = self.ways(choice)[0].parts.into_iter().filter_map(Part::choice);
                match children.find(|&child| visits[child] != Visit::Done) {
                    None => visits[path.pop().unwrap_or(choice)] = Visit::Done,
                    Some(child) if visits[child] == Visit::Never => path.push(child),
                    Some(_) => {
                        while let Some(stuck) = path.pop_if(|it| self.ways(*it)[0].is_original()) {
                            visits[stuck] = Visit::Never;
                        }
                        self.ways_mut(path[path.len() - 1]).rotate_left(1);
                    }
                }
            }
        }
    }

    /// The steps of the tree that follows `decisions` and then takes first ways, which are added.
    pub fn steps(&self, decisions: &mut Vec<Decision>) -> Vec<Part> {
        let (mut steps, mut pending) = (Vec::new(), vec![self.root]);
        let mut decided = 0;
        while let Some(part) = pending.pop() {
            match part.meaning() {
                Meaning::Nothing => {}
                Meaning::Shift | Meaning::Step | Meaning::Reduce(_) => steps.push(part),
                Meaning::Choice(choice) => {
                    let (ways, mut taken) = (self.ways(choice), 0);
                    if ways.len() > 1 {
                        if decided == decisions.len() {
                            decisions.push(Decision { taken, of: ways.len() });
                        }
                        taken = decisions[decided].taken;
                        decided += 1;
                    }
                    pending.extend(ways[taken].parts.into_iter().rev());
                }
            }
        }
        steps
    }

    /// Sums of products, depth first. Every choice has a tree, so any cycle gives infinitely many.
    #[inline]
    pub fn count(&self) -> TreeCount {
        let mut visits = vec![Visit::Never; self.len()];
        // `None` is more than fits.
        let mut counts = vec![Some(0_u128); self.len()];
        let mut path: Vec<_> = self.root.choice().map(|root| (root, 0)).into_iter().collect();
        let count = |counts: &[_], part: Part| part.choice().map_or(Some(1), |it| counts[it]);
        while let Some((choice, done)) = path.pop() {
            visits[choice] = Visit::OnPath;
            let Some(&Way { parts: [first, rest], .. }) = self.ways(choice).get(done) else {
                visits[choice] = Visit::Done;
                continue;
            };
            let mut children = [first, rest].into_iter().filter_map(Part::choice);
            match children.find(|&child| visits[child] != Visit::Done) {
                Some(child) if visits[child] == Visit::OnPath => return TreeCount::Infinite,
                Some(child) => path.extend([(choice, done), (child, 0)]),
                None => {
                    let product = || count(&counts, first)?.checked_mul(count(&counts, rest)?);
                    counts[choice] = counts[choice].and_then(|sum| sum.checked_add(product()?));
                    path.push((choice, done + 1));
                }
            }
        }
        count(&counts, self.root).map_or(TreeCount::TooMany, TreeCount::Exactly)
    }
}
