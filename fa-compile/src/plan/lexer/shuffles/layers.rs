//! The transitions of at most 128 states, as a few layers that each correct those before.
//!
//! At the bottom, a new token begins on every class. A layer of *sets* then gives each state one
//! target on many classes, and a layer of *cells* holds single edges.

use super::comb::{self, NO_ROW};
use super::{Classes, ENTRIES, Table, each};
use crate::collections::CollectVec;

/// More layers than this would cost about as much as a load for each symbol.
const MOST_LAYERS: usize = 8;

/// The layers. The sets come first.
pub(super) struct Layers {
    /// For each class, a bit for each of eight sets that holds it; for each state, the bit of its
    /// set; and for each state, its target on that set.
    pub sets: Vec<[Table; 3]>,
    /// For each state, its row's base; and the comb's classes and targets.
    pub cells: Vec<[Table; 3]>,
}

impl Layers {
    /// The layers that turn `firsts` into each of `rows`, unless they are too many.
    pub fn new(rows: &[Table], firsts: &Table) -> Option<Self> {
        let mut layers = Self { sets: Vec::new(), cells: Vec::new() };
        let differences = |row: &Table| classes_where(&|class| row[class] != firsts[class]);
        let mut wrong = rows.iter().map(differences).collect_vec();
        let count =
            |wrong: &[Classes]| wrong.iter().map(|row| row.count_ones() as usize).sum::<usize>();
        while layers.sets.len() < MOST_LAYERS && count(&wrong) > ENTRIES * 3 / 4 {
            let (sets, left) = sets(rows, &wrong);
            // A layer of cells costs the same, and is worth almost a whole table.
            if count(&wrong) - count(&left) < ENTRIES * 3 / 4 {
                break;
            }
            layers.sets.push(sets);
            wrong = left;
        }
        while count(&wrong) > 0 && layers.sets.len() + layers.cells.len() < MOST_LAYERS {
            layers.cells.push(cells(rows, &mut wrong));
        }
        (count(&wrong) == 0).then_some(layers)
    }
}

fn classes_where(holds: &dyn Fn(usize) -> bool) -> Classes {
    (0..ENTRIES).fold(0, |classes, class| classes | Classes::from(holds(class)) << class)
}

/// A layer of sets, and the classes that it leaves wrong. The set that corrects most is taken, eight times.
fn sets(rows: &[Table], wrong: &[Classes]) -> ([Table; 3], Vec<Classes>) {
    let [mut members, mut bits, mut targets] = [[0; ENTRIES]; 3];
    // For each state, the classes that lead to the target that it lacks most.
    let (mut wanted, mut candidates) = (vec![0; rows.len()], Vec::new());
    for (state, row) in rows.iter().enumerate() {
        let (mut counts, target) = ([0_u8; 256], &mut targets[state]);
        for class in each(wrong[state]) {
            counts[usize::from(row[class])] += 1;
            if counts[usize::from(row[class])] > counts[usize::from(*target)] {
                *target = row[class];
            }
        }
        if counts[usize::from(*target)] > 1 {
            wanted[state] = classes_where(&|class| row[class] == *target);
            if !candidates.contains(&wanted[state]) {
                candidates.push(wanted[state]);
            }
        }
    }

    let after = |state: usize, set: Classes| wrong[state] & !set | set & !wanted[state];
    let mut left = wrong.to_vec();
    for bit in 0..8 {
        let gain = |state: usize, set| {
            left[state].count_ones().saturating_sub(after(state, set).count_ones())
        };
        let (mut most, mut best) = (0, 0);
        for &set in &candidates {
            let total = (0..rows.len()).map(|state| gain(state, set)).sum();
            (most, best) = if total > most { (total, set) } else { (most, best) };
        }
        each(best).into_iter().for_each(|class| members[class] |= 1 << bit);
        for (state, left) in left.iter_mut().enumerate() {
            if after(state, best).count_ones() < left.count_ones() {
                (bits[state], *left) = (1 << bit, after(state, best));
            }
        }
    }
    ([members, bits, targets], left)
}

/// A layer of cells for the rows that fit. `wrong` becomes what is left.
fn cells(rows: &[Table], wrong: &mut [Classes]) -> [Table; 3] {
    let found = comb::bases(wrong);
    let [checks, targets] = comb::cells(wrong, &found, &|state, class| rows[state][class]);
    let mut bases = [NO_ROW; ENTRIES];
    for (state, base) in found.into_iter().enumerate() {
        if base != NO_ROW {
            (bases[state], wrong[state]) = (base, 0);
        }
    }
    [bases, checks, targets]
}
