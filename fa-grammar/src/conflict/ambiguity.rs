//! The search for a sentence with two derivations.
//!
//! Two parsers start in the conflict's state, and each takes one of its actions. From then on each
//! may reduce as the automaton allows, and both read the same symbols. What lies below the
//! conflict's state is unknown, so it is guessed one edge at a time, for both, when a reduction
//! needs it. Once their stacks are equal, they have derived the same text in two ways. The search
//! is best-first, and prefers symbols that finish what the parsers have begun.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::{Example, Examples, Piece, edges, follow_edge};
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::grammar::{Grammar, ProductionId, Role, Symbol};
use crate::lr::{Action, Conflict, StateId};
use crate::terminal_set::TerminalSet;

/// What making one pair costs, in steps of the budget, beside the states in it.
const PAIR_STEPS: usize = 40;

/// The two parsers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// Both begin with the same state.
    stacks: [Vec<StateId>; 2],
    /// The action of the conflict that each has yet to take.
    due: [Option<Action>; 2],
    /// The terminals that can come next, if reductions have narrowed them.
    ahead: Option<TerminalSet>,
}

#[derive(Clone, Copy)]
enum Move {
    /// Puts one more symbol below both stacks.
    Guess(Symbol),
    /// One parser reduces.
    Reduce(usize, ProductionId),
    /// Both read a symbol.
    Read(Symbol),
}

struct Node {
    pair: Pair,
    cost: usize,
    /// The node that this one came from, and how.
    origin: Option<(usize, Move)>,
}

pub(super) fn search(
    examples: &Examples<'_>,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<Example> {
    let pair = Pair {
        stacks: [vec![conflict.state], vec![conflict.state]],
        due: [Some(conflict.actions[0]), Some(conflict.actions[1])],
        ahead: Some([conflict.terminal].into_iter().collect()),
    };
    let mut nodes = vec![Node { pair, cost: 0, origin: None }];
    let mut seen = HashSet::new();
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    while let Some(Reverse((_, _, index))) = queue.pop() {
        let Node { pair, cost, .. } = &nodes[index];
        if pair.has_met() {
            return example(examples, &nodes, index);
        }
        if !seen.insert(pair.clone()) {
            continue;
        }
        let cost = *cost;
        for (step, extra, pair) in moves(examples, pair) {
            let height = pair.stacks[0].len() + pair.stacks[1].len();
            budget.spend(PAIR_STEPS + height).ok()?;
            let distance = examples.shortest.distance(pair.stacks[0][0]);
            queue.push(Reverse((cost + extra + height, distance, nodes.len())));
            nodes.push(Node { pair, cost: cost + extra, origin: Some((index, step)) });
        }
    }
    None
}

impl Pair {
    fn must_reduce(&self) -> bool {
        self.due.iter().any(|due| matches!(due, Some(Action::Reduce(_))))
    }

    fn has_met(&self) -> bool {
        !self.must_reduce() && self.stacks[0] == self.stacks[1]
    }

    fn top(&self, parser: usize) -> StateId {
        *self.stacks[parser].last().expect("a reduction leaves the lowest state")
    }
}

/// Each move that the pair can make, with its cost and its result.
fn moves(examples: &Examples<'_>, pair: &Pair) -> Vec<(Move, usize, Pair)> {
    let Examples { grammar, automaton, .. } = examples;
    let mut all = Vec::new();
    let mut needs_guess = false;
    for parser in 0..2 {
        for (id, lookaheads) in &automaton.state(pair.top(parser)).reductions {
            let ahead = pair.ahead.as_ref().unwrap_or(lookaheads).intersection(lookaheads);
            if ahead.is_empty() || pair.due[parser].is_some_and(|due| due != Action::Reduce(*id)) {
                continue;
            }
            let (production, stack) = (grammar.production(*id), &pair.stacks[parser]);
            let Some(under) = stack.len().checked_sub(production.right.len() + 1) else {
                needs_guess = true;
                continue;
            };
            let Some(target) = automaton.state(stack[under]).goto(production.left) else {
                continue;
            };
            let mut next = Pair { ahead: Some(ahead), ..pair.clone() };
            next.stacks[parser].splice(under + 1.., [target]);
            next.due[parser] = None;
            all.push((Move::Reduce(parser, *id), 1, next));
        }
    }
    if needs_guess {
        for &(source, symbol) in &examples.sources[pair.stacks[0][0].index()] {
            let mut next = pair.clone();
            next.stacks.iter_mut().for_each(|stack| stack.insert(0, source));
            all.push((Move::Guess(symbol), 0, next));
        }
    }
    if !pair.must_reduce() {
        all.extend(reads(examples, pair));
    }
    all
}

/// A nonterminal is read as its cheapest text. One whose cheapest text is empty is not read, as
/// reductions reach it.
fn reads<'a>(
    examples: &'a Examples<'_>,
    pair: &'a Pair,
) -> impl Iterator<Item = (Move, usize, Pair)> {
    let automaton = examples.automaton;
    edges(automaton.state(pair.top(0))).filter_map(move |(symbol, target)| {
        let targets = [target, follow_edge(automaton.state(pair.top(1)), symbol)?];
        let first = examples.shortest.first_terminal(symbol)?;
        if pair.ahead.as_ref().is_some_and(|ahead| !ahead.contains(first)) {
            return None;
        }
        let mut next = Pair { stacks: pair.stacks.clone(), due: [None; 2], ahead: None };
        let mut cost = 1;
        for (stack, target) in next.stacks.iter_mut().zip(targets) {
            let only_begins = automaton.state(target).kernel.iter().all(|item| item.dot == 1);
            cost += if only_begins { 2 } else { 0 };
            stack.push(target);
        }
        Some((Move::Read(symbol), cost, next))
    })
}

/// The derivation of each symbol on one parser's stack.
type Forest = Vec<Vec<Piece>>;

/// Replays the moves that led to a node, and puts the cheapest context around the result.
fn example(examples: &Examples<'_>, nodes: &[Node], last: usize) -> Option<Example> {
    let Examples { grammar, shortest, .. } = examples;
    let origins = std::iter::successors(nodes[last].origin, |&(before, _)| nodes[before].origin);
    let steps = origins.map_vec(|(_, step)| step);
    let stack = &nodes[last].pair.stacks[0];
    let (below, mut before) = shortest.path(stack[0]);
    let completion = shortest.completion(&[&below[..], &stack[1..]].concat())?;
    before.extend(steps.iter().filter_map(|step| match step {
        Move::Guess(symbol) => Some(*symbol),
        _ => None,
    }));

    let spell = |&symbol: &Symbol| shortest.spell(&[symbol]);
    let mut forests: [Forest; 2] = [(); 2].map(|()| before.iter().map_vec(spell));
    let mut after = Vec::new();
    for &step in steps.iter().rev() {
        match step {
            Move::Guess(_) => {}
            Move::Read(symbol) => {
                forests.iter_mut().for_each(|forest| forest.push(spell(&symbol)));
                after.push(symbol);
            }
            Move::Reduce(parser, production) => reduce(grammar, &mut forests[parser], production),
        }
    }
    for item in completion {
        let rest = &grammar.production(item.production).right[item.dot..];
        after.extend(rest);
        if !differ_in_one_rule(grammar, &forests) {
            for forest in &mut forests {
                forest.extend(rest.iter().map(spell));
                reduce(grammar, forest, item.production);
            }
        }
    }
    let first = shared_length(&forests).min(forests[0].len() - 1);
    let sentence = [shortest.spell(&before), vec![Piece::Dot], shortest.spell(&after)].concat();
    Some(Example::Ambiguous { sentence, derivations: forests.map(|it| it[first..].concat()) })
}

fn reduce(grammar: &Grammar, forest: &mut Forest, id: ProductionId) {
    let production = grammar.production(id);
    let children = forest.split_off(forest.len() - production.right.len()).concat();
    forest.push([&[Piece::Open(production.left)], &children[..], &[Piece::Close]].concat());
}

fn shared_length([one, other]: &[Forest; 2]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

/// Whether all that differs lies within one of the user's rules, which is then the part to show.
fn differ_in_one_rule(grammar: &Grammar, forests: &[Forest; 2]) -> bool {
    let is_rule = |piece: &Piece| matches!(*piece, Piece::Open(id) if grammar.nonterminal(id).role == Role::Rule);
    shared_length(forests) + 1 >= forests[0].len()
        && forests[0].last().and_then(|top| top.first()).is_some_and(is_rule)
}
