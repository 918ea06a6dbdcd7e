//! Which trailing contexts can hold together, by running their automata side by side.

use super::rules::{ContextId, Matched};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, SortedSet};
use crate::regular::{Neighbor, StateId, Symbol};
use std::collections::{HashSet, VecDeque};

/// One way the text after a token can be.
pub(super) struct Sequel {
    /// The kind of its first symbol.
    pub first: Neighbor,
    /// The contexts that it starts with a match of.
    pub holding: Vec<ContextId>,
    /// The shortest such text, up to the end of the input.
    pub text: Vec<Symbol>,
}

/// For each context, its state, or `None` once it has matched.
type Runs = Vec<Option<StateId>>;

/// Every way that the text after a token can stand to `contexts`, shortest first.
pub(super) fn sequels(
    matched: &Matched,
    contexts: &[ContextId],
    budget: &mut Budget,
) -> Result<Vec<Sequel>, OverBudget> {
    let dfa = &matched.dfa;
    if contexts.is_empty() {
        let examples = [None, Some('\n'), Some('\r'), Some('a'), Some(' ')];
        let sequel = |(first, example): (_, Option<char>)| Sequel {
            first,
            holding: Vec::new(),
            text: example.map(Symbol::from).into_iter().collect_vec(),
        };
        return Ok(Neighbor::ALL.into_iter().zip(examples).map_vec(sequel));
    }
    let ends_before = |state: StateId, next| {
        dfa.label(state).context.is_some_and(|neighbors| neighbors.contains(next))
    };
    // A token has at least one symbol, so a context never starts at the start of the text.
    let starts = (1..Neighbor::ALL.len())
        .map(|before| contexts.iter().map_vec(|&it| Some(matched.context_starts(it)[before])));
    let mut todo: VecDeque<(Neighbor, Runs, Vec<Symbol>)> =
        starts.map(|runs| (Neighbor::Edge, runs, Vec::new())).collect();
    let (mut seen, mut kinds, mut sequels) = (HashSet::new(), SortedSet::new(), Vec::new());
    while let Some((first, runs, text)) = todo.pop_front() {
        budget.spend(16 * dfa.classes().len() * contexts.len() + text.len())?;
        let holds =
            |index: &usize| runs[*index].is_none_or(|state| ends_before(state, Neighbor::Edge));
        let holding = (0..contexts.len()).filter(holds).map_vec(|index| contexts[index]);
        if kinds.insert((first, holding.clone())) {
            sequels.push(Sequel { first, holding, text: text.clone() });
        }
        for class in dfa.classes().ids() {
            let symbol = dfa.classes().example(class);
            let step = |run: &Option<StateId>| {
                run.filter(|&state| !ends_before(state, Neighbor::of(symbol)))
                    .map(|state| dfa.next(state, class))
            };
            let (first, runs): (_, Runs) = (
                if text.is_empty() { Neighbor::of(symbol) } else { first },
                runs.iter().map_vec(step),
            );
            if seen.insert((first, runs.clone())) {
                todo.push_back((first, runs, [&text[..], &[symbol]].concat()));
            }
        }
    }
    Ok(sequels)
}
