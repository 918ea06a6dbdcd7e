//! The automaton with which a contextual grammar reads a token again: each state knows every rule that
//! matches. The runtime's `parser/contextual/scanner.rs` describes the tables.

use crate::budget::Budget;
use crate::collections::{CollectVec, Interner};
use crate::context_free::grammar::TerminalId;
use crate::context_free::graph::gather;
use crate::context_free::terminal_set::TerminalSet;
use crate::diagnostic::Diagnostic;
use crate::plan::grammar::sections::alphabet;
use crate::plan::lexer::{Matched, Tie, ties, too_large};
use crate::plan::packed::Packed;
use crate::regular::{Dfa, StateId, minimize};
use crate::spec::lexer::LexerSpec;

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
/// `best_first` holds the rules in the order of their ranks.
///
/// # Errors
///
/// Past the lexer's budget.
pub fn rivals(
    spec: &LexerSpec,
    terminals: &[Option<usize>],
    best_first: &[usize],
) -> Result<(Rivals, Vec<Tie>), Diagnostic> {
    let mut budget = Budget::millions(spec.budget);
    let matched = Matched::new(spec, &mut budget)?;
    let ties = match ties(spec, terminals, &matched, &mut budget) {
        Ok(ties) => ties,
        Err(over) => return Err(too_large(spec, None, over)),
    };
    let mut places = vec![0; best_first.len()];
    for (place, &rule) in best_first.iter().enumerate() {
        places[rule] = place;
    }
    // A label becomes a place in `endings`, and in `own`, which holds the terminals that end there.
    let (mut endings, mut own) = (Interner::default(), Vec::new());
    let code = |rule: usize| terminals[rule].map_or(0, |terminal| terminal + 1);
    let mut skip = 0;
    for &rule in best_first {
        skip = skip.max(code(rule));
    }
    let dfa = minimize(&matched.dfa.map(|ends| {
        // Whether a context ends, and then the pairs of the state's list.
        let (mut words, mut ending) =
            (vec![ends.context.is_some() as usize], TerminalSet::default());
        for &(rule, next) in &ends.rules {
            words.extend_from_slice(&[places[rule.index()], next.bits() as usize]);
            ending.insert(TerminalId::new(terminals[rule.index()].unwrap_or(skip)));
        }
        if let Some(next) = ends.context {
            words.extend_from_slice(&[0, next.bits() as usize]);
        }
        let label = endings.intern(&words);
        if label == own.len() {
            own.push(ending);
        }
        label
    }));
    let dfa = dfa.merge_classes();
    let pairs = |label: usize| &endings.get(label)[1..];

    // The live states are numbered from 1, and all others are 0.
    let live = dfa.live(|&label| !pairs(label).is_empty());
    let (mut states, mut numbers) = (Vec::new(), vec![0; dfa.len()]);
    for index in 0..dfa.len() {
        if live[index] {
            states.push(StateId::new(index));
            numbers[index] = states.len();
        }
    }
    let mut moves = vec![0; dfa.classes().len()];
    for &state in &states {
        for target in dfa.row(state) {
            moves.push(numbers[target.index()]);
        }
    }

    let entries = dfa.entries().as_flattened();
    let first_rule = 4 + entries.len();
    let first_state = first_rule + 2 * best_first.len();
    let mut facts = vec![dfa.classes().len(), 4, first_rule, first_state];
    for entry in entries {
        facts.push(numbers[entry.index()]);
    }
    let (mut lists, mut known, mut offsets) = (Vec::new(), Interner::default(), Vec::new());
    let mut list = |pairs: &[usize]| {
        let number = known.intern(pairs);
        if number == offsets.len() {
            offsets.push(first_state + 1 + states.len() + lists.len());
            lists.push(pairs.len() / 2);
            lists.extend_from_slice(pairs);
        }
        offsets[number]
    };
    for &rule in best_first {
        let mut guards = Vec::new();
        for &(context, is_wanted) in &matched.guards[rule] {
            guards.extend_from_slice(&[1 + context.index(), is_wanted as usize]);
        }
        facts.extend_from_slice(&[code(rule), list(&guards)]);
    }
    facts.push(list(&[]));
    for &state in &states {
        facts.push(list(pairs(*dfa.label(state))));
    }
    facts.extend_from_slice(&lists);

    let of_terminal = of_terminals(&dfa, &own, TerminalId::new(skip));
    let (moves, facts) = (Packed::new(&moves), Packed::new(&facts));
    Ok((Rivals { alphabet: alphabet(dfa.classes().sets()), moves, facts, of_terminal }, ties))
}

/// See [`Rivals::of_terminal`]. `own` is by label, and in it `skip` stands for every skip.
fn of_terminals(dfa: &Dfa<usize>, own: &[TerminalSet], skip: TerminalId) -> Vec<Rivalry> {
    // By state: all that ends there, or on some way there.
    let (mut seen, mut sources) = (Vec::new(), Vec::new());
    for before in &dfa.predecessors() {
        seen.push(own[dfa.labels()[sources.len()]].clone());
        sources.push(before.iter().map_vec(|state| state.index()));
    }
    gather(&mut seen, &sources);
    let mut all = vec![TerminalSet::default(); skip.index() + 1];
    for (state, &label) in dfa.labels().iter().enumerate() {
        for terminal in own[label].iter() {
            all[terminal.index()].union_with(&seen[state]);
        }
    }
    (0..skip.index()).map_vec(|terminal| {
        let (mut excluded, set) = (TerminalSet::default(), &all[terminal]);
        excluded.insert(TerminalId::new(terminal));
        excluded.insert(skip);
        Rivalry { has_skip: set.contains(skip), terminals: set.difference(&excluded) }
    })
}
