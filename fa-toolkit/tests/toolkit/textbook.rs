//! Worked examples with known answers.

use std::collections::BTreeMap;

use fa_toolkit::{
    Acceptance, Automaton, ChomskyType, Dfa, Grammar, Pda, Search, StateId, Transducer,
};

use crate::{assert_equivalent, automaton, budget, grammar, oracle, regex};

fn dfa(table: &str) -> Dfa {
    automaton(table).to_dfa(&mut budget()).unwrap()
}

fn named(dfa: &Dfa, classes: &[Vec<StateId>]) -> Vec<String> {
    classes
        .iter()
        .map(|class| class.iter().map(|&state| dfa.name(state)).collect::<Vec<_>>().join(","))
        .collect()
}

fn sorted_rules(grammar: &Grammar) -> Vec<String> {
    let mut rules: Vec<String> =
        (0..grammar.rules().len()).map(|number| grammar.show_rule(number)).collect();
    rules.sort();
    rules
}

fn numbered_from_one(rules: &[usize]) -> Vec<usize> {
    rules.iter().map(|rule| rule + 1).collect()
}

#[test]
fn subset_construction() {
    let nfa = automaton(
        "accept 2 4 \n 1 -a→ 2 \n 1 -b→ 3 \n 2 -a→ 3 \n 2 -b→ 2 \n 2 -ε→ 1 \n 3 -ε→ 4 \n 4 -b→ 5 \n 5 -a→ 5 \n 5 -ε→ 4",
    );
    let dfa = nfa.subset_construction(&mut budget()).unwrap().dfa;
    let names: Vec<String> = dfa.states().map(|state| dfa.name(state)).collect();
    assert_eq!(names, ["{1}", "{1,2}", "{3,4}", "{1,2,3,4}", "∅", "{4,5}", "{1,2,3,4,5}"]);
    assert_eq!(dfa.minimize(&mut budget()).unwrap().state_count(), 4);
}

#[test]
fn minimisation_by_rounds() {
    let dfa = dfa("a b \n 1: 2 7 \n 2: 4 3 \n 3: 5 6 \n 4: 5 6 \n *5: 6 6 \n 6: 6 6
                   7: 8 9 \n 8: 11 10 \n 9: 11 10 \n 10: 10 10 \n *11: 10 10");
    let refinement = dfa.refine(&mut budget()).unwrap();
    assert_eq!(refinement.rounds.iter().map(Vec::len).collect::<Vec<_>>(), [2, 3, 4, 5]);
    assert_eq!(named(&dfa, &refinement.rounds[3]), ["1", "2,7", "3,4,8,9", "5,11", "6,10"]);
    let minimal = dfa.minimize(&mut budget()).unwrap();
    let names: Vec<String> = minimal.states().map(|state| minimal.name(state)).collect();
    assert_eq!(names, ["1", "{2,7}", "{3,4,8,9}", "{5,11}", "{6,10}"]);
}

#[test]
fn table_filling() {
    let text = "0 1 \n A B F \n B G C \n *C A C \n D C G \n E H F \n F C G \n G G E \n H G C";
    let (machine, dfa) = (automaton(text), dfa(text));
    let table = dfa.fill_table(&mut budget()).unwrap();
    assert_eq!(named(&dfa, &table.classes()), ["A,E", "B,H", "C", "D,F", "G"]);
    let state = |name| machine.state(name).unwrap();
    assert_eq!(table.witness(state("A"), state("G")).unwrap().len(), 2);
    assert_eq!(
        machine.states().filter(|it| !machine.reachable().contains(it)).collect::<Vec<_>>(),
        [state("D")]
    );
}

#[test]
fn myhill_nerode_index() {
    let shortest = |pattern, alphabet: &str| -> Vec<String> {
        let dfa = regex(pattern)
            .with_alphabet(&alphabet.parse().unwrap())
            .determinize(&mut budget())
            .unwrap();
        dfa.nerode_classes(&mut budget()).unwrap().into_iter().map(|class| class.shortest).collect()
    };
    assert_eq!(shortest("a|b*", "ab"), ["", "a", "b", "aa"]);
    assert_eq!(shortest("(ad)*", "ad"), ["", "a", "d"]);
}

#[test]
fn automaton_to_regex() {
    for (table, known) in [
        (
            "a b \n 1 1 2 \n 2 3 4 \n 3 4 1 \n *4 2 3",
            "(a|bab)*(bb|baa)(ab|aaa|ba|(aab|bb)(a|bab)*(bb|baa))*",
        ),
        ("a b \n 1 2 3 \n *2 1 3 \n *3 2 2", "(a|a*b((a|b)a*b)*(a|b))(aa)*|a*b((a|b)a*b)*"),
    ] {
        let machine = automaton(table);
        let best = machine.to_regex(&mut budget()).unwrap();
        assert!(best.len() <= known.len(), "{best}");
        for found in [
            best,
            machine.arden(&mut budget()).unwrap().regex,
            machine.kleene(&mut budget()).unwrap().regex,
        ] {
            assert_equivalent(&regex(&found), &regex(known));
        }
    }
}

#[test]
fn equivalence() {
    assert_equivalent(&regex("((0|1)(0|1))*"), &regex("(00|01|10|11)*"));
    let verdict = regex("(0*10*)*0*").is_equivalent(&regex("(0*10*1)*0*"), &mut budget()).unwrap();
    assert_eq!(verdict.counterexample(), Some("1"));
}

#[test]
fn substitution() {
    let images = BTreeMap::from([('a', regex("10*")), ('b', regex("1*01*"))]);
    assert_equivalent(
        &regex("(ab)*").substitute(&images, &mut budget()).unwrap(),
        &regex("(10*1*01*)*"),
    );
}

#[test]
fn inverse_homomorphism() {
    let images =
        [('a', ""), ('b', "1010"), ('c', "10")].map(|(letter, word)| (letter, word.to_owned()));
    let inverse =
        Automaton::from_word("101010").inverse_homomorphism(&images.into(), &mut budget()).unwrap();
    assert_equivalent(&inverse, &regex("a*ca*ca*ca*|a*ca*ba*|a*ba*ca*"));
}

#[test]
fn transducer() {
    let code: Transducer = "transducer \n q a/110 -> q \n q b/010 -> q".parse().unwrap();
    assert_eq!(code.translate("ab").unwrap(), "110010");
    assert_equivalent(&code.image(&regex("a*b"), &mut budget()).unwrap(), &regex("(110)*010"));
}

#[test]
fn safety_rule_as_containment() {
    let press = automaton(
        "          p     q     r      s     d
         -> *up    left  right -      -     -
            *left  -     both  up     -     -
            *right both  -     -      up    -
            *both  -     -     right  left  both",
    );
    let rule = automaton(
        "          p     q     r     s     d
         -> *ready ready ready ready ready ran
            *ran   got_p got_q ran   ran   -
            *got_p got_p ready got_p got_p -
            *got_q ready got_q got_q got_q -",
    );
    assert_eq!(press.is_subset(&rule, &mut budget()).unwrap().counterexample(), Some("pqdd"));
    let safe = press.intersection(&rule, &mut budget()).unwrap().trim();
    assert!(safe.is_subset(&rule, &mut budget()).unwrap().is_yes());
    assert!(safe.accepts("pqdrspqd") && !safe.accepts("pqdrpd"));
}

#[test]
fn regular_grammars() {
    let language = |text| grammar(text).to_automaton(&mut budget()).unwrap();
    assert_equivalent(&language("S → a | B; B → ε | bB"), &regex("a|b*"));
    for text in [
        "S → aX; X → aX | Xba | #",
        "S → aX; X → aX | #Y; Y → baY | ε",
        "S → Y; Y → Yba | X#; X → Xa | a",
    ] {
        assert_equivalent(&language(text), &regex("aa*#(ba)*"));
    }
}

const REDUCED: &str = "S → AB; A → Cb; C → B; B → BCa | ε";

#[test]
fn reduction() {
    let written =
        grammar("S → aSX | AB; X → Y; Y → bY | ZX; Z → aa | ε; A → Cb; C → B; B → BCa | ε");
    let reduced = written.reduce(&mut budget()).unwrap();
    assert_eq!(sorted_rules(&reduced), sorted_rules(&grammar(REDUCED)));
    assert_eq!(
        reduced.nullable().unwrap().iter().map(|&id| reduced.name(id)).collect::<Vec<_>>(),
        ["C", "B"]
    );
}

#[test]
fn removing_epsilon_and_unit_rules() {
    let solid = grammar(REDUCED).remove_epsilon_rules(&mut budget()).unwrap();
    assert_eq!(
        sorted_rules(&solid),
        sorted_rules(&grammar("S → AB | A; A → Cb | b; C → B; B → BCa | Ca | Ba | a"))
    );
    let known = grammar("S → AB | Bb | b; A → Bb | b; B → BBa | Ba | a");
    assert_eq!(
        oracle::sentences(&solid.remove_unit_rules(&mut budget()).unwrap(), 9),
        oracle::sentences(&known, 9)
    );
}

#[test]
fn cyk() {
    let table =
        grammar("S → ST | TS | a; T → BS | b; B → b").cyk_table("bbaaba", &mut budget()).unwrap();
    let cell = |cell: &Vec<_>| {
        let mut names: Vec<&str> = cell.iter().map(|&id| table.grammar.name(id)).collect();
        names.sort();
        if names.is_empty() { "-".to_owned() } else { names.concat() }
    };
    let rows: Vec<String> =
        table.rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows, ["BT BT S S BT S", "- ST - S ST", "ST S - S", "ST S -", "ST S", "ST"]);
    assert!(table.accepted);
}

const EXPRESSIONS: &str = "E → E+T | E-T | T; T → T*F | T/F | F; F → +X | -X | X; X → n | v | (E)";

#[test]
fn derivations() {
    let grammar = grammar(EXPRESSIONS);
    let [tree] = &grammar.trees("(n+v)*n", 9, &mut budget()).unwrap()[..] else {
        panic!("not one tree")
    };
    let leftmost = grammar.leftmost(tree, &mut budget()).unwrap();
    assert_eq!(
        numbered_from_one(&leftmost.rules),
        [3, 4, 6, 9, 12, 1, 3, 6, 9, 10, 6, 9, 11, 9, 10]
    );
    let rightmost = grammar.rightmost(tree, &mut budget()).unwrap();
    assert_eq!(
        numbered_from_one(&rightmost.rules),
        [3, 4, 9, 10, 6, 9, 12, 1, 6, 9, 11, 3, 6, 9, 10]
    );
}

#[test]
fn ambiguity() {
    let flat = grammar("S → S+S | S-S | S*S | S/S | n | v | (S)");
    assert_eq!(flat.trees("n+v*n", 9, &mut budget()).unwrap().len(), 2);
    assert_eq!(flat.find_ambiguity(8, &mut budget()).unwrap().unwrap().sentence, "n*n*n");
    let layered = grammar("S → S+S | S-S | P; P → P*P | P/P | n | v | (S)");
    assert_eq!(layered.trees("n+v*n", 9, &mut budget()).unwrap().len(), 1);
}

#[test]
fn grammar_to_pushdown_automaton() {
    let pda = grammar("E → E+T | T; T → T*F | F; F → n | v | (E)").to_pda().unwrap();
    let mut moves = pda.run("n*(v+n*v)", &mut budget()).unwrap().unwrap().moves;
    moves.retain(|&index| pda.moves()[index].read.is_none());
    assert_eq!(numbered_from_one(&moves), [2, 3, 4, 5, 7, 1, 2, 4, 6, 3, 4, 5, 6]);
}

#[test]
fn pushdown_automata() {
    let mirror = |middle: &str| -> Pda {
        let text = format!(
            "pda \n accept end \n p 0 -> p A \n p 1 -> p B \n p {middle} -> q \n q 0 A -> q \n q 1 B -> q \n q ε Z -> end"
        );
        text.parse().unwrap()
    };
    let zeros: Pda = "pda \n p 0 -> p A \n p ε -> q \n q 1 A -> q \n q ε Z -> q".parse().unwrap();
    assert!(!mirror("ε").is_deterministic() && mirror("#").is_deterministic());
    assert_eq!(zeros.acceptance(), Acceptance::EmptyStack);
    for (pda, known) in [
        (mirror("ε"), "S → 0S0 | 1S1 | ε"),
        (mirror("#"), "S → 0S0 | 1S1 | #"),
        (zeros.to_final_state().to_empty_stack(), "S → 0S1 | ε"),
    ] {
        let sentences = oracle::sentences(&grammar(known), 8);
        assert_eq!(oracle::sentences(&pda.to_grammar(&mut budget()).unwrap(), 8), sentences);
        assert!(sentences.iter().all(|sentence| pda.accepts(sentence, &mut budget()).unwrap()));
    }
}

#[test]
fn chomsky_types() {
    assert_eq!(grammar("S → aX; X → aX | #Y; Y → baY | ε").chomsky_type().number(), 3);
    assert_eq!(grammar(EXPRESSIONS).chomsky_type().number(), 2);
    let triples = grammar("S → abc | aSBc; cB → Bc; bB → bb");
    assert_eq!(triples.chomsky_type(), ChomskyType::ContextSensitive);
    let Search::Found(derivation) = triples.derive("aabbcc", &mut budget()) else {
        panic!("not derived")
    };
    oracle::check_derivation(&triples, &derivation, "aabbcc");
    assert_eq!(triples.derive("aabbc", &mut budget()), Search::Impossible);
}
