//! Groups the productions of a yacc file by rule, with the start rule first.
//!
//! Between two reductions yacc takes the one that is written earlier. A file may spread a rule over
//! several places, and an action amid a rule counts from where it stands, so grouping can change
//! which is earlier. A production that would then win a conflict that it should lose is moved to
//! the end, in a rule of its own. That rule is used in one place, so it adds no conflict.

use super::Yacc;
use super::problem::Remark;
use crate::analysis::useful_productions;
use crate::budget::{Budget, OverBudget};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Role, Symbol};
use crate::lr::{Action, Automaton};

/// How to write a file's rules so that they mean the same.
#[derive(Clone, Debug)]
pub struct Arrangement {
    /// The rules, in the order to write them.
    pub rules: Vec<NonterminalId>,
    /// By production: whether it is in a conflict that precedence leaves.
    pub contested: Vec<bool>,
    /// By production: whether some sentence can use it.
    useful: Vec<bool>,
}

impl Arrangement {
    /// Whether some sentence can use a rule.
    pub fn is_useful(&self, grammar: &Grammar, rule: NonterminalId) -> bool {
        grammar.nonterminal(rule).productions.iter().any(|id| self.useful[id.index()])
    }
}

/// Finds the conflicts of a file, and rewrites it where grouping would settle one otherwise.
///
/// # Errors
///
/// Past the budget.
pub fn arrange(yacc: &mut Yacc, budget: &mut Budget) -> Result<Arrangement, OverBudget> {
    let grammar = &yacc.grammar;
    let automaton = Automaton::for_parsing(grammar, &[grammar.start], budget)?;
    let mut contested = vec![false; grammar.productions.len()];
    let mut rivals = Vec::new();
    for conflict in automaton.conflicts() {
        let reduced = conflict.actions.iter().filter_map(|action| match action {
            Action::Reduce(production) => Some(*production),
            _ => None,
        });
        let reduced: Vec<_> = reduced.collect();
        reduced.iter().for_each(|production| contested[production.index()] = true);
        // The automaton may merge states, so any two of them can be all that meet in one context.
        rivals.extend(reduced.windows(2).map(|pair| (pair[0], pair[1])));
    }
    let mut rules = by_first_production(grammar);
    if !yacc.is_glr {
        let late = losers_out_of_order(grammar, &rules, rivals);
        for &production in &late {
            rules.push(move_to_own_rule(yacc, production));
        }
        // A rule that was moved whole keeps only its later place.
        let mut is_placed = vec![false; yacc.grammar.nonterminals.len()];
        rules.reverse();
        rules.retain(|rule| !std::mem::replace(&mut is_placed[rule.index()], true));
        rules.reverse();
    } else if contested.contains(&true) {
        drop_recovery(yacc);
    }
    let grammar = &yacc.grammar;
    contested.resize(grammar.productions.len(), false);
    Ok(Arrangement { rules, contested, useful: useful_productions(grammar, &[grammar.start]) })
}

fn by_first_production(grammar: &Grammar) -> Vec<NonterminalId> {
    let mut rules: Vec<_> = NonterminalId::all(grammar.nonterminals.len()).collect();
    rules.sort_by_key(|&rule| (rule != grammar.start, grammar.nonterminal(rule).productions[0]));
    rules
}

/// The productions to move to the end, in order, so that the first of each pair stays first.
fn losers_out_of_order(
    grammar: &Grammar,
    rules: &[NonterminalId],
    mut rivals: Vec<(ProductionId, ProductionId)>,
) -> Vec<ProductionId> {
    let mut places = vec![0; grammar.productions.len()];
    let grouped = rules.iter().flat_map(|&rule| &grammar.nonterminal(rule).productions);
    grouped.enumerate().for_each(|(place, production)| places[production.index()] = place);
    // In this order a winner has its final place before it is compared.
    rivals.sort_unstable();
    let (mut late, end) = (Vec::new(), places.len());
    for (winner, loser) in rivals {
        if places[loser.index()] < places[winner.index()] {
            places[loser.index()] = end + loser.index();
            late.push(loser);
        }
    }
    late.sort_unstable();
    late
}

/// The rule that now has only this production.
fn move_to_own_rule(yacc: &mut Yacc, id: ProductionId) -> NonterminalId {
    let grammar = &mut yacc.grammar;
    let left = grammar.production(id).left;
    if grammar.nonterminal(left).productions.len() == 1 && left != grammar.start {
        return left;
    }
    let own =
        grammar.add_nonterminal(format!("{}_later", grammar.nonterminal(left).name), Role::Helper);
    let stand_in = grammar.add_production(left, vec![Symbol::Nonterminal(own)]);
    let siblings = &mut grammar.nonterminals[left.index()].productions;
    siblings.pop();
    siblings.iter_mut().filter(|it| **it == id).for_each(|it| *it = stand_in);
    grammar.productions[id.index()].left = own;
    grammar.nonterminals[own.index()].productions.push(id);
    let span = yacc.productions[id.index()].span.clone();
    yacc.productions.push(super::Production { span, ranked_as: None });
    own
}

/// Makes `error` an ordinary token.
fn drop_recovery(yacc: &mut Yacc) {
    if let Some(error) = yacc.tokens.iter_mut().find(|token| token.is_error()) {
        error.name = Some("YYerror".into());
        yacc.remarks.push((Remark::RecoveryInGlr, Some(error.span.clone())));
    }
}
