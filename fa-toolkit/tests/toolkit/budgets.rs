//! What blows up is refused, what need not is answered, and nothing recurses on its input.

use fa_toolkit::{Automaton, Budget, Dfa, Error, Pda};

use crate::{budget, grammar, regex};

#[track_caller]
fn refused<T>(work: impl FnOnce(&mut Budget) -> Result<T, Error>) {
    assert!(matches!(work(&mut Budget::millions(1)), Err(Error::OverBudget(_))));
}

#[test]
fn exponential_automata_are_refused() {
    let wide = regex("[ab]*a[ab]{30}");
    refused(|budget| wide.determinize(budget));
    refused(|budget| wide.subset_construction(budget));
    refused(|budget| wide.complement(budget));
    refused(|budget| wide.is_equivalent(&wide, budget));
    refused(|budget| Automaton::from_regex("((y{200}){200}){200}", budget));
    let dfa = regex("[ab]*a[ab]{10}").minimal_dfa(&mut budget()).unwrap();
    refused(|budget| dfa.to_automaton().arden(budget));
    refused(|budget| dfa.to_automaton().kleene(budget));
    refused(|budget| dfa.fill_table(budget));
    refused(|budget| dfa.members(usize::MAX, budget));
    refused(|budget| dfa.counts(usize::MAX, budget));
    refused(|budget| dfa.random_members(0..=usize::MAX, 1, 0, budget));
    refused(|budget| dfa.random_members(20..=20, usize::MAX, 0, budget));
}

#[test]
fn decisions_stop_at_the_first_counterexample() {
    let (wide, budget) = (regex("[ab]*a[ab]{30}"), &mut Budget::millions(1));
    assert_eq!(wide.is_empty(budget).unwrap().counterexample(), Some(&*"a".repeat(31)));
    assert_eq!(wide.is_equivalent(&regex("b"), budget).unwrap().counterexample(), Some("b"));
    assert!(wide.is_subset(&regex("[ab]+"), budget).unwrap().is_yes());
    assert_eq!(wide.to_regex(budget).unwrap(), "[ab]*a[ab]{30}");
}

#[test]
fn exponential_grammars_are_refused() {
    let optional: String = (0..40).map(|at| format!("<x{at}> -> a | ε\n")).collect();
    let optional = grammar(&format!(
        "<s> -> {}\n{optional}",
        (0..40).map(|at| format!("<x{at}>")).collect::<String>()
    ));
    refused(|budget| optional.remove_epsilon_rules(budget));
    assert!(optional.normal_form(&mut budget()).is_ok());

    let doubling: String =
        (0..60).map(|at| format!("<x{at}> -> <x{0}> <x{0}>\n", at + 1)).collect();
    let (long, tall) =
        (grammar(&format!("{doubling}<x60> -> a")), grammar(&format!("{doubling}<x60> -> ε")));
    refused(|budget| long.is_empty(budget));
    refused(|budget| tall.trees("", 1, budget));
    refused(|budget| tall.to_pda()?.run("", budget));

    let ambiguous = grammar("S -> SS | S | a | b");
    refused(|budget| ambiguous.accepts(&"a".repeat(2000), budget));
    refused(|budget| ambiguous.cyk_table(&"a".repeat(2000), budget));
    refused(|budget| ambiguous.trees("a", usize::MAX, budget));
    refused(|budget| ambiguous.members(usize::MAX, budget));
    refused(|budget| grammar("S -> aSa | bSb | ε").find_ambiguity(usize::MAX, budget));
}

#[test]
fn deep_inputs_take_linear_work_and_no_stack() {
    let deep = format!("{}{}", "(".repeat(20_000), ")".repeat(20_000));
    let nested = grammar("S -> (S) | ε");
    assert_eq!(nested.trees(&deep, 2, &mut Budget::millions(10)).unwrap()[0].nodes().len(), 60_001);
    assert_eq!(nested.to_pda().unwrap().accepts(&deep, &mut Budget::millions(20)), Ok(true));
    let counter: Pda =
        "pda \n p ( -> p A \n p ) A -> q \n q ) A -> q \n q ε Z -> q".parse().unwrap();
    assert!(counter.is_deterministic());
    assert_eq!(counter.accepts(&deep, &mut Budget::millions(1)), Ok(true));
}

#[test]
fn long_chains_are_handled() {
    let count = 30_000;
    let targets: Vec<usize> = (0..count).map(|state| (state + 1) % count).collect();
    let accepting: Vec<bool> = (0..count).map(|state| state % 10_000 == 9_999).collect();
    let minimal =
        Dfa::from_table(&['a'], &targets, &accepting).unwrap().minimize(&mut budget()).unwrap();
    assert_eq!(minimal.state_count(), 10_000);
    let found = minimal.to_automaton().arden(&mut budget()).unwrap().regex;
    assert_eq!(found, "(a{10000})*a{9999}");
}

#[test]
fn a_regex_that_could_not_be_read_back_is_an_error() {
    let counter = |depth: usize| {
        let edges: String =
            (0..depth).map(|at| format!("{at} a -> {0}\n{0} b -> {at}\n", at + 1)).collect();
        crate::automaton(&format!("accept 0\n{edges}"))
    };
    crate::assert_equivalent(&regex(&counter(30).to_regex(&mut budget()).unwrap()), &counter(30));
    match counter(300).to_regex(&mut budget()) {
        Ok(found) => crate::assert_equivalent(&regex(&found), &counter(300)),
        Err(error) => assert_eq!(error, Error::RegexTooDeep),
    }
}
