//! What lets a message name a rule in place of the terminals that begin it. The runtime's
//! `parser/summary.rs` says how it is used.

use super::GrammarPlan;
use crate::collections::{CollectVec, Interner, Sort};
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
        let worded = NonterminalId::all(words.len())
            .filter_map_vec(|id| words[id.index()].is_some().then_some(id));
        if worded.is_empty() {
            return Self::default();
        }
        let grammar = reduce_for(grammar, &worded);
        let first = first(&grammar);
        let whole = whole_terminals(&grammar, &first);
        let mut rules = Vec::new();
        for &id in &worded {
            let (first, whole) = (first.sets[id.index()].clone(), whole[id.index()].clone());
            if let Some(words) = &words[id.index()]
                && !first.is_empty()
            {
                rules.push(WordedRule { words: words.clone(), first, whole, id });
            }
        }
        rules.order_by_key(|rule| usize::MAX - rule.first.len());
        let mut contexts = match automaton {
            Some(automaton) => contexts(&rules, automaton),
            None => (0..rules.len()).map_vec(|at| (rules[at].first.clone(), vec![at])),
        };
        contexts.order_by_key(|(shifted, _)| usize::MAX - shifted.len());
        for (_, named) in &mut contexts {
            // A rule adds nothing beside one that begins with all that it does.
            let mut covered = TerminalSet::default();
            let adds = |&at: &usize| covered.union_with(&rules[at].first).then_some(at);
            *named = named.iter().filter_map_vec(adds);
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
    // Each distinct list of shifted terminals, and its place among the contexts if it has one.
    let (mut lists, mut places) = (Interner::default(), Vec::new());
    let mut contexts = Vec::new();
    for state in &automaton.states {
        let list = lists.intern(&state.shifts.iter().map_vec(|shift| shift.0.index()));
        if list == places.len() {
            let (mut shifted, mut fitting) = (TerminalSet::default(), Vec::new());
            for &(terminal, _) in &state.shifts {
                shifted.insert(terminal);
            }
            for (at, rule) in rules.iter().enumerate() {
                if rule.first.difference(&shifted).is_empty() {
                    fitting.push(at);
                }
            }
            if fitting.is_empty() {
                places.push(None);
            } else {
                places.push(Some(contexts.len()));
                contexts.push((shifted, fitting));
            }
        }
        let Some(place) = places[list] else { continue };
        let named = &mut contexts[place].1;
        *named = named.iter().filter_map_vec(|&at| {
            (is_inlined[at] || state.predicted.binary_search(&rules[at].id).is_ok()).then_some(at)
        });
    }
    contexts
}

/// By nonterminal: the terminals that are sentences of it on their own.
fn whole_terminals(grammar: &Grammar, first: &First) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut can_be = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        let mut solid = 0;
        for &symbol in &production.right {
            solid += usize::from(!first.vanishes(symbol));
        }
        for &symbol in &production.right {
            match symbol {
                _ if solid != usize::from(!first.vanishes(symbol)) => {}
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
