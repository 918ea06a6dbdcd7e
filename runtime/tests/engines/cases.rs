//! Grammars that other parsers have got wrong, on every engine that fits.

use crate::subject::{Subject, abnf, bnf};
use fa_compile::plan::grammar::Engine;
use serde_json::Value;

#[test]
fn every_engine_decides_the_known_cases() {
    for line in include_str!("grammar-cases.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let texts = |list: &Value| -> Vec<String> { serde_json::from_value(list.clone()).unwrap() };
        let mut rules: Vec<_> = case["rules"].as_object().unwrap().iter().collect();
        rules.sort_by_key(|rule| case["start"] != **rule.0);
        let rule = |(name, alternatives): &(&String, &Value)| {
            let alternative = |symbols| texts(symbols).join(" ").replace('\'', "\"") + " \"\"";
            let alternatives: Vec<_> =
                alternatives.as_array().unwrap().iter().map(alternative).collect();
            format!("{name} = {}\n", alternatives.join(" / "))
        };
        for subject in Subject::all(&abnf(&rules.iter().map(rule).collect::<String>())) {
            for (list, is_member) in [("accept", true), ("reject", false)] {
                for text in texts(&case[list]) {
                    let answers = [
                        subject.matches(&text),
                        subject.check(&text).is_ok(),
                        subject.tree(&text).is_ok(),
                    ];
                    assert_eq!(
                        answers, [is_member; 3],
                        "{} on {}: {text:?}",
                        case["id"], subject.plan.engine
                    );
                }
            }
        }
    }
}

#[test]
fn auto_takes_the_cheapest_engine() {
    let cases = [
        ("S = a S | b", Engine::Dfa),
        ("S = S a | T; T = b T | b b T |", Engine::Dfa),
        ("S = E S a | b; E =", Engine::Dfa),
        ("S = ( S ) S |", Engine::Lr),
        ("S = 1 U p | 1 V q | 2 V p | 2 U q | ( S ); U = k; V = k", Engine::Lr),
        ("S = S S | a", Engine::Glr),
        ("S = 0 S 0 | 1 S 1 |", Engine::Glr),
    ];
    for (rules, engine) in cases {
        assert_eq!(Subject::new(&bnf(rules), Engine::Auto).unwrap().plan.engine, engine, "{rules}");
    }
}

#[test]
fn a_forced_engine_says_why_it_does_not_fit() {
    let refusal = |rules, engine| Subject::new(&bnf(rules), engine).err().unwrap().to_string();
    insta::assert_snapshot!(refusal("S = x T; T = ( T ) |", Engine::Dfa), @"the `dfa` engine does not fit: `T` can occur inside itself with text on both sides, and a finite automaton cannot count such nesting; use `auto`");
    insta::assert_snapshot!(refusal("E = E + E | n", Engine::Lr), @r#"the `lr` engine does not fit, since the grammar is not LR(1): after `E "+" E`, with "+" next, a parser could go on with `E → E • "+" E` or end `E → E "+" E •`; use `auto` or `glr`"#);
}

#[test]
fn offsets_are_bytes_and_any_character_can_be_found() {
    for subject in Subject::all(&abnf("s = \"(\" s \")\" / %xE9 / %x1F600-1F64F")) {
        assert!(subject.matches("((é))") && subject.matches("(😀)"));
        assert_eq!(subject.check("(😀é)"), Err((5, ")".to_owned())));
        assert_eq!(subject.check("(\u{10FFFF})"), Err((1, "(".to_owned())));
        assert_eq!(subject.check("(è)"), Err((1, "(".to_owned())));
    }
}
