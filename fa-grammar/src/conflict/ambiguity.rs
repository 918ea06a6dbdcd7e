//! The search for a sentence with two derivations.
//!
//! Two parsers start in the conflict's state, and each takes one of its actions. From then on each
//! may reduce as the automaton allows, and both read the same symbols. What lies below the
//! conflict's state is unknown, so it is guessed one edge at a time, for both, when a reduction
//! needs it. Once their stacks are equal, they have derived the same text in two ways. The search
//! is best-first, and prefers symbols that finish what the parsers have begun.

use super::{Example, Examples, Piece, Queue, edges, follow_edge};
use crate::budget::Budget;
use crate::collections::{CollectVec, Interner};
use crate::grammar::{Grammar, ProductionId, Role, Symbol};
use crate::lr::{Action, Conflict, StateId};
use crate::terminal_set::TerminalSet;

/// What making one pair costs, in steps of the budget, beside the states in it.
const PAIR_STEPS: usize = 40;

/// The two parsers.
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
    let mut ahead = TerminalSet::default();
    ahead.insert(conflict.terminal);
    let pair = Pair {
        stacks: [vec![conflict.state], vec![conflict.state]],
        due: [Some(conflict.actions[0]), Some(conflict.actions[1])],
        ahead: Some(ahead),
    };
    let mut nodes = vec![Node { pair, cost: 0, origin: None }];
    // An entry is the distance of the lowest state from a start, and a node.
    let (mut queue, mut seen) = (Queue::default(), Interner::default());
    queue.push(0, &[0, 0]);
    while let Some((_, entry)) = queue.pop() {
        let (index, first_new) = (entry[1], nodes.len());
        if nodes[index].pair.has_met() {
            return example(examples, &nodes, index);
        }
        if !seen.insert(&nodes[index].pair.key()) {
            continue;
        }
        let mut successors = moves(examples, &nodes[index], index);
        nodes.append(&mut successors);
        let new_nodes = first_new..nodes.len();
        for new in new_nodes {
            let Node { pair, cost, .. } = &nodes[new];
            let height = pair.stacks[0].len() + pair.stacks[1].len();
            budget.spend(PAIR_STEPS + height).ok()?;
            let distance = examples.shortest.distance(pair.stacks[0][0]).min(usize::MAX as u64);
            queue.push((cost + height) as u64, &[distance as usize, new]);
        }
    }
    None
}

impl Pair {
    fn must_reduce(&self) -> bool {
        matches!(self.due, [Some(Action::Reduce(_)), _] | [_, Some(Action::Reduce(_))])
    }

    fn has_met(&self) -> bool {
        !self.must_reduce() && self.stacks[0] == self.stacks[1]
    }

    fn top(&self, parser: usize) -> StateId {
        *self.stacks[parser].last().expect("a reduction leaves the lowest state")
    }

    /// The same parsers, with these terminals ahead.
    fn before(&self, ahead: Option<TerminalSet>) -> Self {
        Self { stacks: [self.stacks[0].clone(), self.stacks[1].clone()], due: self.due, ahead }
    }

    /// Numbers that tell it from every other pair of its search.
    fn key(&self) -> Vec<usize> {
        let mut key = Vec::new();
        for parser in 0..2 {
            key.push(usize::from(self.due[parser].is_some()));
            key.push(self.stacks[parser].len());
            for state in &self.stacks[parser] {
                key.push(state.index());
            }
        }
        if let Some(ahead) = &self.ahead {
            ahead.write_key(&mut key);
        }
        key
    }
}

/// The result of each move that can be made from node `index`.
fn moves(examples: &Examples<'_>, node: &Node, index: usize) -> Vec<Node> {
    let Node { pair, cost, .. } = node;
    let Examples { grammar, automaton, .. } = examples;
    let mut all = Vec::new();
    let mut add = |step, extra: usize, pair| {
        all.push(Node { pair, cost: cost + extra, origin: Some((index, step)) });
    };
    let mut needs_guess = false;
    for parser in 0..2 {
        for (id, lookaheads) in &automaton.state(pair.top(parser)).reductions {
            let ahead = pair.ahead.as_ref().unwrap_or(lookaheads).intersection(lookaheads);
            if ahead.is_empty()
                || matches!(pair.due[parser], Some(due) if due != Action::Reduce(*id))
            {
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
            let mut next = pair.before(Some(ahead));
            next.stacks[parser].truncate(under + 1);
            next.stacks[parser].push(target);
            next.due[parser] = None;
            add(Move::Reduce(parser, *id), 1, next);
        }
    }
    if needs_guess {
        for &(symbol, source) in &examples.sources[pair.stacks[0][0].index()] {
            let mut next = pair.before(pair.ahead.clone());
            next.stacks[0].insert(0, source);
            next.stacks[1].insert(0, source);
            add(Move::Guess(symbol), 0, next);
        }
    }
    if !pair.must_reduce() {
        for &(symbol, target) in &edges(automaton.state(pair.top(0))) {
            if let Some((extra, next)) = read(examples, pair, symbol, target) {
                add(Move::Read(symbol), extra, next);
            }
        }
    }
    all
}

/// The cost and the result of reading a symbol that takes the first parser to `target`.
///
/// A nonterminal is read as its cheapest text. One whose cheapest text is empty is not read, as
/// reductions reach it.
fn read(
    examples: &Examples<'_>,
    pair: &Pair,
    symbol: Symbol,
    target: StateId,
) -> Option<(usize, Pair)> {
    let automaton = examples.automaton;
    let other_target = follow_edge(automaton.state(pair.top(1)), symbol)?;
    let first = examples.shortest.first_terminal(symbol)?;
    if let Some(ahead) = &pair.ahead
        && !ahead.contains(first)
    {
        return None;
    }
    let mut next = pair.before(None);
    next.due = [None; 2];
    next.stacks[0].push(target);
    next.stacks[1].push(other_target);
    let extra = |target| {
        let only_begins = automaton.state(target).kernel.iter().all(|item| item.dot == 1);
        if only_begins { 2 } else { 0 }
    };
    Some((1 + extra(target) + extra(other_target), next))
}

/// The derivation of each symbol on one parser's stack.
type Forest = Vec<Vec<Piece>>;

/// Replays the moves that led to a node, and puts the cheapest context around the result.
fn example(examples: &Examples<'_>, nodes: &[Node], last: usize) -> Option<Example> {
    let Examples { grammar, shortest, .. } = examples;
    let stack = &nodes[last].pair.stacks[0];
    let (mut states, mut before) = shortest.path(stack[0]);
    states.extend_from_slice(&stack[1..]);
    let completion = shortest.completion(&states)?;
    // The nodes that moves led to, the last first.
    let (mut trail, mut node) = (Vec::new(), last);
    while let Some((origin, step)) = nodes[node].origin {
        if let Move::Guess(symbol) = step {
            before.push(symbol);
        }
        trail.push(node);
        node = origin;
    }

    let push = |forests: &mut [Forest; 2], symbols: &[Symbol]| {
        for forest in forests {
            forest.append(&mut symbols.iter().map_vec(|&symbol| shortest.spell(&[symbol])));
        }
    };
    let (mut forests, mut after) = ([Vec::new(), Vec::new()], Vec::new());
    push(&mut forests, &before);
    while let Some(node) = trail.pop() {
        match nodes[node].origin?.1 {
            Move::Guess(_) => {}
            Move::Read(symbol) => {
                push(&mut forests, &[symbol]);
                after.push(symbol);
            }
            Move::Reduce(parser, id) => reduce(grammar, &mut forests[parser], id),
        }
    }
    for item in &completion {
        let rest = &grammar.production(item.production).right[item.dot..];
        after.extend_from_slice(rest);
        if !differ_in_one_rule(grammar, &forests) {
            push(&mut forests, rest);
            reduce(grammar, &mut forests[0], item.production);
            reduce(grammar, &mut forests[1], item.production);
        }
    }
    let first = shared_length(&forests).min(forests[0].len() - 1);
    let shown = |forest: &Forest| forest[first..].concat();
    let sentence = [shortest.spell(&before), vec![Piece::Dot], shortest.spell(&after)].concat();
    Some(Example::Ambiguous { sentence, derivations: [shown(&forests[0]), shown(&forests[1])] })
}

fn reduce(grammar: &Grammar, forest: &mut Forest, id: ProductionId) {
    let production = grammar.production(id);
    let children = forest.split_off(forest.len() - production.right.len()).concat();
    forest.push([vec![Piece::Open(production.left)], children, vec![Piece::Close]].concat());
}

fn shared_length([one, other]: &[Forest; 2]) -> usize {
    let most = one.len().min(other.len());
    (0..most).find(|&at| one[at] != other[at]).unwrap_or(most)
}

/// Whether all that differs lies within one of the user's rules, which is then the part to show.
fn differ_in_one_rule(grammar: &Grammar, forests: &[Forest; 2]) -> bool {
    let is_rule = |piece: &Piece| matches!(*piece, Piece::Open(id) if grammar.nonterminal(id).role == Role::Rule);
    shared_length(forests) + 1 >= forests[0].len()
        && forests[0].last().and_then(|top| top.first()).is_some_and(is_rule)
}
