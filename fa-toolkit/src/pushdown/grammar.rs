//! Context-free grammars ↔ pushdown automata.
//!
//! A grammar becomes a one-state automaton that expands leftmost derivations on its stack. An
//! automaton becomes a grammar by the triple construction: `[p,X,q]` derives what is read while
//! going from `p` to `q` and removing `X`. That is at most moves × states² rules.

use std::collections::BTreeSet;

use super::{Acceptance, Move, Pda, StackId};
use crate::char_set::SetNumbers;
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::{Map, Numbering};
use crate::states::{EDGE_COST, STATE_COST};
use crate::{Budget, Grammar, NonterminalId, StateId, Symbol};

impl Grammar {
    /// The one-state automaton that accepts this language by empty stack.
    ///
    /// Move `i` applies rule `i`; the moves after those match terminals.
    ///
    /// # Errors
    ///
    /// If the grammar is not context-free.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// assert!(grammar.to_pda()?.accepts("aabb", budget)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_pda(&self) -> Result<Pda> {
        let mut pda = Pda::without_states();
        pda.acceptance = Acceptance::EmptyStack;
        let state = pda.add_state("q");
        let variables: Vec<StackId> =
            self.nonterminals().map_vec(|id| pda.stack_symbol(self.name(id)));
        pda.initial_stack = vec![variables[self.start().index()]];
        let (mut sets, mut terminals) = (SetNumbers::default(), Vec::new());
        for (left, right) in self.productions()? {
            let push: Vec<StackId> = right.iter().map_vec(|symbol| match symbol {
                Symbol::Nonterminal(id) => variables[id.index()],
                Symbol::Terminal(set) => {
                    let number = sets.number(set);
                    if number == terminals.len() {
                        let name = set.single().map_or_else(|| set.to_string(), String::from);
                        terminals.push(pda.fresh_symbol(&name));
                    }
                    terminals[number]
                }
            });
            pda.add_move(state, None, &[variables[left.index()]], state, &push);
        }
        for (&set, &number) in sets.ascending() {
            pda.add_move(state, Some(set.clone()), &[terminals[number]], state, &[]);
        }
        Ok(pda)
    }
}

/// For a state and a top symbol, the states in which that symbol can first be gone.
type Exits = Map<(StateId, StackId), BTreeSet<StateId>>;

impl Pda {
    /// A reduced grammar for the same language, whose nonterminals are `S` and triples `[p,X,q]`.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_grammar(&self, budget: &mut Budget) -> Result<Grammar> {
        budget.spend(EDGE_COST * self.state_count() * self.symbols.len())?;
        let mut pda = self.to_empty_stack();
        let can_move_on_empty_stack = self.acceptance == Acceptance::EmptyStack
            && pda.moves.iter().any(|step| step.pop.is_empty());
        if can_move_on_empty_stack || pda.initial_stack.len() != 1 {
            pda = pda.marking_empty();
        }
        let whole_states = pda.state_count();
        let pda = pda.with_simple_moves(budget)?;
        let exits = pda.exits(budget)?;
        let mut by_top: Map<_, Vec<&Move>> = Map::new();
        for step in &pda.moves {
            by_top.entry((step.from, step.pop[0]), Vec::new).push(step);
        }

        let mut grammar = Grammar::new("S");
        let mut triples = Numbering::new();
        // Nonterminal 0 is `S`, and the others follow the order of the triples.
        let symbol_for = |triples: &mut Numbering<_>, grammar: &mut Grammar, triple| {
            let (number, is_new) = triples.insert(triple);
            if is_new {
                let (p, top, q): (StateId, StackId, StateId) = triple;
                let (p, top, q) = (pda.name(p), pda.stack_name(top), pda.name(q));
                grammar.fresh_nonterminal(&format!("[{p},{top},{q}]"));
            }
            Symbol::Nonterminal(NonterminalId::new(number + 1))
        };
        let (start, bottom) = (pda.start(), pda.initial_stack[0]);
        for end in exits_of(&exits, start, bottom).filter(|end| end.index() < whole_states) {
            let right = vec![symbol_for(&mut triples, &mut grammar, (start, bottom, end))];
            grammar.add_production(grammar.start(), right);
        }
        for number in 0.. {
            let Some(&(from, top, end)) = triples.get(number) else { break };
            budget.spend(STATE_COST)?;
            for step in &*by_top.entry((from, top), Vec::new) {
                for path in paths(step, &exits, budget)?
                    .into_iter()
                    .filter(|path| path.last() == Some(&end))
                {
                    budget.spend(2 * EDGE_COST)?;
                    let mut right: Vec<Symbol> =
                        step.read.iter().cloned().map_vec(Symbol::Terminal);
                    for (pair, &symbol) in path.windows(2).zip(&step.push) {
                        right.push(symbol_for(
                            &mut triples,
                            &mut grammar,
                            (pair[0], symbol, pair[1]),
                        ));
                    }
                    grammar.add_production(NonterminalId::new(number + 1), right);
                }
            }
        }
        Ok(grammar)
    }

    /// A copy in which every move pops one symbol and pushes at most two, by way of new states.
    /// Moves on an empty stack are lost.
    fn with_simple_moves(&self, budget: &mut Budget) -> Result<Self> {
        let mut pda = Self { moves: Vec::new(), ..self.clone() };
        for step in
            self.moves.iter().filter(|step| !step.read.as_ref().is_some_and(|set| set.is_empty()))
        {
            let variants = match step.pop[..] {
                [] => self
                    .stack_symbols()
                    .map_vec(|top| (vec![top], [&step.push[..], &[top]].concat())),
                _ => vec![(step.pop.clone(), step.push.clone())],
            };
            for (pop, push) in variants {
                budget.spend(STATE_COST * (pop.len() + push.len()))?;
                let mut parts: Vec<(StackId, &[StackId])> =
                    pop.iter().map_vec(|&top| (top, &[][..]));
                let (first, last_pop) = (push.len().saturating_sub(2), parts.len() - 1);
                parts[last_pop].1 = &push[first..];
                parts.extend((0..first).rev().map(|at| (push[at + 1], &push[at..at + 2])));
                let (mut from, mut read) = (step.from, step.read.clone());
                for (position, &(top, push)) in parts.iter().enumerate() {
                    let is_last = position + 1 == parts.len();
                    let to = if is_last {
                        step.to
                    } else {
                        pda.add_state(&format!("m{}", pda.state_count()))
                    };
                    pda.add_move(from, read.take(), &[top], to, push);
                    from = to;
                }
            }
        }
        Ok(pda)
    }

    /// The triples that derive some string, as a least fixed point.
    fn exits(&self, budget: &mut Budget) -> Result<Exits> {
        let mut exits = Exits::new();
        loop {
            let mut grew = false;
            // A long move was cut first part to last, so this order finishes it in one round.
            for step in self.moves.iter().rev() {
                let ends =
                    paths(step, &exits, budget)?.into_iter().filter_map(|mut path| path.pop());
                let known = exits.entry((step.from, step.pop[0]), BTreeSet::new);
                ends.for_each(|end| grew |= known.insert(end));
            }
            if !grew {
                return Ok(exits);
            }
        }
    }
}

fn exits_of(exits: &Exits, state: StateId, top: StackId) -> impl Iterator<Item = StateId> {
    exits.get(&(state, top)).into_iter().flatten().copied()
}

/// The ways to remove what `step` pushes: its target, then the state after each symbol is gone.
fn paths(step: &Move, exits: &Exits, budget: &mut Budget) -> Result<Vec<Vec<StateId>>> {
    budget.spend(EDGE_COST)?;
    let mut paths = vec![vec![step.to]];
    for (depth, &symbol) in step.push.iter().enumerate() {
        let mut longer = Vec::new();
        for path in &paths {
            for exit in exits_of(exits, path[depth], symbol) {
                budget.spend(EDGE_COST)?;
                longer.push([path, &[exit][..]].concat());
            }
        }
        paths = longer;
    }
    Ok(paths)
}
