//! The worked examples with known answers, one test each.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Shell, rows, word};

/// The table of one step, by the start of its title.
fn step(report: &Value, title: &str) -> Vec<Vec<String>> {
    let steps = report["steps"].as_array().unwrap();
    rows(steps.iter().find(|step| step["title"].as_str().unwrap().starts_with(title)).unwrap())
}

fn column(rows: &[Vec<String>], index: usize) -> Vec<&str> {
    rows.iter().map(|row| row[index].as_str()).collect()
}

/// The rules of a grammar whose symbols are single characters, as `S→ab`, in no order.
fn rules(shell: &Shell, file: &str) -> BTreeSet<String> {
    let listed = rows(&shell.json(&format!("fa info @{file} --rules"))["numbered_rules"]);
    listed.iter().map(|row| row[1].replace(' ', "")).collect()
}

fn set(rules: &str) -> BTreeSet<String> {
    rules.split(' ').map(str::to_owned).collect()
}

#[test]
fn subset_construction() {
    let shell = Shell::new();
    let table = step(&shell.json("fa convert @subsets.fa --to dfa --steps"), "Subset");
    let subsets =
        column(&table, 1).iter().map(|subset| subset.replace(' ', "")).collect::<BTreeSet<_>>();
    assert_eq!(subsets, set("{1} {1,2} {3,4} {4,5} {1,2,3,4} {1,2,3,4,5} ∅"));
    shell.yes("fa convert @subsets.fa --to min-dfa -o minimal.fa");
    let info = shell.json("fa info @minimal.fa");
    assert_eq!((&info["machine_states"], &info["states"]), (&json!(4), &json!(3)));
}

#[test]
fn minimisation_by_rounds() {
    let rounds =
        step(&Shell::new().json("fa convert @rounds.fa --to min-dfa --steps"), "Refinement");
    assert_eq!(column(&rounds, 1), ["2", "3", "4", "5"]);
    assert_eq!(rounds[3][2], "{1} {2, 7} {3, 4, 8, 9} {5, 11} {6, 10}");
}

#[test]
fn table_filling() {
    let shell = Shell::new();
    let report = shell.json("fa convert @pairs.fa --to min-dfa --method table --steps");
    assert_eq!(step(&report, "Classes"), [["{A, E} {B, H} {C} {D, F} {G}"]]);
    assert_eq!(
        shell.json("fa check pairs.fa")["warnings"][0]["message"],
        "no input leads to the state `D`"
    );
}

#[test]
fn myhill_nerode_index() {
    let shell = Shell::new();
    let shortest = |regex: &str| -> BTreeSet<String> {
        let classes = shell.json(&format!("fa info {regex} --classes"))["classes"].clone();
        classes
            .as_array()
            .unwrap()
            .iter()
            .map(|class| class["shortest"].as_str().unwrap().to_owned())
            .collect()
    };
    assert_eq!(shortest("'a|b*' --alphabet ab"), set(" a b aa"));
    assert_eq!(shortest("'(ad)*' --alphabet ad"), set(" a d"));
}

#[test]
fn automaton_to_regex() {
    let shell = Shell::new();
    shell.write("four.fa", "a b\n-> 1 1 2\n2 3 4\n3 4 1\n* 4 2 3\n");
    for (file, known) in [
        ("four.fa", "(a|bab)*(bb|baa)(ab|aaa|ba|(aab|bb)(a|bab)*(bb|baa))*"),
        ("three.fa", "(a|a*b((a|b)a*b)*(a|b))(aa)*|a*b((a|b)a*b)*"),
    ] {
        for method in ["", "--method arden", "--method recurrence"] {
            let regex = shell.yes(&format!("fa convert @{file} --to regex {method}"));
            shell.yes(&format!("fa equiv {} '{known}'", word(regex.trim_end())));
        }
    }
}

#[test]
fn equivalence() {
    let shell = Shell::new();
    shell.yes("fa equiv '((0|1)(0|1))*' '(00|01|10|11)*'");
    assert!(shell.no("fa equiv '(0*10*)*0*' '(0*10*1)*0*'").contains("\"1\""));
}

#[test]
fn substitution() {
    Shell::new().yes(
        "fa op substitution '(ab)*' --map 'a=10*' --map 'b=1*01*' | fa equiv @- '(10*1*01*)*'",
    );
}

#[test]
fn inverse_homomorphism() {
    Shell::new().yes(
        "fa op inverse-homomorphism 101010 --map a= --map b=1010 --map c=10 \
         | fa equiv @- 'a*ca*ca*ca*|a*ca*ba*|a*ba*ca*'",
    );
}

#[test]
fn transducer() {
    let shell = Shell::new();
    assert_eq!(shell.yes("printf ab | fa translate @code.fa"), "110010");
    shell.yes("fa op image @code.fa 'a*b' | fa equiv @- '(110)*010'");
    shell.yes("fa op inverse-image @code.fa '(110)*010' | fa equiv @- 'a*b'");
}

#[test]
fn a_safety_rule_as_containment() {
    let shell = Shell::new();
    assert_eq!(shell.json("fa subset @press.fa @rule.fa")["counterexample"], "pqdd");
    shell.yes("fa op intersection @press.fa @rule.fa --to trimmed -o safe.fa");
    shell.yes("fa subset @safe.fa @rule.fa");
    shell.yes("fa match @safe.fa --text pqdrspqd");
}

#[test]
fn regular_grammars() {
    let shell = Shell::new();
    for (grammar, regex) in [
        ("S → a | B\nB → ε | bB", "a|b*"),
        ("S → aX\nX → aX | Xba | #", "aa*#(ba)*"),
        ("S → aX\nX → aX | #Y\nY → baY | ε", "aa*#(ba)*"),
        ("S → Y\nY → Yba | X#\nX → Xa | a", "aa*#(ba)*"),
    ] {
        shell.write("g.bnf", grammar);
        shell.yes(&format!("fa equiv @g.bnf '{regex}'"));
    }
}

#[test]
fn reduction() {
    let shell = Shell::new();
    shell.yes("fa convert @useless.bnf --to reduced -o reduced.bnf");
    assert_eq!(rules(&shell, "reduced.bnf"), set("S→AB A→Cb C→B B→BCa B→ε"));
    assert_eq!(rows(&shell.json("fa info @reduced.bnf --first-follow")["nullable"]), [["{C, B}"]]);
}

#[test]
fn removing_empty_and_unit_rules() {
    let shell = Shell::new();
    shell.yes("fa convert @useless.bnf --to reduced | fa convert @- --to epsilon-free -o full.bnf");
    assert_eq!(rules(&shell, "full.bnf"), set("S→AB S→A A→Cb A→b C→B B→BCa B→Ca B→Ba B→a"));
    shell.yes("fa convert @full.bnf --to unit-free -o direct.bnf");
    let is_unit = |rule: &String| rule.chars().count() == 3 && rule.ends_with(char::is_uppercase);
    assert!(!rules(&shell, "direct.bnf").iter().any(is_unit));
    shell.write("known.bnf", "S → AB | Bb | b\nA → Bb | b\nB → BBa | Ba | a\n");
    assert_eq!(shell.yes("fa sample @direct.bnf -n 40"), shell.yes("fa sample @known.bnf -n 40"));
}

#[test]
fn cyk() {
    let table = rows(&Shell::new().json("fa parse @normal.bnf --text bbaaba --cyk")["cyk"]);
    let lines: Vec<String> = table.iter().map(|row| row[1..].join(" ").replace(',', "")).collect();
    assert_eq!(lines, ["BT BT S S BT S", "- ST - S ST", "ST S - S", "ST S -", "ST S", "ST"]);
}

const ARITHMETIC: &str = "E → E+T | E-T | T\nT → T*F | T/F | F\nF → +X | -X | X\nX → n | v | (E)\n";

#[test]
fn derivations() {
    let shell = Shell::new();
    shell.write("g.bnf", ARITHMETIC);
    let numbers = |order| {
        shell.json(&format!("fa parse @g.bnf --text '(n+v)*n' --derivation {order}"))["derivations"]
            [0]["rules"]
            .clone()
    };
    assert_eq!(numbers("left"), json!([3, 4, 6, 9, 12, 1, 3, 6, 9, 10, 6, 9, 11, 9, 10]));
    assert_eq!(numbers("right"), json!([3, 4, 9, 10, 6, 9, 12, 1, 6, 9, 11, 3, 6, 9, 10]));
}

#[test]
fn ambiguity() {
    let shell = Shell::new();
    let count = |file| {
        shell.json(&format!("fa parse @{file} --text 'n+v*n' --all"))["trees"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(count("ambiguous.bnf"), 2);
    shell.write(
        "ranked.rs",
        r#"fa::grammar! { #[left("+", "-")] #[left("*", "/")] grammar G {
            s = s "+" s | s "-" s | s "*" s | s "/" s | "n" | "v" | "(" s ")";
        } }"#,
    );
    assert_eq!(count("ranked.rs"), 1);
}

#[test]
fn grammar_to_pushdown_automaton() {
    let shell = Shell::new();
    shell.yes("fa convert @expr.bnf --to pda -o expr.fa");
    let trace = rows(&shell.json("fa match @expr.fa --text 'n*(v+n*v)' --trace")["trace"]);
    let moves = trace.iter().filter_map(|row| row.get(3)?.parse::<usize>().ok());
    assert_eq!(
        moves.filter(|&number| number <= 7).collect::<Vec<_>>(),
        [2, 3, 4, 5, 7, 1, 2, 4, 6, 3, 4, 5, 6]
    );
}

#[test]
fn pushdown_automata() {
    let shell = Shell::new();
    shell.write("even.bnf", "S → 0S0 | 1S1 | ε");
    shell.no("fa convert @even.bnf --to pda | fa info @- --is deterministic");
    shell.write("marked.bnf", "S → 0S0 | 1S1 | #");
    shell.write(
        "marked.fa",
        "pushdown\nstart p\nacceptance empty-stack\np 0 ε -> p 0\np 1 ε -> p 1\np \"#\" ε -> q ε\n\
         q 0 0 -> q ε\nq 1 1 -> q ε\nq ε Z -> q ε\n",
    );
    shell.yes("fa info @marked.fa --is deterministic");
    assert_eq!(shell.yes("fa sample @marked.fa -n 15"), shell.yes("fa sample @marked.bnf -n 15"));

    let mut file = "zeros.fa";
    for (form, next) in [("final-state", "a.fa"), ("empty-stack", "b.fa"), ("cfg", "c.bnf")] {
        shell.yes(&format!("fa convert @{file} --to {form} -o {next}"));
        assert_eq!(shell.yes(&format!("fa sample @{next} -n 3")), "01\n0011\n000111\n");
        file = next;
    }
}

#[test]
fn chomsky_types() {
    let shell = Shell::new();
    shell.write("right.bnf", "S → aX\nX → aX | #Y\nY → baY | ε");
    shell.write("arithmetic.bnf", ARITHMETIC);
    for (file, number) in [("right.bnf", 3), ("arithmetic.bnf", 2), ("sensitive.bnf", 1)] {
        assert_eq!(shell.json(&format!("fa info @{file}"))["chomsky_type"], number);
    }
    shell.yes("fa match @sensitive.bnf --text aabbcc");
    shell.no("fa match @sensitive.bnf --text aabbc");
}
