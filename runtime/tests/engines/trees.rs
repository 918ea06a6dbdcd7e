//! What trees show, and which one is the default.

use crate::subject::{Subject, bnf};
use fa::__private::grammar::{Deriver, Lexeme, Limits};
use fa::TreeCount;
use fa_compile::budget::Budget;
use fa_compile::context_free::lower::lower_tokens;
use fa_compile::plan::grammar::{Engine, Plan};

fn default_tree(rules: &str, text: &str) -> String {
    Subject::new(&bnf(rules), Engine::Auto).unwrap().tree(text).unwrap().to_string()
}

#[test]
fn only_named_rules_have_nodes() {
    let subject =
        Subject::auto("list = \"let\" [item *(\",\" item)] end\nitem = 1*2%x30-39\nend = \"\"");
    let tree = subject.tree("LET1,23").unwrap();
    assert_eq!(tree.to_string(), r#"(list "LET" (item "1") "," (item "2" "3") (end))"#);
    insta::assert_snapshot!(format!(
        "{tree:#}\n{}\n{}",
        tree.leftmost_derivation(),
        tree.rightmost_derivation()
    ));
}

#[test]
fn the_default_takes_the_first_alternative_then_the_longest_first_child() {
    assert_eq!(
        default_tree("E = E - E | n", "n-n-n"),
        r#"(E (E (E "n") "-" (E "n")) "-" (E "n"))"#
    );
    assert_eq!(
        default_tree("S = i S | i S e S | x", "iixex"),
        r#"(S "i" (S "i" (S "x") "e" (S "x")))"#
    );
    assert_eq!(default_tree("S = A A; A = | a A", "aa"), r#"(S (A "a" (A "a" (A))) (A))"#);
    let words = Subject::auto("text = 1*word\nword = 1*%x61-7A");
    assert_eq!(words.tree("ab").unwrap().to_string(), r#"(text (word "a" "b"))"#);
}

#[test]
fn the_default_goes_round_no_cycle() {
    assert_eq!(default_tree("S = S | T; T = S | a", "a"), r#"(S (T "a"))"#);
    let subject = Subject::new(&bnf("S = S | a"), Engine::Auto).unwrap();
    let forest = subject.forest("a").unwrap();
    assert_eq!(forest.count().to_string(), "infinitely many");
    assert_eq!(forest.trees().nth(2).unwrap().to_string(), r#"(S (S (S "a")))"#);
}

#[test]
fn counts_are_catalan_numbers_until_they_overflow() {
    let subject = Subject::new(&bnf("S = S S | a"), Engine::Auto).unwrap();
    let count = |length| subject.forest(&"a".repeat(length)).unwrap().count();
    let mut catalan = 1;
    for n in 0..60 {
        catalan = catalan * 2 * (2 * n + 1) / (n + 2);
    }
    assert_eq!(count(61), TreeCount::Exactly(catalan));
    assert_eq!(count(80), TreeCount::TooMany);
    assert_eq!(subject.forest("aaaaaaa").unwrap().trees().count(), 132);
}

#[test]
fn spans_leave_out_skipped_text_and_each_entry_has_its_trees() {
    let grammar = lower_tokens(&bnf("S = x P; P = E y E; E ="));
    let starts = [grammar.start, grammar.productions[1].left];
    for engine in Engine::ALL {
        let plan = Plan::new(&grammar, &starts, None, engine, &mut Budget::default()).unwrap();
        let [x, y] =
            [(0, 1), (1, 4)].map(|(terminal, start)| Lexeme { terminal, start, end: start + 1 });
        let tree = |entry, input: &[Lexeme]| {
            let recognizer = fa::__private::grammar::Recognizer::new(&plan.recognizer, entry);
            let tree = Deriver::new(&plan.deriver, entry).tree(
                " x  y ",
                input.iter().copied(),
                Limits::DEFAULT,
            );
            assert_eq!(recognizer.matches(input.iter().copied(), Limits::DEFAULT), tree.is_ok());
            tree
        };
        let whole = tree(0, &[x, y]).unwrap();
        let spans: Vec<_> = whole.root().descendants().map(|node| node.span()).collect();
        assert_eq!(spans, [1..5, 1..2, 4..5, 4..4, 4..5, 5..5]);
        assert_eq!(
            whole.root().leaves().map(|leaf| leaf.token()).collect::<Vec<_>>(),
            [Some("x"), Some("y")]
        );
        assert_eq!(tree(1, &[y]).unwrap().root(), whole.root().children().nth(1).unwrap());
        assert!(tree(1, &[x, y]).is_err());
    }
}
