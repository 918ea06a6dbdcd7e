//! One automaton that follows every rule at once, and says in each state which of them match.
//!
//! A rule's *filters*, its `and` and `except` patterns, run beside it in the subset construction. It
//! matches in a state only if each `and` matches there too, and no `except` does. Each trailing context
//! is an entry of its own, after those of the modes.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Interner, Sort};
use crate::diagnostic::Diagnostic;
use crate::index::index_type;
use crate::regular::{
    Determinizer, Dfa, Input, Matches, Neighbors, Nfa, NfaStateId, PatternId, Preference, StateId,
    Subsets, Thompson,
};
use crate::spec::lexer::{LexerProblem, LexerSpec, RuleId};
use regex_syntax::hir::Hir;
use std::cmp::Reverse;

/// The steps that the budget is charged for minimising and laying out one transition.
const CELL_COST: usize = 12;

index_type! {
    /// A distinct trailing context.
    pub struct ContextId;
}

/// What ends in a state.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ends {
    /// The rules whose text ends here, best first, each with the neighbors that it may end before.
    pub rules: Vec<(RuleId, Neighbors)>,
    /// The neighbors that a context may end before, in a state of a context.
    pub context: Option<Neighbors>,
}

/// The automaton of all rules and contexts, before it is minimised.
pub struct Matched {
    /// Its entries are those of the modes, and then those of the contexts.
    pub dfa: Dfa<Ends>,
    /// For each rule, its *guards*: each trailing context, and whether it must follow or must not.
    pub guards: Vec<Vec<(ContextId, bool)>>,
    modes: usize,
}

/// What a pattern of the NFA is for.
#[derive(Clone, Copy)]
enum Role {
    /// A rule's own. Its filters are the patterns right after it.
    Rule(RuleId),
    Filter,
    Context,
}

impl Matched {
    /// Past the budget, the error blames the likeliest rule.
    pub fn new(spec: &LexerSpec, budget: &mut Budget) -> Result<Self, Diagnostic> {
        let mut patterns = Patterns {
            nfa: Nfa::new(spec.unit.alphabet()),
            roles: Vec::new(),
            first_states: Vec::new(),
        };
        let added = patterns.add_rules(spec, budget);
        let blame_size = |cause| too_large(spec, patterns.largest_rule(), cause);
        let guards = added.map_err(blame_size)?;
        let classes = patterns.nfa.classes(budget).map_err(blame_size)?;
        let mut subsets =
            Determinizer::new(&patterns.nfa, classes, Subsets::Lean, budget).map_err(blame_size)?;
        let dfa = subsets.finish(budget);
        let blame_variety = |cause| too_large(spec, patterns.most_varied_rule(&subsets), cause);
        let dfa = dfa.map_err(blame_variety)?;
        budget.spend(CELL_COST * dfa.len() * dfa.classes().len()).map_err(blame_variety)?;
        Ok(Self {
            dfa: dfa.map(|matches| patterns.ends(spec, &matches)),
            guards,
            modes: spec.mode_count(),
        })
    }

    /// The start states of a context, by the neighbor before it.
    pub fn context_starts(&self, context: ContextId) -> [StateId; 5] {
        self.dfa.entries()[self.modes + context.index()]
    }
}

/// The error for a lexer past its budget, on the rule to blame if there is one.
pub fn too_large(spec: &LexerSpec, rule: Option<RuleId>, cause: OverBudget) -> Diagnostic {
    let (span, rule) = match rule {
        Some(id) => (spec.rule(id).pattern.span(), Some(spec.rule(id).to_string())),
        None => (spec.name.span(), None),
    };
    Diagnostic::error(span, LexerProblem::TooLarge { rule, cause })
}

struct Patterns {
    nfa: Nfa,
    roles: Vec<Role>,
    /// For each rule, the number of its first NFA state.
    first_states: Vec<usize>,
}

impl Patterns {
    /// Adds the rules, the entries of the modes and then those of the contexts. Returns the guards.
    fn add_rules(
        &mut self,
        spec: &LexerSpec,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<(ContextId, bool)>>, OverBudget> {
        let mut entries = (0..spec.mode_count()).map_vec(|_| self.nfa.add_state());
        let mut contexts: Vec<&Hir> = Vec::new();
        let (mut edges, mut guards) = (Vec::new(), Vec::new());
        let mut thompson = Thompson::new(&mut self.nfa, spec.unit, budget);
        for id in RuleId::all(spec.rules.len()) {
            let rule = spec.rule(id);
            self.first_states.push(thompson.state_count());
            let mut add = |regex, role, preference| {
                self.roles.push(role);
                thompson.pattern(regex, PatternId::new(self.roles.len() - 1), preference)
            };
            let mut starts = vec![add(&rule.regex, Role::Rule(id), spec.preference(rule))?];
            for filter in &rule.filters {
                starts.push(add(&filter.regex, Role::Filter, Preference::All)?);
            }
            for mode in &rule.modes {
                starts.iter().for_each(|&start| edges.push((entries[mode.index()], start)));
            }
            let mut tests = Vec::new();
            for context in &rule.contexts {
                let known = contexts.iter().position(|known| **known == context.regex);
                let number = known.unwrap_or(contexts.len());
                if known.is_none() {
                    contexts.push(&context.regex);
                    entries.push(add(&context.regex, Role::Context, Preference::All)?);
                }
                tests.push((ContextId::new(number), context.wanted));
            }
            guards.push(tests);
        }
        edges.iter().for_each(|&(mode, start)| self.nfa.add_edge(mode, Input::Empty, start));
        entries.iter().for_each(|&entry| self.nfa.add_entry(entry));
        Ok(guards)
    }

    fn ends(&self, spec: &LexerSpec, matches: &Matches) -> Ends {
        let mut ends = Ends::default();
        for (pattern, mut neighbors) in matches.iter() {
            match self.roles[pattern.index()] {
                Role::Rule(rule) => {
                    let mut id = pattern;
                    for filter in &spec.rule(rule).filters {
                        id = PatternId::new(id.index() + 1);
                        let found = matches
                            .iter()
                            .find(|found| found.0 == id)
                            .unwrap_or((id, Neighbors::NONE))
                            .1;
                        let passes = |next| {
                            neighbors.contains(next) && found.contains(next) == filter.wanted
                        };
                        neighbors = Neighbors::those(passes);
                    }
                    if neighbors != Neighbors::NONE {
                        ends.rules.push((rule, neighbors));
                    }
                }
                Role::Filter => {}
                Role::Context => ends.context = Some(neighbors),
            }
        }
        ends.rules.order_by_key(|&(rule, _)| Reverse(spec.rule(rule).rank()));
        ends
    }

    /// The rule with the most NFA states.
    fn largest_rule(&self) -> Option<RuleId> {
        let starts = &self.first_states;
        let end = |rule: usize| starts.get(rule + 1).copied().unwrap_or(self.nfa.len());
        greatest(&(0..starts.len()).map_vec(|rule| end(rule) - starts[rule]))
    }

    /// The rule whose NFA states form the most distinct sets within the newest subsets, if it has at least
    /// one such set for every four subsets.
    fn most_varied_rule(&self, subsets: &Determinizer) -> Option<RuleId> {
        const SAMPLE: usize = 200;
        let rule_of = |state: &NfaStateId| {
            self.first_states.partition_point(|&first| first <= state.index()).saturating_sub(1)
        };
        let (mut parts, mut counts) = (Interner::default(), vec![0; self.first_states.len()]);
        let sample = SAMPLE.min(subsets.found());
        for state in subsets.found() - sample..subsets.found() {
            let (subset, mut part) = (subsets.subset(StateId::new(state)), Vec::new());
            for at in 0..subset.len() {
                let rule = rule_of(&subset[at]);
                part.push(subset[at].index());
                if at + 1 == subset.len() || rule_of(&subset[at + 1]) != rule {
                    *counts.get_mut(rule)? += usize::from(parts.insert(&part));
                    part.clear();
                }
            }
        }
        let rule = greatest(&counts)?;
        (4 * counts[rule.index()] >= sample).then_some(rule)
    }
}

/// The last of the rules with the greatest count.
fn greatest(counts: &[usize]) -> Option<RuleId> {
    let mut best = 0;
    for rule in 0..counts.len() {
        if counts[rule] >= counts[best] {
            best = rule;
        }
    }
    (!counts.is_empty()).then_some(RuleId::new(best))
}
