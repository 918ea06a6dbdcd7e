//! The automaton with which a contextual grammar reads a token again: each state knows every rule that
//! matches. The runtime's `parser/contextual/scanner.rs` describes the tables.

use std::cmp::Reverse;

use crate::budget::Budget;
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::context_free::grammar::TerminalId;
use crate::context_free::graph::gather;
use crate::context_free::terminal_set::TerminalSet;
use crate::diagnostic::Diagnostic;
use crate::plan::grammar::sections::alphabet;
use crate::plan::lexer::{Ends, Matched, Tie, ties, too_large};
use crate::plan::packed::Packed;
use crate::regular::{Dfa, minimize};
use crate::spec::lexer::{LexerSpec, RuleId};

/// The tables of the runtime's `Rivals`.
pub struct Rivals {
    /// The class of each character.
    pub alphabet: Vec<u8>,
    /// By state and class: the next state.
    pub moves: Packed,
    /// The entries, the rules, and what ends in each state.
    pub facts: Packed,
    /// By terminal: what else can match where it does, as far as it does or less.
    pub of_terminal: Vec<Rivalry>,
}

/// What may be read in place of one terminal.
pub struct Rivalry {
    /// Other terminals.
    pub terminals: TerminalSet,
    /// Whether a skip may.
    pub has_skip: bool,
}

/// The tables and the ties of a lexer with one mode. `terminals` is by rule, and has none for a skip.
///
/// # Errors
///
/// Past the lexer's budget.
pub fn rivals(
    spec: &LexerSpec,
    terminals: &[Option<usize>],
) -> Result<(Rivals, Vec<Tie>), Diagnostic> {
    let mut budget = Budget::millions(spec.budget);
    let matched = Matched::new(spec, &mut budget)?;
    let ties =
        ties(spec, terminals, &matched, &mut budget).map_err(|it| too_large(spec, None, it))?;
    let key = |ends: Ends| (ends.rules, ends.context);
    let dfa = minimize(&matched.dfa.map(key))
        .merge_classes()
        .map(|(rules, context)| Ends { rules, context });

    let live = dfa.live(|ends| *ends != Ends::default());
    let states = dfa.states().filter(|state| live[state.index()]).collect_vec();
    let number = |state| states.binary_search(state).map_or(0, |at| at + 1);
    let mut moves = vec![0; dfa.classes().len()];
    moves.extend(states.iter().flat_map(|&state| dfa.row(state)).map(number));

    let mut best_first = RuleId::all(spec.rules.len()).collect_vec();
    best_first.order_by_key(|&rule| Reverse(spec.rule(rule).rank()));
    let mut places = vec![0; best_first.len()];
    best_first.iter().enumerate().for_each(|(place, rule)| places[rule.index()] = place);

    let entries = dfa.entries().as_flattened();
    let (first_rule, rule_count) = (4 + entries.len(), best_first.len());
    let first_state = first_rule + 2 * rule_count;
    let mut facts = vec![dfa.classes().len(), 4, first_rule, first_state];
    facts.extend(entries.iter().map(number));
    let (mut lists, mut known) = (Vec::new(), SortedMap::new());
    let mut list = |pairs: Vec<[usize; 2]>| {
        *known.get_or_insert_with(pairs, |pairs| {
            let offset = first_state + 1 + states.len() + lists.len();
            lists.extend([pairs.len()].iter().chain(pairs.as_flattened()));
            offset
        })
    };
    for rule in best_first.iter().map(|rule| rule.index()) {
        let guards = matched.guards[rule]
            .iter()
            .map(|&(context, is_wanted)| [1 + context.index(), is_wanted.into()]);
        facts.extend([terminals[rule].map_or(0, |it| it + 1), list(guards.collect_vec())]);
    }
    facts.push(list(Vec::new()));
    for Ends { rules, context } in states.iter().map(|&state| dfa.label(state)) {
        let ends =
            rules.iter().map(|it| (places[it.0.index()], it.1)).chain(context.map(|it| (0, it)));
        facts.push(list(ends.map_vec(|(rule, next)| [rule, next.bits().into()])));
    }
    facts.append(&mut lists);

    let of_terminal = of_terminals(&dfa, terminals);
    let (moves, facts) = (Packed::new(&moves), Packed::new(&facts));
    Ok((Rivals { alphabet: alphabet(dfa.classes().sets()), moves, facts, of_terminal }, ties))
}

/// See [`Rivals::of_terminal`].
fn of_terminals(dfa: &Dfa<Ends>, terminals: &[Option<usize>]) -> Vec<Rivalry> {
    let skip = TerminalId::new(terminals.iter().flatten().max().map_or(0, |last| last + 1));
    let own = |state| {
        dfa.label(state)
            .rules
            .iter()
            .map(|end| terminals[end.0.index()].map_or(skip, TerminalId::new))
    };
    // By state: all that ends there, or on some way there.
    let mut seen: Vec<TerminalSet> = dfa.states().map_vec(|state| own(state).collect());
    let sources =
        dfa.predecessors().iter().map_vec(|all| all.iter().map(|it| it.index()).collect_vec());
    gather(&mut seen, &sources);
    let mut all = vec![TerminalSet::default(); skip.index() + 1];
    for state in dfa.states() {
        own(state).for_each(|terminal| _ = all[terminal.index()].union_with(&seen[state.index()]));
    }
    let rivalry = |(id, set): (TerminalId, TerminalSet)| Rivalry {
        has_skip: set.contains(skip),
        terminals: set.difference(&[id, skip].into_iter().collect()),
    };
    TerminalId::all(skip.index()).zip(all).map_vec(rivalry)
}
