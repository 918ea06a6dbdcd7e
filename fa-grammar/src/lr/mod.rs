//! The LR(1) automaton, at close to the size of LALR(1).
//!
//! The LR(0) states get LALR look-aheads. Where that leaves a choice which a state's left context
//! could settle, `split` tells those contexts apart, and only those. Every sentence is then parsed
//! as the canonical LR(1) automaton would parse it, precedence included.

mod defaults;
mod items;
mod lookahead;
mod lookback;
mod precedence;
mod skeleton;
mod split;

use super::grammar::{Grammar, NonterminalId, ProductionId, Resolution, Symbol, TerminalId};
use super::terminal_set::TerminalSet;
use crate::budget::{Budget, OverBudget};
use crate::collections::CollectVec;
use crate::index::index_type;
use items::Items;
use lookahead::Flow;
pub use lookback::Lookback;
use precedence::Judge;
use skeleton::Core;

index_type! {
    /// A state of an [`Automaton`].
    pub struct StateId;
}

/// A production, with `dot` of its symbols read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols are on the stack.
    pub dot: usize,
}

/// One thing that a parser may do on a look-ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Read the terminal and push this state.
    Shift(StateId),
    /// Replace the production's right side by its left.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
}

/// A state, after precedence has removed the actions that lose.
#[derive(Clone, Debug)]
pub struct State {
    /// The items whose dot is not at the start, in order. A start state has none.
    pub kernel: Vec<Item>,
    /// The nonterminals whose productions may begin here, in order.
    pub predicted: Vec<NonterminalId>,
    /// In order of terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// In order of nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Each with its look-aheads, in order of production.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// [`Grammar::end`] if a whole start symbol has been read, else nothing.
    pub accepts: Option<TerminalId>,
    /// The terminals that precedence made errors. A default reduction must not cover them.
    pub refused: TerminalSet,
}

impl State {
    /// Every action on a look-ahead. More than one is a conflict.
    pub fn actions(&self, terminal: TerminalId) -> impl Iterator<Item = Action> {
        let mut actions = Vec::new();
        if let Some(target) = self.shift(terminal) {
            actions.push(Action::Shift(target));
        }
        for (production, lookaheads) in &self.reductions {
            if lookaheads.contains(terminal) {
                actions.push(Action::Reduce(*production));
            }
        }
        if self.accepts == Some(terminal) {
            actions.push(Action::Accept);
        }
        actions.into_iter()
    }

    /// The state that shifting a terminal leads to.
    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        self.shifts.binary_search_by_key(&terminal, |it| it.0).ok().map(|at| self.shifts[at].1)
    }

    /// The state that follows a nonterminal.
    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        self.gotos.binary_search_by_key(&nonterminal, |it| it.0).ok().map(|at| self.gotos[at].1)
    }

    /// The kernel, then the items that it predicts.
    pub fn items<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Item> {
        let mut items = self.kernel.clone();
        for &id in &self.predicted {
            for &production in &grammar.nonterminal(id).productions {
                items.push(Item { production, dot: 0 });
            }
        }
        items.into_iter()
    }

    /// The terminals on which it shifts or reduces.
    pub fn lookaheads(&self) -> TerminalSet {
        let mut all = self.shifted();
        for (_, lookaheads) in &self.reductions {
            all.union_with(lookaheads);
        }
        all
    }

    /// The terminals on which it shifts.
    fn shifted(&self) -> TerminalSet {
        let mut shifted = TerminalSet::default();
        for &(terminal, _) in &self.shifts {
            shifted.insert(terminal);
        }
        shifted
    }

    /// The terminals on which it shifts or accepts.
    fn read(&self) -> TerminalSet {
        let mut read = self.shifted();
        if let Some(end) = self.accepts {
            read.insert(end);
        }
        read
    }

    /// The look-aheads with more than one action.
    fn contested(&self) -> TerminalSet {
        let mut contested = TerminalSet::default();
        if !self.reductions.is_empty() {
            let mut taken = self.read();
            for (_, lookaheads) in &self.reductions {
                contested.union_with(&taken.intersection(lookaheads));
                taken.union_with(lookaheads);
            }
        }
        contested
    }
}

/// A state and a look-ahead with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The look-ahead, which may be [`Grammar::end`].
    pub terminal: TerminalId,
    /// Any shift first, then reductions in order.
    pub actions: Vec<Action>,
}

/// An LR automaton, which may have conflicts.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// By [`StateId`], breadth first. State `n` is the start for start symbol `n`.
    pub states: Vec<State>,
    /// Whether precedence or [`Resolution::Yacc`] removed any action, and so perhaps some sentences.
    pub uses_precedence: bool,
}

impl Automaton {
    /// The automaton whose conflicts are exactly those of canonical LR(1).
    ///
    /// # Errors
    ///
    /// Past the budget: a grammar can need exponentially many states.
    pub fn new(
        grammar: &Grammar,
        starts: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        Self::build(grammar, starts, Exact::Conflicts, grammar.resolution, budget)
    }

    /// Allows the same parses as [`Automaton::new`], but may keep conflicts that more states would
    /// remove: where others would remain anyway, or where those states are too many.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn for_parsing(
        grammar: &Grammar,
        starts: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        Self::build(grammar, starts, Exact::Parses, grammar.resolution, budget)
    }

    /// Like [`Automaton::new`], and a state has an action on one of these terminals only if it can
    /// come next in every left context of the state.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn exact_on(
        terminals: &TerminalSet,
        grammar: &Grammar,
        starts: &[NonterminalId],
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        Self::build(grammar, starts, Exact::Lookaheads(terminals), grammar.resolution, budget)
    }

    /// A state.
    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    /// The conflicts that precedence left, those with the shortest stack first.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        StateId::all(self.states.len()).zip(&self.states).flat_map(|(id, state)| {
            let terminals = state.contested().iter().collect_vec();
            terminals.into_iter().map(move |terminal| Conflict {
                state: id,
                terminal,
                actions: state.actions(terminal).collect_vec(),
            })
        })
    }

    /// Whether every state has at most one action on each look-ahead.
    pub fn is_deterministic(&self) -> bool {
        self.states.iter().all(|state| state.contested().is_empty())
    }

    fn build(
        grammar: &Grammar,
        starts: &[NonterminalId],
        goal: Exact<'_>,
        resolution: Resolution,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let items = Items::new(grammar, starts);
        let judge = Judge::new(grammar, &items, resolution);
        let cores = skeleton::lr0(&items, budget)?;
        let flow = Flow::new(&items, &cores, budget)?;
        let lalr = unresolved_states(&items, &cores, &flow);
        let split = |doubts: &[TerminalSet], budget: &mut Budget| {
            if doubts.iter().all(TerminalSet::is_empty) {
                return Ok(None);
            }
            let Some(cores) = split::split(&items, &cores, &flow, doubts, budget)? else {
                return Ok(None);
            };
            Ok(Some(unresolved_states(&items, &cores, &Flow::new(&items, &cores, budget)?)))
        };
        let mut doubts = judge.doubts(&lalr);
        let finer = match goal {
            Exact::Lookaheads(terminals) => {
                for doubted in &mut doubts.all {
                    doubted.union_with(terminals);
                }
                split(&doubts.all, budget)?
            }
            Exact::Conflicts => split(&doubts.all, budget)?,
            _ if resolution == Resolution::Yacc => split(&doubts.all, budget)?,
            Exact::Parses if doubts.surely_not_lr1 => None,
            Exact::Parses if doubts.all == doubts.language => split(&doubts.all, budget)?,
            Exact::Parses => budget
                .attempt(4, |budget| split(&doubts.all, budget))
                .or_else(|_: OverBudget| split(&doubts.language, budget))?,
        };
        let mut states = finer.unwrap_or(lalr);
        let mut changed = false;
        for state in &mut states {
            changed |= judge.resolve(state);
        }
        let states = if changed { reachable_only(states, starts.len()) } else { states };
        if resolution == Resolution::Yacc && defaults::can_loop(grammar, &states, budget)? {
            return Self::build(grammar, starts, goal, Resolution::None, budget);
        }
        Ok(Self { states, uses_precedence: changed })
    }
}

/// In what the automaton must follow the canonical one.
#[derive(Clone, Copy)]
enum Exact<'a> {
    Lookaheads(&'a TerminalSet),
    Conflicts,
    Parses,
}

fn unresolved_states(items: &Items, cores: &[Core], flow: &Flow) -> Vec<State> {
    let lookaheads = flow.lookaheads();
    let mut states = Vec::new();
    for (index, core) in cores.iter().enumerate() {
        let mut reductions = Vec::new();
        for &(production, slot) in &core.completed(items) {
            reductions.push((production, lookaheads[flow.node(index, slot)].clone()));
        }
        states.push(State {
            kernel: core.kernel.iter().filter_map_vec(|&item| items.written(item)),
            predicted: core.predicted.clone(),
            shifts: core.shifts.clone(),
            gotos: core.gotos.clone(),
            reductions,
            accepts: if core.accepts() { Some(items.end) } else { None },
            refused: TerminalSet::default(),
        });
    }
    states
}

/// Drops the states that only removed shifts led to, so that their conflicts do not count.
fn reachable_only(states: Vec<State>, starts: usize) -> Vec<State> {
    let mut order = StateId::all(starts).collect_vec();
    let mut renamed = vec![None; states.len()];
    order.iter().for_each(|&start| renamed[start.index()] = Some(start));
    let mut kept = Vec::new();
    while let Some(old) = order.get(kept.len()) {
        let mut state = states[old.index()].clone();
        let shifts = state.shifts.iter_mut().map(|it| &mut it.1);
        for target in shifts.chain(state.gotos.iter_mut().map(|it| &mut it.1)) {
            *target = *renamed[target.index()].get_or_insert_with(|| {
                order.push(*target);
                StateId::new(order.len() - 1)
            });
        }
        kept.push(state);
    }
    kept
}

impl Item {
    /// The symbol after the dot.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.production(self.production).right.get(self.dot).copied()
    }

    /// `left → before • after`.
    pub fn show(self, grammar: &Grammar) -> String {
        let production = grammar.production(self.production);
        let mut words = production.right.iter().map_vec(|&it| grammar.name(it));
        words.insert(self.dot, "•");
        format!("{} → {}", grammar.nonterminal(production.left).name, words.join(" "))
    }
}
