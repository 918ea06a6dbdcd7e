//! Brute force, using nothing of the toolkit but its accessors.

use std::collections::{BTreeSet, HashSet};

use fa_toolkit::{Acceptance, Automaton, Derivation, Grammar, Pda, StateId, Symbol, Tree};

pub type Language = BTreeSet<String>;

/// Every string over `a`, `b` and `c` of at most `longest` letters, by length and then by letter.
pub fn words(longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for at in 0.. {
        if words[at].len() == longest {
            break;
        }
        words.extend(['a', 'b', 'c'].map(|letter| format!("{}{letter}", words[at])));
    }
    words
}

pub fn in_length_order(language: &Language) -> Vec<String> {
    let mut members: Vec<String> = language.iter().cloned().collect();
    members.sort_by_key(String::len);
    members
}

pub fn accepts_from(automaton: &Automaton, start: StateId, word: &str) -> bool {
    let (mut pending, mut seen) = (vec![(start, word)], HashSet::new());
    while let Some((state, rest)) = pending.pop() {
        if rest.is_empty() && automaton.is_accepting(state) {
            return true;
        }
        for edge in automaton.edges_from(state).iter().filter(|_| !seen.contains(&(state, rest))) {
            let after = edge
                .label
                .as_ref()
                .map_or(Some(rest), |label| rest.strip_prefix(|it| label.contains(it)));
            pending.extend(after.map(|after| (edge.to, after)));
        }
        seen.insert((state, rest));
    }
    false
}

pub fn accepts(automaton: &Automaton, word: &str) -> bool {
    accepts_from(automaton, automaton.start(), word)
}

pub fn members(automaton: &Automaton, longest: usize) -> Language {
    words(longest).into_iter().filter(|word| accepts(automaton, word)).collect()
}

pub fn concat(left: &Language, right: &Language, longest: usize) -> Language {
    let fitting = |start: &String| {
        right
            .iter()
            .filter(|end| start.len() + end.len() <= longest)
            .map(|end| format!("{start}{end}"))
            .collect::<Vec<_>>()
    };
    left.iter().flat_map(fitting).collect()
}

/// The short strings that each nonterminal of a context-free grammar derives.
pub fn derived(grammar: &Grammar, longest: usize) -> Vec<Language> {
    let mut languages = vec![Language::new(); grammar.nonterminals().len()];
    loop {
        let before = languages.clone();
        for rule in grammar.rules() {
            let made =
                rule.right.iter().fold(
                    Language::from([String::new()]),
                    |made, symbol| match symbol {
                        Symbol::Terminal(set) => {
                            concat(&made, &set.chars().map(String::from).collect(), longest)
                        }
                        Symbol::Nonterminal(id) => concat(&made, &languages[id.index()], longest),
                    },
                );
            languages[rule.left[0].nonterminal().unwrap().index()].extend(made);
        }
        if languages == before {
            return languages;
        }
    }
}

pub fn sentences(grammar: &Grammar, longest: usize) -> Language {
    derived(grammar, longest).swap_remove(grammar.start().index())
}

/// The number of trees of `word`, or `most` if there are more.
pub fn tree_count(grammar: &Grammar, word: &str, most: usize) -> usize {
    let size = word.len() + 1;
    let mut counts = vec![vec![vec![0; size]; size]; grammar.nonterminals().len()];
    loop {
        let mut next = vec![vec![vec![0; size]; size]; counts.len()];
        for (rule, start) in
            grammar.rules().iter().flat_map(|rule| (0..size).map(move |start| (rule, start)))
        {
            let mut ways: Vec<usize> = (0..size).map(|end| usize::from(end == start)).collect();
            for symbol in &rule.right {
                let part = |from: usize, to: usize| match symbol {
                    Symbol::Terminal(set) => {
                        usize::from(to == from + 1 && set.contains(word.as_bytes()[from].into()))
                    }
                    Symbol::Nonterminal(id) => counts[id.index()][from][to],
                };
                ways = (0..size)
                    .map(|to| {
                        (0..=to).map(|from| ways[from] * part(from, to)).sum::<usize>().min(most)
                    })
                    .collect();
            }
            let row = &mut next[rule.left[0].nonterminal().unwrap().index()][start];
            row.iter_mut().zip(ways).for_each(|(count, more)| *count = most.min(*count + more));
        }
        if next == counts {
            return counts[grammar.start().index()][0][word.len()];
        }
        counts = next;
    }
}

/// Whether a run accepts `word` without its stack growing past `tallest`.
pub fn pushdown_accepts(pda: &Pda, word: &str, tallest: usize) -> bool {
    let (mut pending, mut seen) =
        (vec![(pda.start(), word, pda.initial_stack().to_vec())], HashSet::new());
    while let Some((state, rest, stack)) = pending.pop() {
        let may_end = if pda.acceptance() == Acceptance::EmptyStack {
            stack.is_empty()
        } else {
            pda.is_accepting(state)
        };
        if rest.is_empty() && may_end {
            return true;
        }
        if stack.len() > tallest || !seen.insert((state, rest, stack.clone())) {
            continue;
        }
        for step in
            pda.moves().iter().filter(|step| step.from == state && stack.starts_with(&step.pop))
        {
            let after = step
                .read
                .as_ref()
                .map_or(Some(rest), |read| rest.strip_prefix(|it| read.contains(it)));
            pending
                .extend(after.map(|after| {
                    (step.to, after, [&step.push, &stack[step.pop.len()..]].concat())
                }));
        }
    }
    false
}

fn fits(written: &[Symbol], actual: &[Symbol]) -> bool {
    written.len() == actual.len()
        && written.iter().zip(actual).all(|pair| match pair {
            (Symbol::Terminal(set), Symbol::Terminal(letter)) => {
                set.contains(letter.single().unwrap())
            }
            (written, actual) => written == actual,
        })
}

#[track_caller]
pub fn check_tree(grammar: &Grammar, tree: &Tree, word: &str) {
    let nodes = tree.nodes();
    assert_eq!(
        (&nodes[0].symbol, nodes[0].span.clone()),
        (&Symbol::Nonterminal(grammar.start()), 0..word.len())
    );
    for node in nodes {
        let Some(rule) = node.rule.map(|number| &grammar.rules()[number]) else {
            assert_eq!(
                node.symbol.terminal().unwrap().single().unwrap().to_string(),
                word[node.span.clone()]
            );
            continue;
        };
        let symbols: Vec<Symbol> =
            node.children.iter().map(|&child| nodes[child].symbol.clone()).collect();
        assert!(rule.left[0] == node.symbol && fits(&rule.right, &symbols));
        let next =
            |at, &child: &usize| (nodes[child].span.start == at).then_some(nodes[child].span.end);
        assert_eq!(node.children.iter().try_fold(node.span.start, next), Some(node.span.end));
    }
}

#[track_caller]
pub fn check_derivation(grammar: &Grammar, derivation: &Derivation, word: &str) {
    assert_eq!(derivation.forms.len(), derivation.rules.len() + 1);
    assert_eq!(derivation.forms[0], [Symbol::Nonterminal(grammar.start())]);
    let sentence: Vec<Symbol> =
        word.chars().map(|letter| Symbol::Terminal(letter.into())).collect();
    assert_eq!(derivation.forms.last(), Some(&sentence));
    for (forms, &number) in derivation.forms.windows(2).zip(&derivation.rules) {
        let rule = &grammar.rules()[number];
        let applies_at = |at: usize| {
            let Some(rest) = forms[0][at..].strip_prefix(&rule.left[..]) else { return false };
            let middle =
                forms[1].strip_prefix(&forms[0][..at]).and_then(|tail| tail.strip_suffix(rest));
            middle.is_some_and(|middle| fits(&rule.right, middle))
        };
        assert!((0..forms[0].len()).any(applies_at), "{forms:?} by {}", grammar.show_rule(number));
    }
}
