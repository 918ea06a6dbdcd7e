//! The product construction: two automata run side by side, in O(k n m) at worst.

use super::dfa::Table;
use super::{Classes, Dfa, Neighbor, StateId};
use crate::budget::{Budget, OverBudget};
use crate::collections::{Numbers, mix};

/// The reachable pairs of states from the two start states, labelled by `combine`.
///
/// With `&`, `|` and `!` on the labels this gives intersection, union and difference. It reads the
/// symbols that both alphabets have. The result is not minimal.
pub fn product<A, B, L>(
    left: &Dfa<A>,
    right: &Dfa<B>,
    combine: impl FnMut(&A, &B) -> L,
    budget: &mut Budget,
) -> Result<Dfa<L>, OverBudget> {
    labelled(&[Neighbor::Edge; 5], left, right, combine, budget)
}

/// The same for matches inside a text: it has a start state after each kind of neighbor.
pub fn product_in_text<A, B, L>(
    left: &Dfa<A>,
    right: &Dfa<B>,
    combine: impl FnMut(&A, &B) -> L,
    budget: &mut Budget,
) -> Result<Dfa<L>, OverBudget> {
    labelled(&Neighbor::ALL, left, right, combine, budget)
}

fn labelled<A, B, L>(
    kinds: &[Neighbor; 5],
    left: &Dfa<A>,
    right: &Dfa<B>,
    mut combine: impl FnMut(&A, &B) -> L,
    budget: &mut Budget,
) -> Result<Dfa<L>, OverBudget> {
    let mut labels = Vec::new();
    let label = &mut |a: usize, b: usize| labels.push(combine(&left.labels[a], &right.labels[b]));
    match pairs(kinds, &left.table, &right.table, label, budget) {
        Ok(table) => Ok(Dfa { table, labels }),
        Err(over) => Err(over),
    }
}

/// The table of the pairs, each of which goes to `label` in turn. Its start states are those of the
/// two sides after `kinds`.
fn pairs(
    kinds: &[Neighbor; 5],
    left: &Table,
    right: &Table,
    label: &mut dyn FnMut(usize, usize),
    budget: &mut Budget,
) -> Result<Table, OverBudget> {
    let alphabet = left.classes.alphabet().intersection(&right.classes.alphabet());
    let mut sets = Vec::new();
    for set in left.classes.sets() {
        sets.push(set);
    }
    for set in right.classes.sets() {
        sets.push(set);
    }
    let (classes, mut columns) = (Classes::of_sets(&alphabet, sets, budget)?, Vec::new());
    for class in classes.ids() {
        let symbol = classes.least(class);
        if let (Some(a), Some(b)) = (left.classes.class_of(symbol), right.classes.class_of(symbol))
        {
            columns.push((a.index(), b.index()));
        }
    }

    let (mut pairs, mut numbers) = (Vec::new(), Numbers::default());
    let mut number = |a: StateId, b: StateId, pairs: &mut Vec<(usize, usize)>| {
        let pair = (a.index(), b.index());
        let number = numbers.number(mix(mix(0, pair.0), pair.1), &|known| pairs[known] == pair);
        if number == pairs.len() {
            pairs.push(pair);
        }
        StateId::new(number)
    };
    let mut starts = [StateId::default(); 5];
    for &start in &Neighbor::ALL {
        let kind = kinds[start as usize] as usize;
        starts[start as usize] = number(left.entries[0][kind], right.entries[0][kind], &mut pairs);
    }
    let (mut next, mut done) = (Vec::new(), 0);
    while done < pairs.len() {
        budget.spend(8 * (columns.len() + 1))?;
        let (a, b) = pairs[done];
        let (left_row, right_row) = (left.row(StateId::new(a)), right.row(StateId::new(b)));
        for &(left_class, right_class) in &columns {
            next.push(number(left_row[left_class], right_row[right_class], &mut pairs));
        }
        label(a, b);
        done += 1;
    }
    Ok(Table::new(classes, done, next, vec![starts]))
}
