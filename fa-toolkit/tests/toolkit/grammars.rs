//! Each construction on grammars, against brute force on short strings.

use fa_toolkit::{
    Budget, CharSet, ChomskyType, Error, Grammar, LlTable, Lookahead, LrAction, LrTable, Search,
    Symbol, Verdict,
};

use crate::oracle::{self, sentences, words};
use crate::random::{self, seeds};
use crate::{budget, grammar};

#[test]
fn transformations_keep_the_language_and_give_their_form() {
    seeds(150, |rng| {
        let written = random::grammar(rng);
        let budget = &mut budget();
        let reduced = written.reduce(budget).unwrap();
        let all: Vec<_> = reduced.nonterminals().collect();
        assert!(
            reduced.rules().is_empty()
                || reduced.generating().unwrap() == all && reduced.reachable().unwrap() == all
        );
        let solid = written.remove_epsilon_rules(budget).unwrap();
        assert!(solid.nullable().unwrap().iter().all(|&id| id == solid.start()));
        let no_units = written.remove_unit_rules(budget).unwrap();
        assert!(
            no_units.rules().iter().all(|rule| !matches!(rule.right[..], [Symbol::Nonterminal(_)]))
        );
        let normal = written.normal_form(budget).unwrap();
        let stages: Vec<Grammar> =
            written.normal_form_stages(budget).unwrap().into_iter().map(|it| it.grammar).collect();
        assert!(normal.is_normal_form() && stages.last().unwrap().is_normal_form());

        let languages = oracle::derived(&written, 3);
        let nullable: Vec<_> =
            written.nonterminals().filter(|id| languages[id.index()].contains("")).collect();
        assert_eq!(written.nullable().unwrap(), nullable);
        for made in [reduced, solid, no_units, normal, written.clone()].iter().chain(&stages) {
            assert_eq!(
                sentences(&grammar(&made.to_string()), 3),
                languages[0],
                "{written}\n{made}"
            );
        }
        match written.to_automaton(budget) {
            Ok(automaton) => {
                assert_eq!(oracle::members(&automaton, 4), sentences(&written, 4), "{written}")
            }
            Err(error) => assert!(
                error == Error::NotRegular && written.chomsky_type() == ChomskyType::ContextFree
            ),
        }
    });
}

#[test]
fn membership_trees_and_derivations() {
    seeds(100, |rng| {
        let grammar = random::grammar(rng);
        let language = sentences(&grammar, 3);
        for word in words(3) {
            let budget = &mut budget();
            let is_member = language.contains(&word);
            assert_eq!(grammar.accepts(&word, budget), Ok(is_member), "{grammar}{word}");
            let trees = grammar.trees(&word, 5, budget).unwrap();
            assert_eq!(
                trees.len(),
                if is_member { oracle::tree_count(&grammar, &word, 5) } else { 0 },
                "{grammar}{word}"
            );
            for (position, tree) in trees.iter().enumerate() {
                assert!(!trees[..position].contains(tree));
                oracle::check_tree(&grammar, tree, &word);
                oracle::check_derivation(&grammar, &grammar.leftmost(tree, budget).unwrap(), &word);
                oracle::check_derivation(
                    &grammar,
                    &grammar.rightmost(tree, budget).unwrap(),
                    &word,
                );
            }
        }
    });
}

#[test]
fn each_cyk_cell_holds_what_derives_its_part() {
    seeds(150, |rng| {
        let (grammar, word) = (random::grammar(rng), random::word(rng, 4));
        let table = grammar.cyk_table(&word, &mut budget()).unwrap();
        assert_eq!(table.accepted, sentences(&grammar, word.len()).contains(&word));
        let languages = oracle::derived(&table.grammar, word.len());
        for (extra, row) in table.rows.iter().enumerate() {
            for (start, cell) in row.iter().enumerate() {
                let deriving = table
                    .grammar
                    .nonterminals()
                    .filter(|id| languages[id.index()].contains(&word[start..=start + extra]));
                assert_eq!(*cell, deriving.collect::<Vec<_>>());
            }
        }
    });
}

#[test]
fn sentences_are_listed_drawn_and_decided() {
    seeds(150, |rng| {
        let grammar = random::grammar(rng);
        let budget = &mut budget();
        let short = oracle::in_length_order(&sentences(&grammar, 4));
        let listed = grammar.members(short.len() + 1, budget).unwrap();
        assert_eq!(listed[..short.len()], short, "{grammar}");
        assert_eq!(
            grammar.members(3, budget).unwrap()[..short.len().min(3)],
            short[..short.len().min(3)]
        );
        assert_eq!(
            grammar.is_empty(budget).unwrap(),
            listed.first().cloned().map_or(Verdict::Yes, Verdict::No)
        );
        let drawn = grammar.random_members(1..=4, 6, 3, budget).unwrap();
        assert_eq!(drawn.len(), if short.iter().any(|word| !word.is_empty()) { 6 } else { 0 });
        assert!(drawn.iter().all(|word| !word.is_empty() && short.contains(word)));
        // No finite language among these grammars has a sentence this long.
        let long = grammar.random_members(40..=70, 1, 3, budget).unwrap();
        assert_eq!(grammar.is_finite(budget), Ok(long.is_empty()), "{grammar}");
    });
}

#[test]
fn the_shortest_ambiguous_sentence_is_found() {
    seeds(150, |rng| {
        let grammar = random::grammar(rng);
        let short = oracle::in_length_order(&sentences(&grammar, 3));
        let expected = short.into_iter().find(|word| oracle::tree_count(&grammar, word, 2) == 2);
        let found = grammar.find_ambiguity(3, &mut budget()).unwrap();
        assert_eq!(found.map(|it| it.sentence), expected, "{grammar}");
    });
}

fn column(columns: &[Lookahead], rest: &str) -> Option<usize> {
    columns.iter().position(|column| match column {
        Lookahead::Chars(set) => rest.starts_with(|letter| set.contains(letter)),
        Lookahead::End => rest.is_empty(),
    })
}

fn predictive_parse(grammar: &Grammar, table: &LlTable, mut rest: &str) -> Option<()> {
    let mut stack = vec![Symbol::Nonterminal(grammar.start())];
    while let Some(symbol) = stack.pop() {
        match symbol {
            Symbol::Terminal(set) => rest = rest.strip_prefix(|letter| set.contains(letter))?,
            Symbol::Nonterminal(id) => {
                let &rule = table.cells[id.index()][column(&table.columns, rest)?].first()?;
                stack.extend(grammar.rules()[rule].right.iter().rev().cloned());
            }
        }
    }
    rest.is_empty().then_some(())
}

fn shift_reduce_parse(grammar: &Grammar, table: &LrTable, mut rest: &str) -> Option<()> {
    let mut stack = vec![0];
    loop {
        match *table.states[*stack.last()?].actions[column(&table.columns, rest)?].first()? {
            LrAction::Accept => return Some(()),
            LrAction::Shift(state) => {
                stack.push(state);
                rest = &rest[1..];
            }
            LrAction::Reduce(number) => {
                let rule = &grammar.rules()[number];
                stack.truncate(stack.len() - rule.right.len());
                let gotos = &table.states[*stack.last()?].gotos;
                stack.push(gotos.iter().find(|goto| Some(goto.0) == rule.left[0].nonterminal())?.1);
            }
        }
    }
}

#[test]
fn tables_without_conflicts_parse_the_language() {
    let (mut predictive, mut shift_reduce) = (0, 0);
    seeds(400, |rng| {
        let grammar = random::grammar(rng).reduce(&mut budget()).unwrap();
        let (ll, lr) =
            (grammar.ll1_table(&mut budget()).unwrap(), grammar.lr1_table(&mut budget()).unwrap());
        if !lr.conflicts().is_empty() {
            return assert!(!ll.conflicts().is_empty(), "{grammar}");
        }
        (predictive, shift_reduce) =
            (predictive + usize::from(ll.conflicts().is_empty()), shift_reduce + 1);
        let language = sentences(&grammar, 4);
        for word in words(4) {
            assert_eq!(
                shift_reduce_parse(&grammar, &lr, &word).is_some(),
                language.contains(&word),
                "{grammar}{word}"
            );
            if ll.conflicts().is_empty() {
                assert_eq!(
                    predictive_parse(&grammar, &ll, &word).is_some(),
                    language.contains(&word),
                    "{grammar}{word}"
                );
            }
        }
    });
    assert!(predictive > 50 && shift_reduce > predictive + 10);
}

#[test]
fn first_and_follow_of_expressions() {
    let grammar =
        grammar("E -> TE' \n E' -> +TE' | ε \n T -> FT' \n T' -> *FT' | ε \n F -> (E) | [a-z]");
    let sets = grammar.first_follow(&mut budget()).unwrap();
    let shown = |sets: &[CharSet]| sets.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(shown(&sets.first), ["[(a-z]", "+", "[(a-z]", "*", "[(a-z]"]);
    assert_eq!(shown(&sets.follow), [")", ")", "[)+]", "[)+]", "[)-+]"]);
    assert_eq!((sets.nullable, sets.ends), (vec![false, true, false, true, false], vec![true; 5]));
    assert_eq!(grammar.ll1_table(&mut budget()).unwrap().conflicts(), []);
}

#[test]
fn search_agrees_with_the_chart_on_a_disguised_context_free_grammar() {
    let mut decided = 0;
    seeds(60, |rng| {
        let plain = random::grammar(rng);
        let mut disguised =
            if rng.bool() { plain.clone() } else { plain.normal_form(&mut budget()).unwrap() };
        let unused = Symbol::Nonterminal(disguised.nonterminal("U"));
        disguised
            .add_rule(
                vec![unused.clone(), Symbol::Terminal('a'.into())],
                vec![unused.clone(), unused],
            )
            .unwrap();
        let (language, word) = (sentences(&plain, 3), random::word(rng, 3));
        let is_type_one = disguised.chomsky_type() == ChomskyType::ContextSensitive;
        for word in language
            .iter()
            .take(2)
            .chain([&word])
            .filter(|word| is_type_one || language.contains(*word))
        {
            decided += 1;
            match disguised.derive(word, &mut Budget::millions(2)) {
                Search::Found(derivation) => {
                    oracle::check_derivation(&disguised, &derivation, word)
                }
                outcome => assert!(
                    outcome == Search::Impossible && !language.contains(word),
                    "{disguised}{word}"
                ),
            }
        }
    });
    assert!(decided > 60);
}

#[test]
fn unrestricted_grammars_may_be_unknown() {
    let powers = grammar(
        "S -> ACaB \n Ca -> aaC \n CB -> DB | E \n aD -> Da \n AD -> AC \n aE -> Ea \n AE -> ε",
    );
    assert_eq!(powers.chomsky_type(), ChomskyType::Unrestricted);
    let Search::Found(derivation) = powers.derive("aaaaaaaa", &mut budget()) else {
        panic!("not derived")
    };
    oracle::check_derivation(&powers, &derivation, "aaaaaaaa");
    assert_eq!(powers.derive("aaa", &mut Budget::millions(1)), Search::Unknown);
    assert!(
        matches!(powers.reduce(&mut budget()), Err(Error::NotContextFree { rule, .. }) if rule == "C a → a a C")
    );
}
