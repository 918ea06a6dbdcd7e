//! The cheapest text that a symbol derives, that leads to a state, and that completes a stack.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::{Piece, edges};
use crate::collections::CollectVec;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::{Automaton, Item, StateId};

/// The most terminals spelled out at a time. A shortest text can be exponentially long.
const MOST_TERMINALS: usize = 60;

/// The cost of a symbol that derives nothing.
const NEVER: u64 = u64::MAX;

pub(super) struct Shortest<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    terminal_costs: &'a [u64],
    /// By nonterminal: the cost of its cheapest text, and the production that gives it.
    texts: Vec<(u64, ProductionId)>,
    /// By state: the cost of the cheapest way there, and the last edge of that way.
    paths: Vec<(u64, Option<(StateId, Symbol)>)>,
}

impl<'a> Shortest<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        starts: usize,
        terminal_costs: &'a [u64],
    ) -> Self {
        let texts = vec![(NEVER, ProductionId::default()); grammar.nonterminals.len()];
        let paths = vec![(NEVER, None); automaton.states.len()];
        let mut shortest = Self { grammar, automaton, terminal_costs, texts, paths };
        shortest.find_texts();
        shortest.find_paths(starts);
        shortest
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_texts(&mut self) {
        let productions = &self.grammar.productions;
        let mut users = vec![Vec::new(); self.texts.len()];
        let mut queue = BinaryHeap::new();
        for (id, production) in ProductionId::all(productions.len()).zip(productions) {
            let inner = production.right.iter().filter_map(|symbol| symbol.nonterminal());
            inner.for_each(|inner| users[inner.index()].push(id));
            queue.push(Reverse((self.total(&production.right), id)));
        }
        while let Some(Reverse((cost, id))) = queue.pop() {
            let left = self.grammar.production(id).left.index();
            if cost < self.texts[left].0 {
                self.texts[left] = (cost, id);
                let offer =
                    |&user| Reverse((self.total(&self.grammar.production(user).right), user));
                queue.extend(users[left].iter().map(offer));
            }
        }
    }

    fn find_paths(&mut self, starts: usize) {
        let mut queue: BinaryHeap<_> =
            StateId::all(starts).map(|id| Reverse((0, id, None))).collect();
        while let Some(Reverse((cost, id, edge))) = queue.pop() {
            if cost < self.paths[id.index()].0 {
                self.paths[id.index()] = (cost, edge);
                for (symbol, target) in edges(self.automaton.state(id)) {
                    queue.push(Reverse((add(cost, self.cost(symbol)), target, Some((id, symbol)))));
                }
            }
        }
    }

    pub(super) fn cost(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_costs[terminal.index()],
            Symbol::Nonterminal(nonterminal) => self.texts[nonterminal.index()].0,
        }
    }

    fn total(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(0, |sum, &symbol| add(sum, self.cost(symbol)))
    }

    /// The cost of the cheapest input that leads to a state.
    pub(super) fn distance(&self, state: StateId) -> u64 {
        self.paths[state.index()].0
    }

    /// The cheapest stack that ends in a state: its states, and the symbols between them.
    pub(super) fn path(&self, state: StateId) -> (Vec<StateId>, Vec<Symbol>) {
        let (mut states, mut symbols) = (vec![state], Vec::new());
        while let Some((before, symbol)) = self.paths[states[symbols.len()].index()].1 {
            states.push(before);
            symbols.push(symbol);
        }
        states.reverse();
        symbols.reverse();
        (states, symbols)
    }

    /// The terminal that a symbol's cheapest text begins with, unless that text is empty.
    pub(super) fn first_terminal(&self, mut symbol: Symbol) -> Option<TerminalId> {
        loop {
            match symbol {
                Symbol::Terminal(terminal) => return Some(terminal),
                Symbol::Nonterminal(id) => {
                    let right = &self.grammar.production(self.texts[id.index()].1).right;
                    symbol = *right.iter().find(|&&inner| self.cost(inner) > 0)?;
                }
            }
        }
    }

    /// The cheapest text of each symbol in turn.
    pub(super) fn spell(&self, symbols: &[Symbol]) -> Vec<Piece> {
        let mut pending = symbols.iter().rev().copied().collect_vec();
        let mut pieces = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                _ if self.cost(symbol) == 0 => {}
                _ if pieces.len() == MOST_TERMINALS => return [pieces, vec![Piece::Gap]].concat(),
                Symbol::Terminal(terminal) => pieces.push(Piece::Terminal(terminal)),
                Symbol::Nonterminal(id) => {
                    let right = &self.grammar.production(self.texts[id.index()].1).right;
                    pending.extend(right.iter().rev());
                }
            }
        }
        pieces
    }

    /// The items to finish, in turn, that take a whole stack to acceptance most cheaply. A node of the search is the
    /// number of the stack's states that are left, and the one state above them.
    pub(super) fn completion(&self, stack: &[StateId]) -> Option<Vec<Item>> {
        type Node = (usize, StateId);
        let rest = |item: Item| &self.grammar.production(item.production).right[item.dot..];
        let mut ways: HashMap<Node, Option<(Node, Item)>> = HashMap::new();
        let mut queue = BinaryHeap::from([Reverse((0, (stack.len() - 1, *stack.last()?), None))]);
        let mut node = loop {
            let Reverse((cost, node @ (below, top), way)) = queue.pop()?;
            if ways.contains_key(&node) {
                continue;
            }
            ways.insert(node, way);
            let state = self.automaton.state(top);
            if state.accepts.is_some() {
                break node;
            }
            for &item in &state.kernel {
                let under = below - item.dot;
                let left = self.grammar.production(item.production).left;
                let Some(next) = self.automaton.state(stack[under]).goto(left) else { continue };
                let cost = add(cost, self.total(rest(item)));
                queue.push(Reverse((cost, (under + 1, next), Some((node, item)))));
            }
        };
        let mut items = Vec::new();
        while let Some((before, item)) = ways[&node] {
            items.push(item);
            node = before;
        }
        items.reverse();
        Some(items)
    }
}

/// A sum that keeps [`NEVER`] apart from a merely huge cost.
pub(super) fn add(left: u64, right: u64) -> u64 {
    if left == NEVER || right == NEVER { NEVER } else { left.saturating_add(right).min(NEVER - 1) }
}
