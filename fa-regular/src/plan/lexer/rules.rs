//! One automaton that follows every rule at once, and says in each state which of them match.
//!
//! A rule's `and` and `except` patterns run beside it, so the subset construction builds their
//! product, and a label that asks for one *not* to match is the complement. Each trailing context
//! is an entry of its own, after those of the modes.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::index::index_type;
use crate::regular::{
    Determinizer, Dfa, Input, Matches, Neighbor, Neighbors, Nfa, NfaStateId, PatternId, Preference,
    StateId, Subsets, Thompson,
};
use crate::spec::lexer::{LexerProblem, LexerSpec, RuleId};
use regex_syntax::hir::Hir;
use std::cmp::Reverse;

/// What minimising and laying out one transition is charged.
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
    /// For each rule, its contexts, and whether each must follow.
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
        let guards = patterns
            .add_rules(spec, budget)
            .map_err(|cause| too_large(spec, patterns.largest_rule(), cause))?;
        let blame_size = |cause| too_large(spec, patterns.largest_rule(), cause);
        let classes = patterns.nfa.classes(budget).map_err(blame_size)?;
        let mut subsets =
            Determinizer::new(&patterns.nfa, classes, Subsets::Lean, budget).map_err(blame_size)?;
        let dfa = subsets.finish(budget).and_then(|dfa| {
            budget.spend(CELL_COST * dfa.len() * dfa.classes().len()).map(|()| dfa)
        });
        let dfa =
            dfa.map_err(|cause| too_large(spec, patterns.most_varied_rule(&subsets), cause))?;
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
    let rule = rule.map(|rule| spec.rule(rule));
    let span = rule.map_or(spec.name.span(), |rule| rule.pattern.span());
    Diagnostic::error(span, LexerProblem::TooLarge { rule: rule.map(ToString::to_string), cause })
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
        let modes = (0..spec.mode_count()).map_vec(|_| self.nfa.add_state());
        let mut contexts: Vec<(&Hir, NfaStateId)> = Vec::new();
        let (mut edges, mut guards) = (Vec::new(), Vec::new());
        let mut thompson = Thompson::new(&mut self.nfa, spec.unit, budget);
        for (id, rule) in RuleId::all(spec.rules.len()).zip(&spec.rules) {
            self.first_states.push(thompson.state_count());
            let mut add = |regex, role, preference| {
                self.roles.push(role);
                thompson.pattern(regex, PatternId::new(self.roles.len() - 1), preference)
            };
            let mut starts = vec![add(&rule.regex, Role::Rule(id), spec.preference(rule))?];
            for filter in &rule.filters {
                starts.push(add(&filter.regex, Role::Filter, Preference::All)?);
            }
            edges.extend(
                rule.modes
                    .iter()
                    .flat_map(|mode| starts.iter().map(|&start| (modes[mode.index()], start))),
            );
            let mut tests = Vec::new();
            for context in &rule.contexts {
                let number = contexts.iter().take_while(|known| *known.0 != context.regex).count();
                if number == contexts.len() {
                    contexts.push((
                        &context.regex,
                        add(&context.regex, Role::Context, Preference::All)?,
                    ));
                }
                tests.push((ContextId::new(number), context.wanted));
            }
            guards.push(tests);
        }
        edges.into_iter().for_each(|(mode, start)| self.nfa.add_edge(mode, Input::Empty, start));
        modes
            .into_iter()
            .chain(contexts.iter().map(|context| context.1))
            .for_each(|entry| self.nfa.add_entry(entry));
        Ok(guards)
    }

    fn ends(&self, spec: &LexerSpec, matches: &Matches) -> Ends {
        let mut ends = Ends::default();
        for (pattern, neighbors) in matches.iter() {
            match self.roles[pattern.index()] {
                Role::Rule(rule) => {
                    let passes = |next: Neighbor| {
                        let mut filters = spec.rule(rule).filters.iter().zip(pattern.index() + 1..);
                        filters.all(|(filter, id)| {
                            matches.before(next).any(|found| found.index() == id) == filter.wanted
                        })
                    };
                    let plain = spec.rule(rule).filters.is_empty();
                    let neighbors = if plain {
                        neighbors
                    } else {
                        Neighbors::those(|next| neighbors.contains(next) && passes(next))
                    };
                    ends.rules.extend((neighbors != Neighbors::NONE).then_some((rule, neighbors)));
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
        let end = |rule: usize| self.first_states.get(rule + 1).copied().unwrap_or(self.nfa.len());
        RuleId::all(self.first_states.len())
            .max_by_key(|rule| end(rule.index()) - self.first_states[rule.index()])
    }

    /// The rule whose part differs most among the newest subsets, if it accounts for many of them.
    fn most_varied_rule(&self, subsets: &Determinizer) -> Option<RuleId> {
        const SAMPLE: usize = 200;
        let rule_of = |state: &NfaStateId| {
            self.first_states.partition_point(|&first| first <= state.index()).saturating_sub(1)
        };
        let mut parts = vec![SortedSet::new(); self.first_states.len()];
        for state in StateId::all(subsets.found()).rev().take(SAMPLE) {
            for part in
                subsets.subset(state).chunk_by(|left, right| rule_of(left) == rule_of(right))
            {
                parts.get_mut(rule_of(&part[0]))?.insert(part);
            }
        }
        let rule = RuleId::all(parts.len()).max_by_key(|rule| parts[rule.index()].len())?;
        (4 * parts[rule.index()].len() >= SAMPLE.min(subsets.found())).then_some(rule)
    }
}
