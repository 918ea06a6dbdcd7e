//! Reduction and Chomsky normal form, by the pipeline's own steps. Each keeps the language.

use super::{Grammar, NonterminalId};
use crate::collections::CollectVec;
use crate::error::{Result, try_map};
use crate::graph::components;
use crate::states::EDGE_COST;
use crate::{Budget, OverBudget};
use fa_grammar::grammar as plain;
use fa_grammar::{analysis, normal_form};

/// A grammar on the way to Chomsky normal form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stage {
    /// What was just done, as a heading.
    pub title: &'static str,
    /// The result.
    pub grammar: Grammar,
}

type Step = fn(&plain::Grammar, &mut Budget) -> std::result::Result<plain::Grammar, OverBudget>;

const REDUCE: Step = |grammar, _| Ok(analysis::reduce(grammar));

/// Every method here fails with [`Error::NotContextFree`](crate::Error::NotContextFree)
/// on a grammar that is not, and past the budget if it takes one. A grammar that is returned numbers
/// its nonterminals and rules anew.
impl Grammar {
    /// The nonterminals that derive the empty string. Linear.
    pub fn nullable(&self) -> Result<Vec<NonterminalId>> {
        self.those(analysis::nullable)
    }

    /// The nonterminals that derive some string of terminals. Linear.
    pub fn generating(&self) -> Result<Vec<NonterminalId>> {
        self.those(analysis::productive)
    }

    /// The nonterminals that occur in some sentential form. Linear.
    pub fn reachable(&self) -> Result<Vec<NonterminalId>> {
        self.those(analysis::reachable)
    }

    fn those(&self, analyse: fn(&plain::Grammar) -> Vec<bool>) -> Result<Vec<NonterminalId>> {
        let marks = analyse(&self.lowered()?.0);
        Ok(self.nonterminals().filter(|id| marks[id.index()]).collect_vec())
    }

    /// The grammar without the rules that no derivation of a sentence uses. Linear.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let grammar: Grammar = "S -> a | B \n B -> bB".parse()?;
    /// assert_eq!(grammar.reduce(budget)?.to_string(), "S -> a\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reduce(&self, budget: &mut Budget) -> Result<Self> {
        self.after(REDUCE, budget)
    }

    /// The grammar with no ε rule, but `S → ε` for a start symbol that is in no right side. A rule
    /// with `k` nullable symbols becomes up to 2ᵏ.
    pub fn remove_epsilon_rules(&self, budget: &mut Budget) -> Result<Self> {
        self.after(normal_form::remove_empty_rules, budget)
    }

    /// The grammar with no rule `A → B`. At most quadratic in size.
    pub fn remove_unit_rules(&self, budget: &mut Budget) -> Result<Self> {
        self.after(normal_form::remove_unit_rules, budget)
    }

    /// A reduced grammar in Chomsky normal form. At most quadratic in size.
    ///
    /// ```
    /// # use fa_toolkit::Grammar;
    /// # let budget = &mut fa_toolkit::Budget::default();
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// let normal = grammar.normal_form(budget)?;
    /// assert!(normal.is_normal_form() && normal.accepts("aabb", budget)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn normal_form(&self, budget: &mut Budget) -> Result<Self> {
        self.after(normal_form::chomsky, budget)
    }

    fn after(&self, step: Step, budget: &mut Budget) -> Result<Self> {
        budget.spend(EDGE_COST * self.rules.len())?;
        let (grammar, terminals) = self.lowered()?;
        Ok(Self::lifted(&step(&grammar, budget)?, &terminals))
    }

    /// The grammar after each step towards [`normal_form`](Self::normal_form), which is the last.
    /// Long rules are split before ε rules go, which avoids their exponential growth.
    pub fn normal_form_stages(&self, budget: &mut Budget) -> Result<Vec<Stage>> {
        let steps: [(&'static str, Step); 6] = [
            ("Remove useless symbols", REDUCE),
            ("Give terminals their own rules", |grammar, _| {
                Ok(normal_form::isolate_terminals(grammar))
            }),
            ("Split long rules", |grammar, _| Ok(normal_form::split_long_rules(grammar))),
            ("Remove ε rules", normal_form::remove_empty_rules),
            ("Remove unit rules", normal_form::remove_unit_rules),
            ("Remove symbols that became useless", REDUCE),
        ];
        let (mut grammar, terminals) = self.lowered()?;
        let stage = |&(title, step): &(&'static str, Step)| {
            grammar = step(&grammar, budget)?;
            budget.spend(EDGE_COST * grammar.productions.len())?;
            Ok(Stage { title, grammar: Self::lifted(&grammar, &terminals) })
        };
        try_map(steps.iter(), stage)
    }

    /// Whether every rule is `A → B C` or `A → a`, but for `S → ε` where the start symbol `S` is in
    /// no right side.
    pub fn is_normal_form(&self) -> bool {
        self.lowered().is_ok_and(|(grammar, _)| normal_form::is_chomsky(&grammar))
    }

    /// Whether the language has finitely many members: no nonterminal of the normal form recurs.
    pub fn is_finite(&self, budget: &mut Budget) -> Result<bool> {
        let grammar = normal_form::chomsky(&self.lowered()?.0, budget)?;
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        for rule in &grammar.productions {
            uses[rule.left.index()]
                .extend(rule.right.iter().filter_map(|it| Some(it.nonterminal()?.index())));
        }
        Ok(components(&uses)
            .iter()
            .all(|members| matches!(members[..], [only] if !uses[only].contains(&only))))
    }
}
