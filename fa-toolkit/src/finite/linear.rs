//! Right- and left-linear grammars ↔ automata, in linear time: a nonterminal is a state.

use super::Automaton;
use crate::collections::{CollectVec, Sort};
use crate::error::{Error, Result};
use crate::states::{EDGE_COST, STATE_COST};
use crate::{Budget, Dfa, Grammar, NonterminalId, StateId, Symbol};
use fa_grammar::network;

impl Automaton {
    /// A grammar with rules `P → a Q`, `P → Q` and `P → ε`: one nonterminal for each useful state,
    /// deriving what leads from it to acceptance.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_right_linear(&self, budget: &mut Budget) -> Result<Grammar> {
        let trimmed = self.trim();
        budget.spend(STATE_COST * trimmed.state_count() + EDGE_COST * trimmed.edges().count())?;
        let mut grammar = Grammar::new(trimmed.name(trimmed.start()));
        let mut order: Vec<StateId> = trimmed.states().collect_vec();
        order.order_by_key(|&state| state != trimmed.start());
        for state in order {
            let left = grammar.nonterminal(trimmed.name(state));
            for edge in trimmed.edges_from(state) {
                let rest = Symbol::Nonterminal(grammar.nonterminal(trimmed.name(edge.to)));
                let right = match &edge.label {
                    Some(label) => vec![Symbol::Terminal(label.clone()), rest],
                    None => vec![rest],
                };
                grammar.add_production(left, right);
            }
            if trimmed.is_accepting(state) {
                grammar.add_production(left, Vec::new());
            }
        }
        Ok(grammar)
    }

    /// A grammar with rules `Q → P a`, `Q → P` and `Q → ε`: one nonterminal for each useful state,
    /// deriving what leads to it from the start.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_left_linear(&self, budget: &mut Budget) -> Result<Grammar> {
        Ok(self.reverse().to_right_linear(budget)?.mirrored())
    }
}

impl Grammar {
    /// An automaton for the same language. For a right- or left-linear grammar its states are the
    /// nonterminals; for any other that is provably regular, it is a minimal automaton.
    ///
    /// # Errors
    ///
    /// [`Error::NotContextFree`], [`Error::NotRegular`], or past the budget.
    pub fn to_automaton(&self, budget: &mut Budget) -> Result<Automaton> {
        if self.is_right_linear() {
            return self.right_linear_automaton();
        }
        if self.is_left_linear() {
            return Ok(self.mirrored().right_linear_automaton()?.reverse());
        }
        let (grammar, classes) = self.with_sides_apart()?.to_pipeline(budget)?;
        let table =
            network::to_dfa(&grammar, &classes, self.terminals().to_pipeline().clone(), budget)?;
        Ok(Dfa::from_pipeline(table.ok_or(Error::NotRegular)?).to_automaton_within(budget)?.trim())
    }

    /// `A → αA | Aβ | γ` embeds `A` in itself, yet is `α* γ β*`. This writes it as `A → αA | A'` and
    /// `A' → A'β | γ`, so that its shape shows that.
    fn with_sides_apart(&self) -> Result<Self> {
        let mut apart = Self::without_symbols();
        self.nonterminals().for_each(|id| _ = apart.nonterminal(self.name(id)));
        apart.set_start(self.start());
        let productions = self.productions()?;
        let recurs = |left, end: Option<&Symbol>| end == Some(&Symbol::Nonterminal(left));
        let mut cores = vec![None; self.nonterminals().len()];
        for &(left, right) in &productions {
            if recurs(left, right.first()) && cores[left.index()].is_none() {
                let core = apart.fresh_nonterminal(self.name(left));
                apart.add_production(left, vec![Symbol::Nonterminal(core)]);
                cores[left.index()] = Some(core);
            }
        }
        for (left, right) in productions {
            match cores[left.index()] {
                Some(core) if recurs(left, right.first()) => {
                    let mut right = right.to_vec();
                    right[0] = Symbol::Nonterminal(core);
                    apart.add_production(core, right);
                }
                Some(core) if !recurs(left, right.last()) => {
                    apart.add_production(core, right.to_vec())
                }
                _ => apart.add_production(left, right.to_vec()),
            }
        }
        Ok(apart)
    }

    fn right_linear_automaton(&self) -> Result<Automaton> {
        let mut automaton = Automaton::without_states(self.terminals());
        self.nonterminals().for_each(|id| _ = automaton.add_state(self.name(id)));
        let state_of = |id: NonterminalId| StateId::new(id.index());
        automaton.set_start(state_of(self.start()));
        let mut end = None;
        for (left, right) in self.productions()? {
            let mut from = state_of(left);
            let (letters, to) = match right {
                [] => {
                    automaton.set_accepting(from, true);
                    continue;
                }
                [letters @ .., Symbol::Nonterminal(rest)] => (letters, state_of(*rest)),
                _ => (right, *end.get_or_insert_with(|| automaton.add_state("end"))),
            };
            let mut labels = letters.iter().filter_map(Symbol::terminal).cloned();
            let last = labels.next_back();
            for label in labels {
                let next = automaton.add_numbered_state();
                automaton.link(std::mem::replace(&mut from, next), Some(label), next);
            }
            automaton.link(from, last, to);
        }
        end.into_iter().for_each(|end| automaton.set_accepting(end, true));
        Ok(automaton)
    }
}
