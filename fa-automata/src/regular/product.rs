//! The product construction: two automata run side by side, in O(k n m) at worst.

use super::{Classes, Dfa, StateId};
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use std::collections::HashMap;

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
    pairs_from([(left.start(), right.start()); 5], left, right, combine, budget)
}

/// The same for matches inside a text: it has a start state after each kind of neighbor.
pub fn product_in_text<A, B, L>(
    left: &Dfa<A>,
    right: &Dfa<B>,
    combine: impl FnMut(&A, &B) -> L,
    budget: &mut Budget,
) -> Result<Dfa<L>, OverBudget> {
    let starts = std::array::from_fn(|kind| (left.entries()[0][kind], right.entries()[0][kind]));
    pairs_from(starts, left, right, combine, budget)
}

fn pairs_from<A, B, L>(
    starts: [(StateId, StateId); 5],
    left: &Dfa<A>,
    right: &Dfa<B>,
    mut combine: impl FnMut(&A, &B) -> L,
    budget: &mut Budget,
) -> Result<Dfa<L>, OverBudget> {
    let alphabet = left.classes().alphabet().intersection(&right.classes().alphabet());
    let classes = Classes::new(
        &alphabet,
        left.classes().sets().iter().chain(right.classes().sets()),
        budget,
    )?;
    let columns = (classes.ids().map(|class| classes.least(class))).filter_map_vec(|symbol| {
        left.classes().class_of(symbol).zip(right.classes().class_of(symbol))
    });

    let (mut pairs, mut ids) = (Vec::new(), HashMap::new());
    let mut number = |pair, pairs: &mut Vec<_>| {
        *ids.entry(pair).or_insert_with(|| {
            pairs.push(pair);
            StateId::new(pairs.len() - 1)
        })
    };
    let starts = starts.map(|pair| number(pair, &mut pairs));
    let (mut next, mut labels) = (Vec::new(), Vec::new());
    while let Some(&(from_left, from_right)) = pairs.get(labels.len()) {
        budget.spend(8 * (columns.len() + 1))?;
        for &(left_class, right_class) in &columns {
            let pair = (left.next(from_left, left_class), right.next(from_right, right_class));
            next.push(number(pair, &mut pairs));
        }
        labels.push(combine(left.label(from_left), right.label(from_right)));
    }
    Ok(Dfa::with_entries(classes, next, labels, vec![starts]))
}
