//! Worked examples with known answers.

use crate::precedence::ranked;
use crate::subject::{Subject, bnf, lower};
use fa::TreeCount;
use fa_compile::budget::Budget;
use fa_compile::context_free::analysis::{first, follow, nullable, reduce};
use fa_compile::context_free::grammar::{Associativity, Grammar, Symbol};
use fa_compile::context_free::normal_form::{chomsky, remove_empty_rules};
use fa_compile::context_free::terminal_set::TerminalSet;
use fa_compile::plan::grammar::Engine;

fn grammar(rules: &str) -> Grammar {
    lower(&bnf(rules)).0
}

#[test]
fn reduction_and_the_removal_of_empty_rules() {
    let rules = "S = a S X | A B; X = Y; Y = b Y | Z X; Z = a a | ; A = C b; C = B; B = B C a |";
    let reduced = reduce(&grammar(rules));
    assert_eq!(reduced.to_string(), "S → A B\nA → C \"b\"\nC → B\nB → B C \"a\" | ε\n");
    assert_eq!(nullable(&reduced), [false, false, false, false, false, true, true]);
    assert_eq!(
        remove_empty_rules(&reduced, &mut Budget::default()).unwrap().to_string().replace('"', ""),
        "S → A B | A\nA → C b | b\nC → B\nB → B C a | B a | C a | a\n"
    );
}

#[test]
fn first_and_follow() {
    let grammar = grammar("E = T X; X = + T X | ; T = F Y; Y = * F Y | ; F = ( E ) | n");
    let show = |sets: &[TerminalSet]| {
        let names =
            |set: &TerminalSet| set.iter().map(|it| grammar.name(Symbol::Terminal(it))).collect();
        sets.iter().map(names).collect::<Vec<String>>().join(" ").replace('"', "")
    };
    let first = first(&grammar);
    assert_eq!(show(&first.sets), "(n + (n * (n");
    assert_eq!(show(&follow(&grammar, &first)), ")$ )$ )+$ )+$ )*+$");
}

#[test]
fn normal_forms() {
    let show =
        |rules| format!("{rules}\n{}", chomsky(&grammar(rules), &mut Budget::default()).unwrap());
    let all = [
        "S = ( S ) S |",
        "E = E + T | T; T = n | ( E )",
        "S = T | ; T = S",
        "S = S T | T S | a; T = B S | b; B = b",
    ];
    insta::assert_snapshot!(all.map(show).join("\n"));
}

#[test]
fn the_cyk_table() {
    let subject = Subject::new(&bnf("S = S T | T S | a; T = B S | b; B = b"), Engine::Cyk).unwrap();
    let chart = subject.recognizer().chart(subject.alphabet().read("bbaaba"), subject.limits);
    let chart = chart.unwrap().unwrap();
    let cell = |start, length| {
        let names = [(2, "B"), (0, "S"), (1, "T")].into_iter();
        let cell: String =
            names.filter(|it| chart.derives(it.0, start, length)).map(|it| it.1).collect();
        if cell.is_empty() { "-".to_owned() } else { cell }
    };
    let row =
        |length| (0..=6 - length).map(|start| cell(start, length)).collect::<Vec<_>>().join(" ");
    let rows: Vec<_> = (1..=6).map(row).collect();
    assert_eq!(rows, ["BT BT S S BT S", "- ST - S ST", "ST S - S", "ST S -", "ST S", "ST"]);
}

#[test]
fn ambiguity_and_its_cure() {
    let plain = bnf("S = S + S | S - S | S * S | S / S | n | v | ( S )");
    let levels = [(Associativity::Left, &["+", "-"][..]), (Associativity::Left, &["*", "/"])];
    for (ebnf, count) in [(plain.clone(), 2), (ranked(plain, &levels), 1)] {
        for subject in Subject::all(&ebnf) {
            assert_eq!(subject.forest("n+v*n").unwrap().count(), TreeCount::Exactly(count));
        }
    }
}
