//! Which trailing contexts can hold together, by running their automata side by side.

use super::rules::{ContextId, Matched};
use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner};
use crate::regular::{Neighbor, Neighbors, StateId, Symbol};
use crate::spec::lexer::RuleId;

/// One case of the text after a token: all that the conditions of rules can tell of it.
pub(super) struct Sequel {
    /// The kind of its first symbol.
    pub first: Neighbor,
    /// The numbers of the contexts that it starts with a match of.
    pub holding: Vec<usize>,
    /// The shortest such text, up to the end of the input.
    pub text: Vec<Symbol>,
}

/// What stands for the state of a context once it has matched.
const MATCHED: usize = usize::MAX;

/// The numbers of the contexts of these rules, ascending.
pub(super) fn contexts_of(matched: &Matched, ends: &[(RuleId, Neighbors)]) -> Vec<usize> {
    let mut contexts = Vec::new();
    for (rule, _) in ends {
        for (context, _) in &matched.guards[rule.index()] {
            if let Err(at) = contexts.binary_search(&context.index()) {
                contexts.insert(at, context.index());
            }
        }
    }
    contexts
}

/// One sequel for each possible pair of a first neighbor and a subset of `contexts` that match, shortest
/// first. It is a breadth-first search over the product of their automata.
pub(super) fn sequels(
    matched: &Matched,
    contexts: &[usize],
    budget: &mut Budget,
) -> Result<Vec<Sequel>, OverBudget> {
    let (dfa, mut sequels) = (&matched.dfa, Vec::new());
    if contexts.is_empty() {
        sequels.push(Sequel { first: Neighbor::Edge, holding: Vec::new(), text: Vec::new() });
        for &byte in b"\n\ra " {
            let text = vec![Symbol::from(byte)];
            sequels.push(Sequel { first: Neighbor::of(text[0]), holding: Vec::new(), text });
        }
        return Ok(sequels);
    }
    let has_matched = |state: usize, next| {
        state == MATCHED
            || matches!(dfa.label(StateId::new(state)).context, Some(ends) if ends.contains(next))
    };
    // Texts of one length, each with the kind of its first symbol and the state of each context.
    let mut level = Vec::new();
    // A token has at least one symbol, so a context never starts at the start of the text.
    for before in 1..Neighbor::ALL.len() {
        let start =
            |&context: &usize| matched.context_starts(ContextId::new(context))[before].index();
        level.push((Vec::new(), Neighbor::Edge, contexts.iter().map_vec(start)));
    }
    let (mut seen, mut kinds) = (Interner::default(), Interner::default());
    while !level.is_empty() {
        for &(ref text, first, ref states) in &std::mem::take(&mut level) {
            budget.spend(16 * dfa.classes().len() * contexts.len() + text.len())?;
            let holds = |at: usize| has_matched(states[at], Neighbor::Edge).then_some(contexts[at]);
            let holding = (0..contexts.len()).filter_map_vec(holds);
            if is_new(&mut kinds, first, &holding) {
                sequels.push(Sequel { first, holding, text: text.clone() });
            }
            for class in dfa.classes().ids() {
                let symbol = dfa.classes().example(class);
                let first = if text.is_empty() { Neighbor::of(symbol) } else { first };
                let step = |&state: &usize| match has_matched(state, Neighbor::of(symbol)) {
                    true => MATCHED,
                    false => dfa.next(StateId::new(state), class).index(),
                };
                let states = states.iter().map_vec(step);
                if is_new(&mut seen, first, &states) {
                    let mut text = text.clone();
                    text.push(symbol);
                    level.push((text, first, states));
                }
            }
        }
    }
    Ok(sequels)
}

/// Adds `first` with `numbers` to `known`, and tells whether the two are new together.
fn is_new(known: &mut Interner, first: Neighbor, numbers: &[usize]) -> bool {
    let mut key = numbers.to_vec();
    key.push(first as usize);
    known.insert(&key)
}
