//! The cheapest text that a symbol derives, that leads to a state, and that completes a stack.

use super::{Piece, Queue, edges};
use crate::collections::Interner;
use crate::grammar::{Grammar, Production, ProductionId, Symbol, TerminalId};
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
        let mut queue = Queue::default();
        for (index, production) in productions.iter().enumerate() {
            for symbol in &production.right {
                if let Symbol::Nonterminal(inner) = symbol {
                    users[inner.index()].push(index);
                }
            }
            self.offer(index, &mut queue);
        }
        while let Some((cost, entry)) = queue.pop() {
            let left = productions[entry[0]].left.index();
            if cost < self.texts[left].0 {
                self.texts[left] = (cost, ProductionId::new(entry[0]));
                for &user in &users[left] {
                    self.offer(user, &mut queue);
                }
            }
        }
    }

    /// Queues a production, if all its symbols have a text.
    fn offer(&self, production: usize, queue: &mut Queue) {
        let cost = self.total(&self.grammar.productions[production].right);
        if cost < NEVER {
            queue.push(cost, &[production]);
        }
    }

    /// Dijkstra's algorithm. An entry is a state, then the source and symbol of an edge to it.
    fn find_paths(&mut self, starts: usize) {
        let mut queue = Queue::default();
        for start in 0..starts {
            queue.push(0, &[start]);
        }
        while let Some((cost, entry)) = queue.pop() {
            let state = entry[0];
            if cost >= self.paths[state].0 {
                continue;
            }
            self.paths[state].0 = cost;
            if let [_, source, symbol] = entry[..] {
                self.paths[state].1 = Some((StateId::new(source), self.grammar.symbol(symbol)));
            }
            for &(symbol, target) in &edges(&self.automaton.states[state]) {
                if self.distance(target) == NEVER {
                    let entry = [target.index(), state, self.grammar.number(symbol)];
                    queue.push(add(cost, self.cost(symbol)), &entry);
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
        let mut pending = symbols.to_vec();
        pending.reverse();
        let mut pieces = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                _ if self.cost(symbol) == 0 => {}
                _ if pieces.len() == MOST_TERMINALS => return [pieces, vec![Piece::Gap]].concat(),
                Symbol::Terminal(terminal) => pieces.push(Piece::Terminal(terminal)),
                Symbol::Nonterminal(id) => {
                    let right = &self.grammar.production(self.texts[id.index()].1).right;
                    for &inner in right.iter().rev() {
                        pending.push(inner);
                    }
                }
            }
        }
        pieces
    }

    /// The items to finish, in turn, that take a whole stack to acceptance most cheaply. A node of the search is the
    /// number of the stack's states that are left, and the one state above them.
    pub(super) fn completion(&self, stack: &[StateId]) -> Option<Vec<Item>> {
        // An entry is a node, then the node that it came from and the item that was finished there.
        let (mut nodes, mut entries, mut queue) =
            (Interner::default(), Vec::new(), Queue::default());
        queue.push(0, &[stack.len() - 1, stack.last()?.index()]);
        loop {
            let (cost, entry) = queue.pop()?;
            let (below, top) = (entry[0], entry[1]);
            if !nodes.insert(&[below, top]) {
                continue;
            }
            entries.push(entry);
            let state = &self.automaton.states[top];
            if state.accepts.is_some() {
                break;
            }
            for &Item { production, dot } in &state.kernel {
                let (under, Production { left, right, .. }) =
                    (below - dot, self.grammar.production(production));
                let Some(next) = self.automaton.state(stack[under]).goto(*left) else { continue };
                let entry = [under + 1, next.index(), below, top, production.index(), dot];
                queue.push(add(cost, self.total(&right[dot..])), &entry);
            }
        }
        let (mut items, mut node) = (Vec::new(), entries.len() - 1);
        while let [_, _, below, top, production, dot] = entries[node][..] {
            items.push(Item { production: ProductionId::new(production), dot });
            node = nodes.find(&[below, top])?;
        }
        items.reverse();
        Some(items)
    }
}

/// A sum that keeps [`NEVER`] apart from a merely huge cost.
pub(super) fn add(left: u64, right: u64) -> u64 {
    if left == NEVER || right == NEVER { NEVER } else { left.saturating_add(right).min(NEVER - 1) }
}
