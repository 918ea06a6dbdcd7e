//! What lets a message name a rule in place of the terminals that begin it. The runtime's
//! `parser/summary.rs` says how it is used.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::GrammarPlan;
use crate::collections::{CollectVec, Sort};
use crate::context_free::analysis::{First, first, reduce_for};
use crate::context_free::grammar::{Grammar, NonterminalId, Symbol};
use crate::context_free::graph::gather;
use crate::context_free::lr::Automaton;
use crate::context_free::terminal_set::TerminalSet;
use crate::spec::grammar::GrammarSpec;

/// A rule that has words.
pub struct WordedRule {
    /// What messages call it.
    pub words: String,
    /// The terminals that begin it. There is at least one.
    pub first: TerminalSet,
    /// Those that can be the whole of it.
    pub whole: TerminalSet,
    id: NonterminalId,
}

/// The worded rules of one grammar, and where they can begin.
#[derive(Default)]
pub struct Summaries {
    /// Those with the most first terminals come first, and of equals the earlier.
    pub rules: Vec<WordedRule>,
    /// The terminals that some states shift, and the rules that begin in all of those. The largest
    /// come first. A set that holds no rule's first terminals is left out.
    pub contexts: Vec<(TerminalSet, Vec<usize>)>,
}

impl Summaries {
    /// Those of a `grammar!`.
    pub fn of_spec(spec: &GrammarSpec, plan: &GrammarPlan) -> Self {
        let words = spec.rules.iter().map_vec(|rule| rule.words.clone());
        Self::new(&words, &plan.lowered.grammar, plan.engines.automaton.as_ref().ok())
    }

    /// `words` is by nonterminal. Without an automaton, a rule is taken to begin wherever all its
    /// first terminals can come.
    pub fn new(words: &[Option<String>], grammar: &Grammar, automaton: Option<&Automaton>) -> Self {
        let worded = NonterminalId::all(words.len()).filter(|id| words[id.index()].is_some());
        let worded = worded.collect_vec();
        if worded.is_empty() {
            return Self::default();
        }
        let grammar = reduce_for(grammar, &worded);
        let first = first(&grammar);
        let whole = whole_terminals(&grammar, &first);
        let rule = |&id: &NonterminalId| WordedRule {
            words: words[id.index()].clone().unwrap_or_default(),
            first: first.sets[id.index()].clone(),
            whole: whole[id.index()].clone(),
            id,
        };
        let mut rules = worded.iter().map(rule).filter(|it| !it.first.is_empty()).collect_vec();
        rules.order_by_key(|rule| Reverse(rule.first.iter().count()));
        let mut contexts = match automaton {
            Some(automaton) => contexts(&rules, automaton),
            None => rules.iter().zip(0..).map_vec(|(it, at)| (it.first.clone(), vec![at])),
        };
        contexts.order_by_key(|(shifted, _)| Reverse(shifted.iter().count()));
        for (_, named) in &mut contexts {
            // A rule adds nothing beside one that begins with all that it does.
            let mut covered = TerminalSet::default();
            named.retain(|&at| covered.union_with(&rules[at].first));
        }
        Self { rules, contexts }
    }
}

fn contexts(rules: &[WordedRule], automaton: &Automaton) -> Vec<(TerminalSet, Vec<usize>)> {
    // No state knows of a rule that has been written out where it is used.
    let is_inlined = |rule: &WordedRule| {
        !automaton.states.iter().any(|state| state.predicted.binary_search(&rule.id).is_ok())
    };
    let is_inlined = rules.iter().map_vec(is_inlined);
    let (mut contexts, mut places) = (Vec::<(TerminalSet, Vec<usize>)>::new(), HashMap::new());
    for state in &automaton.states {
        let shifted: TerminalSet = state.shifts.iter().map(|shift| shift.0).collect();
        let place = *places.entry(shifted.clone()).or_insert_with(|| {
            let fits = |&at: &usize| rules[at].first.difference(&shifted).is_empty();
            let fitting = (0..rules.len()).filter(fits).collect_vec();
            (!fitting.is_empty()).then(|| {
                contexts.push((shifted, fitting));
                contexts.len() - 1
            })
        });
        if let Some(place) = place {
            let is_predicted = |at: usize| state.predicted.binary_search(&rules[at].id).is_ok();
            contexts[place].1.retain(|&at| is_inlined[at] || is_predicted(at));
        }
    }
    contexts
}

/// By nonterminal: the terminals that are sentences of it on their own.
fn whole_terminals(grammar: &Grammar, first: &First) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut can_be = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        let solid = production.right.iter().filter(|&&symbol| !first.vanishes(symbol)).count();
        let stands_alone = |&&symbol: &&Symbol| solid == usize::from(!first.vanishes(symbol));
        for &symbol in production.right.iter().filter(stands_alone) {
            match symbol {
                Symbol::Terminal(terminal) => sets[production.left.index()].insert(terminal),
                Symbol::Nonterminal(id) => can_be[production.left.index()].push(id.index()),
            }
        }
    }
    gather(&mut sets, &can_be);
    sets
}

/// A set as the runtime's `Terminals` reads it.
pub fn bits(set: &TerminalSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    for terminal in set.iter() {
        bytes.resize(terminal.index() / 8 + 1, 0);
        bytes[terminal.index() / 8] |= 1 << (terminal.index() % 8);
    }
    bytes
}
