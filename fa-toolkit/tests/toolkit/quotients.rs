//! Prefixes, quotients, nondeterministic transducers, type 1 members and rounds, against brute force.

use std::collections::BTreeSet;

use fa_toolkit::{Automaton, NondeterministicTransducer, Search, StateId};

use crate::random::{self, seeds};
use crate::{budget, grammar, oracle};

#[test]
fn prefixes_suffixes_and_quotients() {
    seeds(25, |rng| {
        let machine = random::automaton(rng);
        let divisors = [random::word(rng, 2), random::word(rng, 2)];
        let divisor = Automaton::from_word(&divisors[0]).union(&Automaton::from_word(&divisors[1]));
        let left = machine.left_quotient(&divisor, &mut budget()).unwrap();
        let right = machine.right_quotient(&divisor, &mut budget()).unwrap();
        let (prefixes, suffixes) = (machine.prefixes(), machine.suffixes());
        // With five states, four letters reach whatever can be reached.
        let members = oracle::members(&machine, 6);
        for word in oracle::words(2) {
            assert_eq!(
                prefixes.accepts(&word),
                members.iter().any(|it| it.starts_with(&word)),
                "{machine}{word}"
            );
            assert_eq!(
                suffixes.accepts(&word),
                members.iter().any(|it| it.ends_with(&word)),
                "{machine}{word}"
            );
            assert_eq!(
                left.accepts(&word),
                divisors.iter().any(|it| members.contains(&format!("{it}{word}")))
            );
            assert_eq!(
                right.accepts(&word),
                divisors.iter().any(|it| members.contains(&format!("{word}{it}")))
            );
        }
        let has_prefix = |long: &&String| (0..long.len()).any(|end| members.contains(&long[..end]));
        let shortest = members.iter().filter(has_prefix).map(String::len).min();
        let pair = machine.find_prefix_pair(&mut budget()).unwrap();
        assert_eq!(pair.as_ref().map(|it| it.1.len()).filter(|&it| it <= 6), shortest, "{machine}");
        assert!(pair.is_none_or(|(short, long)| {
            short != long
                && long.starts_with(&short)
                && machine.accepts(&short)
                && machine.accepts(&long)
        }));
    });
}

/// The outputs of at most three letters, by trying every run.
fn outputs(machine: &NondeterministicTransducer, input: &str) -> BTreeSet<String> {
    let mut pending: Vec<_> =
        machine.starts().into_iter().map(|it| (it, input, String::new())).collect();
    let mut seen = BTreeSet::new();
    while let Some(now) = pending.pop() {
        if now.2.len() > 3 || !seen.insert(now.clone()) {
            continue;
        }
        for edge in machine.edges().filter(|edge| edge.from == now.0) {
            let rest = edge
                .input
                .as_ref()
                .map_or(Some(now.1), |set| now.1.strip_prefix(|it| set.contains(it)));
            pending.extend(rest.map(|rest| (edge.to, rest, format!("{}{}", now.2, edge.output))));
        }
    }
    seen.into_iter()
        .filter(|it| it.1.is_empty() && machine.is_accepting(it.0))
        .map(|it| it.2)
        .collect()
}

#[test]
fn nondeterministic_transducers() {
    seeds(30, |rng| {
        let mut machine = NondeterministicTransducer::new("p");
        let states: Vec<StateId> =
            [machine.start(), machine.add_state("q"), machine.add_state("r")].into();
        machine.set_accepting(random::pick(rng, &states), false);
        machine.add_start(random::pick(rng, &states));
        for _ in 0..7 {
            let input = (rng.u8(..4) > 0).then(|| random::label(rng));
            machine.add_edge(
                random::pick(rng, &states),
                input,
                &random::word(rng, 2),
                random::pick(rng, &states),
            );
        }
        let machine: NondeterministicTransducer = machine.to_string().parse().unwrap();
        let wanted = random::word(rng, 2);
        let inverse = machine.inverse_image(&Automaton::from_word(&wanted), &mut budget()).unwrap();
        for input in oracle::words(2) {
            let expected = outputs(&machine, &input);
            // Three letters make 40 strings of up to three.
            let mut listed = machine.translations(&input, 40, &mut budget()).unwrap();
            assert_eq!(machine.domain().accepts(&input), !listed.is_empty(), "{machine}{input}");
            listed.retain(|it| it.len() <= 3);
            assert_eq!(listed, oracle::in_length_order(&expected), "{machine}{input}");
            assert_eq!(inverse.accepts(&input), expected.contains(&wanted), "{machine}{input}");
        }
    });
}

#[test]
fn the_members_of_a_type_1_grammar_are_what_it_derives() {
    for text in [
        "S -> abc | aSBc\ncB -> Bc\nbB -> bb",
        "S -> ε | T\nT -> ABT | AB\nA B -> B A\nA -> a\nB -> [bc]",
        "S -> aA | b\na A -> a c",
    ] {
        let grammar = grammar(text);
        let derives =
            |word: &String| matches!(grammar.derive(word, &mut budget()), Search::Found(_));
        let expected: Vec<String> =
            oracle::in_length_order(&oracle::words(4).into_iter().filter(derives).collect());
        assert_eq!(grammar.members(expected.len(), &mut budget()).unwrap(), expected, "{text}");
    }
    assert_eq!(grammar("S -> aA | b\na A -> a c").members(9, &mut budget()).unwrap(), ["b", "ac"]);
}

#[test]
fn rounds_add_up_to_their_sets() {
    let grammar = grammar("S -> aSX | AB | A\nX -> Y\nY -> bY\nA -> Cb | C\nC -> B\nB -> BCa | ε");
    let shown = |rounds: Vec<Vec<_>>| -> Vec<String> {
        rounds.iter().map(|round| round.iter().map(|&id| grammar.name(id)).collect()).collect()
    };
    let budget = &mut budget();
    assert_eq!(shown(grammar.generating_rounds(budget).unwrap()), ["B", "C", "A", "S"]);
    assert_eq!(shown(grammar.nullable_rounds(budget).unwrap()), ["B", "C", "A", "S"]);
    assert_eq!(shown(grammar.reachable_rounds(budget).unwrap()), ["S", "XAB", "YC"]);
    assert_eq!(shown(grammar.unit_rounds(grammar.start(), budget).unwrap()), ["S", "A", "C", "B"]);
}
