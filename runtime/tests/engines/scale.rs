//! Deep, long and costly inputs, and large grammars.

use crate::subject::{Subject, abnf, bnf};
use fa::__private::grammar::{Exhausted, Failure, Limits};
use fa::TreeCount;
use fa_compile::budget::Budget;
use fa_compile::plan::grammar::{Engine, PlanProblem};

fn limited(rules: &str, engine: Engine, limits: Limits) -> Subject {
    Subject { limits, ..Subject::new(&bnf(rules), engine).unwrap() }
}

#[test]
fn a_million_brackets_overflow_no_stack() {
    let open = "(".repeat(1_000_000);
    for (rules, engine) in
        [("S = ( S ) S |", Engine::Lr), ("S = ( S ) | ( S ] | ( T; T = S x |", Engine::Glr)]
    {
        let subject = limited(rules, engine, Limits::DEFAULT);
        assert_eq!(subject.check(&format!("{open}!")).unwrap_err().0, open.len());
    }
    let failure = limited("S = ( S ) S |", Engine::Cyk, Limits::DEFAULT).try_check(&open);
    assert!(matches!(failure, Err(Failure::Exhausted(Exhausted::Memory { .. }))));
}

#[test]
fn deep_trees_are_printed_compared_counted_and_dropped() {
    const DEPTH: usize = 100_000;
    let text = format!("{}x{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    for (rules, count) in [("S = ( S ) | x", 1), ("S = ( S ) | x | x", 2)] {
        let subject = limited(rules, Engine::Auto, Limits::DEFAULT);
        let forest = subject.forest(&text).unwrap();
        let tree = forest.trees().next().unwrap();
        assert_eq!(forest.count(), TreeCount::Exactly(count));
        assert!(tree == tree.clone());
        assert_eq!(tree.to_string().len(), 12 * DEPTH + 7);
        assert_eq!(tree.rightmost_derivation().steps().count(), DEPTH + 1);
    }
}

#[test]
fn running_out_is_an_error_of_its_own() {
    let text = "a".repeat(300);
    for engine in [Engine::Glr, Engine::Cyk] {
        let failure = |limits| limited("S = S S S | S S | a", engine, limits).try_check(&text);
        let (little_work, little_memory) = (
            Limits { work: 10_000, ..Limits::DEFAULT },
            Limits { memory: 10_000, ..Limits::DEFAULT },
        );
        assert_eq!(
            failure(little_work),
            Err(Failure::Exhausted(Exhausted::Work { limit: 10_000 }))
        );
        assert_eq!(
            failure(little_memory),
            Err(Failure::Exhausted(Exhausted::Memory { limit: 10_000 }))
        );
    }
}

#[test]
#[should_panic = "more than the grammar's limit of 1 million steps"]
fn matches_panics_rather_than_guess() {
    let limits = Limits { work: 1_000_000, ..Limits::DEFAULT };
    limited("S = S S S | S S | a", Engine::Glr, limits).matches(&"a".repeat(1000));
}

#[test]
fn dead_stacks_do_not_count_against_memory() {
    let rules = "S = S I | ; I = ( A ) x | ( B ) y; A = ( A ) | n; B = ( B ) | n";
    let subject = limited(rules, Engine::Glr, Limits { memory: 200_000, ..Limits::DEFAULT });
    assert!(subject.matches(&"(((n)))x((n))y".repeat(5_000)));
}

#[test]
fn padding_on_both_sides_needs_no_graph() {
    let rules = "text = ws value ws\nvalue = \"n\" / open [value *(comma value)] close\n\
                 open = ws \"[\" ws\nclose = ws \"]\" ws\ncomma = ws \",\" ws\nws = *\" \"";
    let subject = Subject { limits: Limits { work: 0, memory: 0 }, ..Subject::auto(rules) };
    assert_eq!(subject.plan.engine, Engine::Glr);
    assert!(subject.matches(&" [ [ ] , n , [ [ n ] ] ] ".replace(' ', &" ".repeat(1000))));
}

#[test]
fn ambiguous_operators_need_no_graph() {
    let no_graph = Limits { work: 0, memory: 0 };
    let sums = limited("E = E + E | - E | E ! | E ? E : E | ( E ) | n", Engine::Auto, no_graph);
    assert!(sums.matches("-n!+(n?n+n:-n)+n"));
    assert!(limited("S = S S | ( S ) |", Engine::Auto, no_graph).matches("(()())()()"));
}

#[test]
fn the_default_tree_needs_less_memory_than_the_forest() {
    let subject =
        limited("S = S S | a", Engine::Auto, Limits { memory: 2_000_000, ..Limits::DEFAULT });
    let text = "a".repeat(120);
    assert!(subject.tree(&text).is_ok() && subject.forest(&text).is_err());
}

/// Any space may begin `P`, and its 300 letters are too many to copy into its users.
#[test]
fn a_rule_that_may_begin_anywhere_takes_linear_work() {
    let rules = format!("S = ( S ) | W P; W = W _ | ; P = W {}", "x".repeat(300));
    let subject = limited(&rules, Engine::Glr, Limits { work: 1_000_000, ..Limits::DEFAULT });
    assert!(subject.matches(&format!("({}{})", "_".repeat(10_000), "x".repeat(300))));
}

#[test]
fn cyk_rows_span_several_words() {
    let subject = limited("S = ( S ) S |", Engine::Cyk, Limits::DEFAULT);
    for pairs in [31, 32, 33, 64, 65, 100] {
        let nested = "(".repeat(pairs) + &")".repeat(pairs);
        assert!(subject.matches(&nested) && subject.matches(&"()".repeat(pairs)));
        assert!(!subject.matches(&format!("{nested})(")) && !subject.matches(&nested[1..]));
    }
}

#[test]
fn large_counts_stay_small_and_deterministic() {
    for (min, max) in [(0, 998), (5, 6), (37, 100), (64, 64), (1, 4_000_000_000)] {
        let subject = Subject::auto(&format!("s = \"(\" s \")\" / {min}*{max}\"x\""));
        assert_eq!(subject.plan.engine, Engine::Lr);
        for length in (0..130).chain(997..1000) {
            assert_eq!(subject.matches(&"x".repeat(length)), (min..=max).contains(&length));
        }
    }
}

#[test]
fn forty_options_and_five_thousand_groups_build() {
    let options: String = (0..40).map(|index| format!(" [%d{}]", 48 + index)).collect();
    let subjects = Subject::all(&abnf(&format!("s ={options}")));
    assert!(
        subjects.len() == 4 && subjects.iter().all(|it| it.matches("0AW") && !it.matches("A0"))
    );
    let nested =
        Subject::auto(&format!("s = {}\"y\"{}", "(\"x\" / \"z\" ".repeat(5000), ")".repeat(5000)));
    assert!(nested.matches(&("z".repeat(5000) + "y")) && !nested.matches("zy"));
}

#[test]
fn a_thousand_rules_build() {
    let rule = |index| format!("r{index} = \"k{index}:\" r{} \";\" / \"x\"\n", (index + 1) % 1000);
    let subject = Subject::auto(&(0..1000).map(rule).collect::<String>());
    assert_eq!(subject.plan.engine, Engine::Lr);
    assert!(subject.matches("k0:k1:x;;") && !subject.matches("k0:k2:x;;"));
}

/// An LR parser must remember which of the letters it has seen: 2²⁰ states.
#[test]
fn an_exponential_automaton_is_done_without() {
    let letters = || ('a'..='t').map(|letter| (letter, letter.to_ascii_uppercase()));
    let mut rules = format!(
        "s0 = {} | ( s0 ) | s0 +",
        letters().map(|it| it.1.to_string()).collect::<Vec<_>>().join(" | ")
    );
    for (own, rule) in letters() {
        let others: String =
            letters().filter(|it| it.0 != own).map(|it| format!("{} {rule} | ", it.0)).collect();
        rules += &format!("; {rule} = {others} {own} . | !");
    }
    let plan = |engine| Subject::within(&bnf(&rules), engine, Budget::millions(4));
    assert!(matches!(plan(Engine::Lr), Err(PlanProblem::OverBudget(_))));
    for subject in [Engine::Auto, Engine::Cyk].map(|engine| plan(engine).unwrap()) {
        assert!(subject.plan.automaton.is_err());
        assert!(subject.matches("(abc.)+") && !subject.matches("aba."));
        assert_eq!(subject.check("(abc."), Err((5, ")+".to_owned())));
        assert_eq!(subject.forest("(abca!)").unwrap().count(), TreeCount::Exactly(17));
    }
}

/// The bytes are never touched, so they take no memory.
#[cfg(target_pointer_width = "64")]
#[test]
fn a_tree_refuses_a_text_whose_offsets_it_cannot_hold() {
    let (subject, text) = (Subject::auto("s = \"a\""), vec![0_u8; 1 << 32]);
    let deriver = fa::__private::grammar::Deriver::new(&subject.plan.deriver, 0);
    let failure = deriver.tree(&text[..], std::iter::empty(), subject.limits).unwrap_err();
    assert_eq!(failure, Failure::Exhausted(Exhausted::Length));
}
