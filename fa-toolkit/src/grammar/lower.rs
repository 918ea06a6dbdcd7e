//! To and from the pipeline's context-free grammars. On the way there, nonterminals and rules keep
//! their numbers.

use super::{Grammar, NonterminalId, Symbol};
use crate::char_set::SetNumbers;
use crate::collections::CollectVec;
use crate::error::Result;
use crate::numbering::Map;
use crate::regular::{Classes, SymbolSet};
use crate::{Budget, CharSet};
use fa_grammar::grammar::{self as plain, Role, TerminalId};

pub(super) fn inner(id: NonterminalId) -> plain::NonterminalId {
    plain::NonterminalId::new(id.index())
}

impl Grammar {
    /// The pipeline's grammar with a terminal for each distinct set of letters, and those sets.
    /// They may overlap, which matters only to what looks at the input.
    pub(crate) fn lowered(&self) -> Result<(plain::Grammar, Vec<CharSet>)> {
        let mut sets = Vec::new();
        let grammar = self.lower(plain::Grammar::default(), &mut |grammar, set| {
            sets.push(set.clone());
            plain::Symbol::Terminal(grammar.add_terminal(""))
        })?;
        Ok((grammar, sets))
    }

    /// The pipeline's grammar over disjoint classes of letters, and the letters of each terminal.
    #[doc(hidden)]
    pub fn to_pipeline(&self, budget: &mut Budget) -> Result<(plain::Grammar, Vec<SymbolSet>)> {
        let classes = self.classes(budget)?;
        let mut bare = plain::Grammar::default();
        CharSet::of_classes(&classes)
            .iter()
            .for_each(|class| _ = bare.add_terminal(class.to_string()));
        let mut members = Vec::new();
        let mut grammar = self.lower(bare, &mut |grammar, set| {
            let within = classes.within(set.to_pipeline());
            let terminals = within
                .iter()
                .map_vec(|class| plain::Symbol::Terminal(TerminalId::new(class.index())));
            if let [only] = terminals[..] {
                return only;
            }
            let choice = grammar.add_nonterminal(set.to_string(), Role::Set);
            members.extend(terminals.into_iter().map(|terminal| (choice, terminal)));
            plain::Symbol::Nonterminal(choice)
        })?;
        for (choice, terminal) in members {
            let id = grammar.add_production(choice, vec![terminal]);
            grammar.productions[id.index()].origin = plain::Origin::Internal;
        }
        Ok((grammar, classes.sets().to_vec()))
    }

    /// The classes of letters that no rule tells apart.
    pub(super) fn classes(&self, budget: &mut Budget) -> Result<Classes> {
        let sets = self.terminal_sets();
        Ok(sets.classes(&sets.union(), budget)?)
    }

    /// Adds the rules to `grammar`, calling `lower_set` once for each distinct set of letters.
    fn lower(
        &self,
        mut grammar: plain::Grammar,
        lower_set: &mut dyn FnMut(&mut plain::Grammar, &CharSet) -> plain::Symbol,
    ) -> Result<plain::Grammar> {
        self.nonterminals().for_each(|id| _ = grammar.add_nonterminal(self.name(id), Role::Rule));
        grammar.start = inner(self.start);
        let (mut sets, mut lowered) = (SetNumbers::default(), Vec::new());
        for (left, right) in self.productions()? {
            let right = right.iter().map_vec(|symbol| match symbol {
                Symbol::Nonterminal(id) => plain::Symbol::Nonterminal(inner(*id)),
                Symbol::Terminal(set) => {
                    let number = sets.number(set);
                    if number == lowered.len() {
                        lowered.push(lower_set(&mut grammar, set));
                    }
                    lowered[number]
                }
            });
            grammar.add_production(inner(left), right);
        }
        Ok(grammar)
    }

    /// The grammar whose terminal `n` reads `terminals[n]`. Precedence is not kept.
    #[doc(hidden)]
    pub fn from_pipeline(grammar: &plain::Grammar, terminals: &[SymbolSet]) -> Self {
        Self::lifted(grammar, &terminals.iter().map_vec(CharSet::from_pipeline))
    }

    /// Keeps only the nonterminals that some rule mentions, and groups the rules by their left
    /// side, the start's first.
    pub(super) fn lifted(grammar: &plain::Grammar, terminals: &[CharSet]) -> Self {
        let mut order = plain::NonterminalId::all(grammar.nonterminals.len())
            .filter(|&id| id != grammar.start && grammar.nonterminal(id).role != Role::Set)
            .filter(|&id| !grammar.nonterminal(id).productions.is_empty())
            .collect_vec();
        order.insert(0, grammar.start);
        let mut lifted = Self::without_symbols();
        let mut symbols = Map::new();
        let mut lift = |lifted: &mut Self, symbol| {
            let make = || match symbol {
                plain::Symbol::Nonterminal(id) if grammar.nonterminal(id).role != Role::Set => {
                    Symbol::Nonterminal(lifted.fresh_nonterminal(grammar.name(symbol)))
                }
                _ => Symbol::Terminal(CharSet::union_of(
                    grammar
                        .shifted(symbol)
                        .iter()
                        .filter_map(|terminal| terminals.get(terminal.index())),
                )),
            };
            symbols.entry(symbol, make).clone()
        };
        let lefts: Vec<Symbol> =
            order.iter().map_vec(|&id| lift(&mut lifted, plain::Symbol::Nonterminal(id)));
        for (id, left) in order.into_iter().zip(lefts) {
            for right in grammar.alternatives(id) {
                let right = right.iter().map_vec(|&symbol| lift(&mut lifted, symbol));
                // A rule is refused only for a terminal with no letters, and so derives nothing.
                _ = lifted.add_rule(vec![left.clone()], right);
            }
        }
        lifted
    }
}
